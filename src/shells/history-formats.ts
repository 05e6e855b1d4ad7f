import { join } from "node:path";
import { dataHome, homeDirectory } from "../base/paths.ts";
import type { ShellName, ShellState } from "./state.ts";

const ZSH_META = 0x83;

export function historyFileOf({ shell, env, historyFile }: ShellState): string {
  if (historyFile !== undefined) return historyFile;
  if (shell === "fish") return join(dataHome(env), "fish", `${env.fish_history || "fish"}_history`);
  const folder = (shell === "zsh" && env.ZDOTDIR) || homeDirectory(env);
  return env.HISTFILE ?? join(folder, `.${shell}_history`);
}

/** zsh writes some bytes as a marker and the byte with one bit flipped. */
function unmetafy(bytes: Buffer): Buffer {
  if (!bytes.includes(ZSH_META)) return bytes;
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    plain[length++] = bytes[at] === ZSH_META ? (bytes[++at] ?? 0) ^ 0x20 : (bytes[at] as number);
  }
  return plain.subarray(0, length);
}

/** A backslash before a newline continues the entry. */
const zshEntries = (text: string): string[] =>
  text.split(/(?<!\\)\r?\n/).map((entry) => entry.replace(/^: *\d+:\d+;/, "").replaceAll("\\\n", "\n"));

/** With timestamps, an entry runs to the next one; without, it is a line. */
function bashEntries(text: string): string[] {
  const [unstamped = "", ...stamped] = text.replaceAll("\r\n", "\n").split(/^#\d{9,}\n/m);
  // A shell without HISTTIMEFORMAT may have added its lines since, and a real entry is rarely this long.
  const maxLines = 8;
  const isOneCommand = (lines: string[]): boolean =>
    lines.length <= maxLines && lines.some((line) => /^(\s|done\b|fi\b|esac\b|[})]|EOF$)|[\\|]$/.test(line));
  const entries = stamped.flatMap((entry) => {
    const lines = entry.trimEnd().split("\n");
    return lines.length > 1 && isOneCommand(lines) ? lines.join("\n") : lines;
  });
  return [...unstamped.split("\n"), ...entries];
}

const fishEntries = (text: string): string[] =>
  Array.from(text.matchAll(/^- cmd: ([^\r\n]*)/gm), ([, entry = ""]) =>
    entry.replace(/\\([\\n])/g, (_, letter) => (letter === "n" ? "\n" : letter)),
  );

/** The commands in a history file, oldest first, without those that a leading space marks as private. */
export function parseHistory(bytes: Buffer, shell: ShellName): string[] {
  const text = (shell === "zsh" ? unmetafy(bytes) : bytes).toString().replace(/^\ufeff/, "");
  return { zsh: zshEntries, bash: bashEntries, fish: fishEntries }
    [shell](text)
    .filter((entry) => /^\S/.test(entry) && !/[\0\ufffd]/.test(entry))
    .map((entry) => entry.trimEnd());
}
