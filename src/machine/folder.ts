import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { compareText } from "../base/collections.ts";
import { isExecutable } from "../base/executable.ts";
import { decodeBytes } from "../base/raw-bytes.ts";
import { stampFrom } from "../base/stamp.ts";
import { inTurns } from "../base/turns.ts";
import { onDisk } from "./disk.ts";
import type { Listing } from "./machine.ts";

/** Twice the largest folder that is measured. */
const MAX_ENTRIES = 200_000;
/** Each link costs a call to learn whether it is a folder. /usr/bin has about a thousand. */
const MAX_LINKS = 2000;
/** A change within one tick of a coarse file clock leaves the time as it was. */
const CLOCK_TICK_MS = 50;

async function readNames(directory: string): Promise<string[]> {
  const decoded = await readdir(directory, { withFileTypes: true });
  const entries = decoded.some(({ name }) => name.includes("\ufffd"))
    ? await readdir(directory, { withFileTypes: true, encoding: "buffer" })
    : decoded;
  const names: string[] = [];
  let links = 0;
  for (const entry of entries.slice(0, MAX_ENTRIES)) {
    const name = typeof entry.name === "string" ? entry.name : decodeBytes(entry.name);
    const follows = entry.isSymbolicLink() && links++ < MAX_LINKS;
    const target = follows ? await stat(`${directory}/${name}`).catch(() => entry) : entry;
    if (name !== ".DS_Store") names.push(target.isDirectory() ? `${name}/` : name);
  }
  return names;
}

export function sortNames(names: string[]): string[] {
  const keys = names.map((name) => name.toLowerCase());
  const sorted = Array.from(names.keys())
    .sort((a, b) => compareText(keys[a] as string, keys[b] as string))
    .map((index) => names[index] as string);
  const goesLast = (name: string): boolean => name[0] === "." || name[0] === "-";
  return sorted.filter((name) => !goesLast(name)).concat(sorted.filter(goesLast));
}

async function readPrograms(directory: string): Promise<string[]> {
  const programs: string[] = [];
  await inTurns((await readdir(directory)).slice(0, MAX_ENTRIES), (name) => {
    if (isExecutable(`${directory}/${name}`)) programs.push(name);
  });
  return programs;
}

/** Gives `previous` back when the folder has not changed. */
export function listFolder(directory: string, previous?: Listing, onlyPrograms = false): Promise<Listing> {
  return onDisk(join(directory, "."), async () => {
    const stats = await stat(directory);
    const stamp = stampFrom(stats);
    if (stamp === previous?.stamp) return previous;
    const settled = Math.abs(Date.now() - stats.ctimeMs) > CLOCK_TICK_MS;
    const names = await (onlyPrograms ? readPrograms(directory) : readNames(directory));
    return { names: sortNames(names), stamp: settled ? stamp : undefined };
  });
}
