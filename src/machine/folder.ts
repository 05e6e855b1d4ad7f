import { isUtf8 } from "node:buffer";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { compareText } from "../base/collections.ts";
import { onDisk } from "./disk.ts";

export interface Listing {
  /** Sorted, dotfiles last. A folder's name ends in a slash. */
  names: string[];
  stamp: string | undefined;
}

/** Twice the largest folder that is measured. */
const MAX_ENTRIES = 200_000;
/** Each link costs a call to learn whether it is a folder. /usr/bin has about a thousand. */
const MAX_LINKS = 2000;
/** A change within one tick of a coarse file clock leaves the time as it was. */
const CLOCK_TICK_MS = 50;

/** Bytes that are not UTF-8 become lone surrogates, which quoting turns back into those bytes. */
function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...[...bytes].map((byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
}

async function readNames(directory: string): Promise<string[]> {
  const decoded = await readdir(directory, { withFileTypes: true });
  const entries = decoded.some(({ name }) => name.includes("\ufffd"))
    ? await readdir(directory, { withFileTypes: true, encoding: "buffer" })
    : decoded;
  const names: string[] = [];
  let links = 0;
  for (const entry of entries.slice(0, MAX_ENTRIES)) {
    const name = typeof entry.name === "string" ? entry.name : decodeName(entry.name);
    const follows = entry.isSymbolicLink() && links++ < MAX_LINKS;
    const target = follows ? await stat(`${directory}/${name}`).catch(() => entry) : entry;
    if (name !== ".DS_Store") names.push(target.isDirectory() ? `${name}/` : name);
  }
  return names;
}

function sortNames(names: string[]): string[] {
  const keys = names.map((name) => name.toLowerCase());
  const sorted = Array.from(names.keys())
    .sort((a, b) => compareText(keys[a] as string, keys[b] as string))
    .map((index) => names[index] as string);
  const goesLast = (name: string): boolean => name[0] === "." || name[0] === "-";
  return sorted.filter((name) => !goesLast(name)).concat(sorted.filter(goesLast));
}

/** Gives `previous` back when the folder has not changed. */
export function listFolder(directory: string, previous?: Listing): Promise<Listing> {
  return onDisk(join(directory, "."), async () => {
    const { ino, ctimeMs } = await stat(directory);
    const stamp = `${ino} ${ctimeMs}`;
    if (stamp === previous?.stamp) return previous;
    const settled = Math.abs(Date.now() - ctimeMs) > CLOCK_TICK_MS;
    return { names: sortNames(await readNames(directory)), stamp: settled ? stamp : undefined };
  });
}
