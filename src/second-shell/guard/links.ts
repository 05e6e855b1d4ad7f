// The PATH of completion scripts: for each folder on the person's PATH, a folder of links to the guard.
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { digest } from "../../base/digest.ts";
import { readShipped } from "../../base/shipped.ts";
import { inTurns } from "../../base/turns.ts";
import { writeWhole } from "../../base/write-whole.ts";
import type { Machine } from "../../machine/machine.ts";
import {
  allEntries,
  type Entry,
  entryFor,
  globsOf,
  leadingGlobs,
  PERMITS,
  RISKS,
  sortGlobs,
  wordsOf,
} from "../../machine/policy/table.ts";
import { SELF_DESCRIPTION } from "../../machine/policy/typed-words.ts";

/** Two installed versions that are both in use leave each other's guard alone for this long. */
const OLD_VERSION_MS = 7 * 24 * 60 * 60 * 1000;

export const quoteForSh = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

const assignments = (lists: Record<string, string[]>): string[] =>
  Object.entries(lists).map(([name, globs]) => `${name}=${quoteForSh(globs.join("|"))}`);

function rulesOf(entry: Entry): Record<string, string[]> {
  const leading = leadingGlobs(entry);
  return {
    ...Object.fromEntries([...PERMITS, ...RISKS].map((sort) => [sort, sortGlobs(entry, sort)])),
    leading_pairs: leading.filter((glob) => glob.includes(" ")),
    leading_words: leading.filter((glob) => !glob.includes(" ")),
    hosts: wordsOf(entry.hosts),
    unless: wordsOf(entry.unless),
    paths: globsOf(entry.paths),
    filters: globsOf(entry.filters),
    starts: entry.starts || entry.wraps ? ["yes"] : [],
    wraps: entry.wraps ? ["yes"] : [],
  };
}

/** What a link leads to: one entry of the table, and then the guard. A whole table would take 1 to 3 ms to parse. */
const entryScript = (entry: Entry): string =>
  ["#!/bin/sh", ...assignments(rulesOf(entry)), `. "\${0%/*}/../guard.sh"\n`].join("\n");

let installed: { files: Map<string, string>; version: string } | undefined;

/** The guard's files by name, and a name for this version of them. */
function guardFiles(): { files: Map<string, string>; version: string } {
  const { alone, arguments: describing, variables } = SELF_DESCRIPTION;
  const lists = { help_alone: alone, describing_arguments: describing, describing_variables: variables };
  const script = (name: string): string => readShipped(`shell/bridge/${name}`).toString();
  const files = new Map([
    ["git-without-filters.sh", script("git-without-filters.sh")],
    ["guard.sh", [...assignments(lists), script("guard.sh")].join("\n")],
  ]);
  return { files, version: digest(JSON.stringify([...files, allEntries(), entryScript({})])) };
}

/** A tab that is still open on an older version puts its guard back at its next prompt. */
async function removeOldVersions(cache: string): Promise<void> {
  for (const name of (await readdir(cache)).filter((entry) => entry.startsWith("guard-"))) {
    const folder = join(cache, name);
    if (Date.now() - (await stat(folder)).mtimeMs > OLD_VERSION_MS) await rm(folder, { recursive: true });
  }
}

/** Installs the guard under `cache`, in a folder named for its version, and returns that folder. */
function installGuard(cache: string): string {
  installed ??= guardFiles();
  const folder = join(cache, `guard-${installed.version}`);
  if (!existsSync(folder)) removeOldVersions(cache).catch(() => {});
  for (const [name, text] of installed.files)
    if (!existsSync(join(folder, name))) writeWhole(join(folder, name), text);
  return folder;
}

/** Writes the entries that these programs need, and says which file each is to link to. */
function installEntries(guard: string, names: string[]): Map<string, string> {
  const files = new Map<Entry, string>();
  for (const entry of new Set(names.map(entryFor))) {
    const script = entryScript(entry);
    const file = `entry-${digest(script)}`;
    if (!existsSync(join(guard, file))) writeWhole(join(guard, file), script, 0o700);
    files.set(entry, file);
  }
  return new Map(names.map((name) => [name, `../${files.get(entryFor(name))}`]));
}

/** A link for a program that is not installed would make scripts believe that it is, so the two are kept alike. */
async function linkPrograms(
  machine: Machine,
  programs: string,
  links: string,
  signal: AbortSignal,
): Promise<void> {
  const stampFile = `${links}.stamp`;
  const stamp = await readFile(stampFile, "utf8").catch(() => "");
  const previous = { names: [], stamp: existsSync(links) ? stamp : "" };
  const listing = await machine.list(programs, { previous, programs: true }).catch(() => previous);
  if (listing === previous) return;
  signal.throwIfAborted();
  mkdirSync(links, { recursive: true });
  const stale = new Set(readdirSync(links));
  const missing = listing.names.filter((name) => !stale.delete(name));
  const link = ([name, target]: [string, string]): void => {
    try {
      symlinkSync(target, `${links}/${name}`);
    } catch (error) {
      // Another tab may have got there first.
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  };
  await inTurns(installEntries(dirname(links), missing), link, signal);
  await inTurns(stale, (name) => rmSync(join(links, name), { force: true }), signal);
  writeWhole(stampFile, listing.stamp ?? "");
}

/** The guarded twin of a PATH. Work that the signal cuts short goes on from there at the next call. */
export async function guardedPath(
  machine: Machine,
  path: string,
  cache: string,
  signal: AbortSignal,
): Promise<string> {
  const guard = installGuard(cache);
  const real = await machine.realPaths(path.split(":").filter((folder) => folder.startsWith("/")));
  const folders = [...new Set(real)].filter((folder) => folder !== undefined);
  const twinOf = (folder: string): string => join(guard, digest(folder));
  await Promise.all(folders.map((folder) => linkPrograms(machine, folder, twinOf(folder), signal)));
  // An empty PATH would mean the current folder.
  return folders.map(twinOf).join(":") || join(guard, "none");
}
