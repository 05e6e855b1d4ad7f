// The PATH of completion scripts: for each folder on the person's PATH, a folder of links to the guard.
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm, symlink } from "node:fs/promises";
import { join } from "node:path";
import { digest } from "../../../base/digest.ts";
import { readShipped } from "../../../base/shipped.ts";
import { writeWhole } from "../../../base/write-whole.ts";
import type { Machine } from "../../../machine/machine.ts";
import {
  allEntries,
  type Entry,
  globsOf,
  leadingGlobs,
  PERMITS,
  RISKS,
  sortGlobs,
  wordsOf,
} from "../../../machine/policy/table.ts";
import { SELF_DESCRIPTION } from "../../../machine/policy/typed-words.ts";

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
    filters: globsOf(entry.filters),
    starts: entry.starts || entry.wraps ? ["yes"] : [],
    wraps: entry.wraps ? ["yes"] : [],
  };
}

/** The table as shell code. */
function tableScript(): string {
  const cases = allEntries().map(([names, entry]) => {
    const rules = Object.entries(rulesOf(entry)).filter(([, globs]) => globs.length > 0);
    return `  (${names.join("|")}) ${assignments(Object.fromEntries(rules)).join(" ")} ;;`;
  });
  const { alone, arguments: describing, variables } = SELF_DESCRIPTION;
  return [
    // The script's environment may hold any of these names.
    `unset ${Object.keys(rulesOf({})).join(" ")}`,
    ...assignments({ help_alone: alone, describing_arguments: describing, describing_variables: variables }),
    "look_up() { case $1 in",
    ...cases,
    "esac; }",
  ].join("\n");
}

/** Installs the guard under `cache`, in a folder named for its contents, and returns that folder. */
function installGuard(cache: string): string {
  const guard = readShipped("shell/bridge/guard.sh")
    .toString()
    .replace(/^# TABLE.*/m, tableScript);
  const git = readShipped("shell/bridge/git-without-filters.sh").toString();
  const folder = join(cache, `guard-${digest(guard + git)}`);
  if (existsSync(join(folder, "guard"))) return folder;
  writeWhole(join(folder, "git-without-filters.sh"), git);
  writeWhole(join(folder, "guard"), guard, 0o700);
  return folder;
}

/** A link for a program that is not installed would make scripts believe that it is, so the two are kept alike. */
async function linkPrograms(machine: Machine, programs: string, links: string): Promise<void> {
  const stampFile = `${links}.stamp`;
  const stamp = await readFile(stampFile, "utf8").catch(() => "");
  const previous = { names: [], stamp: existsSync(links) ? stamp : "" };
  const listing = await machine.list(programs, { previous, programs: true }).catch(() => previous);
  if (listing === previous) return;
  await mkdir(links, { recursive: true });
  const stale = new Set(await readdir(links));
  const missing = listing.names.filter((name) => !stale.delete(name));
  // Another tab may have got there first.
  const link = (name: string): Promise<void> => symlink("../guard", join(links, name)).catch(() => {});
  await Promise.all([
    ...missing.map(link),
    ...[...stale].map((name) => rm(join(links, name), { force: true })),
  ]);
  writeWhole(stampFile, listing.stamp ?? "");
}

/** The guarded twin of a PATH. */
export async function guardedPath(machine: Machine, path: string, cache: string): Promise<string> {
  const guard = installGuard(cache);
  const real = await machine.realPaths(path.split(":").filter((folder) => folder.startsWith("/")));
  const folders = [...new Set(real)].filter((folder) => folder !== undefined);
  const twinOf = (folder: string): string => join(guard, digest(folder));
  await Promise.all(folders.map((folder) => linkPrograms(machine, folder, twinOf(folder))));
  // An empty PATH would mean the current folder.
  return folders.map(twinOf).join(":") || join(guard, "none");
}
