import { join } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import type { HistoryFormat } from "../history-format.ts";

const META = 0x83;

/** zsh writes some bytes as a marker and the byte with one bit flipped. */
function unmetafy(bytes: Buffer): Buffer {
  if (!bytes.includes(META)) return bytes;
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    plain[length++] = bytes[at] === META ? (bytes[++at] ?? 0) ^ 0x20 : (bytes[at] as number);
  }
  return plain.subarray(0, length);
}

/** A backslash before a newline continues the entry, and one before a first colon tells it from a timestamp's. */
const entries = (text: string): string[] =>
  text
    .split(/(?<!\\)\r?\n/)
    .map((entry) => entry.replace(/^: *\d+:\d+;|^\\(?=:)/, "").replaceAll("\\\n", "\n"));

export const zshHistory: HistoryFormat = {
  defaultFile: (env) => env.HISTFILE ?? join(env.ZDOTDIR || homeDirectory(env), ".zsh_history"),
  decode: (bytes) => unmetafy(bytes).toString(),
  entries,
};
