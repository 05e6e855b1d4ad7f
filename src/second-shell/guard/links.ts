// The PATH of completion scripts: for each folder on the person's PATH, a folder of links to the guard.
import { existsSync, mkdirSync, readdirSync, readFileSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { attempt } from "../../base/attempt.ts";
import { memoize } from "../../base/collections.ts";
import { digest } from "../../base/digest.ts";
import { isDirectory } from "../../base/directory.ts";
import { isExecutable } from "../../base/executable.ts";
import { readShipped } from "../../base/shipped.ts";
import { stampOf } from "../../base/stamp.ts";
import { inTurns } from "../../base/turns.ts";
import { writeWhole } from "../../base/write-whole.ts";
import { pathFolders } from "../../machine/files.ts";
import type { Machine } from "../../machine/machine.ts";
import {
  allEntries,
  type Entry,
  entryFor,
  leadingGlobs,
  PERMITS,
  RISKS,
  sortGlobs,
  wordsOf,
} from "../../machine/policy/table.ts";
import { SELF_DESCRIPTION } from "../../machine/policy/typed-words.ts";
import { quoteForSh } from "../../shells/quoting.ts";

/** Two installed versions that are both in use leave each other's guard alone for this long. */
const OLD_VERSION_MS = 7 * 24 * 60 * 60 * 1000;

const assignments = (lists: Record<string, string[]>): string[] =>
  Object.entries(lists).map(([name, globs]) => `${name}=${quoteForSh(globs.join("|"))}`);

function rulesOf(entry: Entry): Record<string, string[]> {
  const leading = leadingGlobs(entry);
  return {
    ...Object.fromEntries([...PERMITS, ...RISKS].map((sort) => [sort, sortGlobs(entry, sort)])),
    leading_pairs: leading.filter((glob) => glob.includes(" ")),
    leading_words: leading.filter((glob) => !glob.includes(" ")),
    hosts: wordsOf(entry.hosts),
    starts: entry.starts || entry.wraps ? ["yes"] : [],
    wraps: entry.wraps ? ["yes"] : [],
  };
}

/** What a link leads to: one entry of the table, and then the guard. A whole table would take 1 to 3 ms to parse. */
const entryScript = (entry: Entry): string =>
  ["#!/bin/sh", ...assignments(rulesOf(entry)), `. "\${0%/*}/../guard.sh"\n`].join("\n");

const entryFile = memoize((entry: Entry) => `entry-${digest(entryScript(entry))}`);

let shipped: { files: Map<string, string>; version: string } | undefined;

/** The guard's files by name, and a name for this version of them. */
function guardFiles(): { files: Map<string, string>; version: string } {
  const { alone, arguments: describing, variables } = SELF_DESCRIPTION;
  const lists = { help_alone: alone, describing_arguments: describing, describing_variables: variables };
  const guard = [...assignments(lists), readShipped("shell/bridge/guard.sh")].join("\n");
  const entries = allEntries().map(([, entry]) => [entryFile(entry), entryScript(entry)] as const);
  const files = new Map([["guard.sh", guard], ...entries]);
  return { files, version: digest(JSON.stringify([guard, allEntries(), entryScript({})])) };
}

/** A tab that is still open on an older version puts its guard back at its next prompt. */
async function removeOldVersions(cache: string): Promise<void> {
  for (const name of (await readdir(cache)).filter((entry) => entry.startsWith("guard-"))) {
    const folder = join(cache, name);
    if (Date.now() - (await stat(folder)).mtimeMs > OLD_VERSION_MS) await rm(folder, { recursive: true });
  }
}

/** Removes whatever is in the way of a folder, and makes it. */
function ensureFolder(folder: string): void {
  if (isDirectory(folder)) return;
  if (existsSync(folder)) rmSync(folder, { force: true });
  mkdirSync(folder, { recursive: true, mode: 0o700 });
}

/** Installs or repairs the guard under `cache`, in a folder named for its version, and returns that folder. */
function installGuard(cache: string): string {
  shipped ??= guardFiles();
  const folder = join(cache, `guard-${shipped.version}`);
  if (!existsSync(folder)) removeOldVersions(cache).catch(() => {});
  ensureFolder(folder);
  for (const [name, text] of shipped.files) {
    const file = join(folder, name);
    if (!attempt(() => isExecutable(file) && readFileSync(file, "utf8") === text))
      writeWhole(file, text, 0o700);
  }
  return folder;
}

/** A link for a program that is not installed would make scripts believe that it is, so the two are kept alike. */
async function linkPrograms(
  machine: Machine,
  programs: string,
  links: string,
  signal: AbortSignal,
): Promise<void> {
  const stampFile = `${links}.stamp`;
  const [stamp = "", linksStamp = ""] = (await readFile(stampFile, "utf8").catch(() => "")).split("\n");
  const previous = { names: [], stamp: linksStamp === stampOf(links) ? stamp : "" };
  const listing = await machine.list(programs, { previous, programs: true }).catch(() => previous);
  if (listing === previous) return;
  signal.throwIfAborted();
  ensureFolder(links);
  const present = new Set(readdirSync(links));
  const link = (name: string): void => {
    const [file, target] = [`${links}/${name}`, `../${entryFile(entryFor(name))}`];
    if (present.delete(name)) {
      if (attempt(() => readlinkSync(file) === target)) return;
      rmSync(file, { force: true, recursive: true });
    }
    try {
      symlinkSync(target, file);
    } catch (error) {
      // Another tab may have got there first.
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  };
  await inTurns(listing.names, link, signal);
  await inTurns(present, (name) => rmSync(join(links, name), { force: true, recursive: true }), signal);
  writeWhole(stampFile, `${listing.stamp ?? ""}\n${stampOf(links)}`);
}

/** `path` with each folder replaced by one of links to the guard. If the signal fires, the next call resumes. */
export async function guardedPath(
  machine: Machine,
  path: string,
  cache: string,
  signal: AbortSignal,
): Promise<string> {
  const guard = installGuard(cache);
  const real = await machine.realPaths(pathFolders(path));
  const folders = [...new Set(real)].filter((folder) => folder !== undefined);
  const twinOf = (folder: string): string => join(guard, digest(folder));
  await Promise.all(folders.map((folder) => linkPrograms(machine, folder, twinOf(folder), signal)));
  // An empty PATH would mean the current folder.
  return folders.map(twinOf).join(":") || join(guard, "none");
}
