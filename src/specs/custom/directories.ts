import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDirectory } from "../../base/directory.ts";
import { configDirectory, type Environment } from "../../base/paths.ts";
import { isSettled, stampOf } from "../../base/stamp.ts";
import type { Settings } from "../../config/settings.ts";

/** What decides which custom specs apply. */
export interface SpecPlaces {
  /** ghostline's own, which says where its config is. */
  env: Environment;
  /** Absent where no project's specs count, as on another machine: its files are never loaded as code here. */
  cwd?: string;
  settings: Pick<Settings, "paths" | "suggest">;
  isTrusted(directory: string): boolean;
  /** Note the line of each generator too, which is slower. */
  withLines?: boolean;
}

/** When one name has several files, the first of these wins: source before what may be built from it. */
export const SPEC_EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs", ".json", ".jsonc"];

export const ownSpecDirectory = (env: Environment): string => join(configDirectory(env), "specs");
export const projectSpecDirectory = (project: string): string => join(project, ".ghostline", "specs");

/** The project that a spec's file or directory belongs to. */
export const projectOf = (path: string): string | undefined =>
  /^(.*)\/\.ghostline\/specs(?:\/|$)/s.exec(path)?.[1]?.replace(/^$/, "/");

/** The directories from `cwd` up that have specs, trusted or not. */
export function projectsWithSpecs(cwd: string): string[] {
  const projects: string[] = [];
  for (let directory = cwd; ; directory = dirname(directory)) {
    if (stampOf(projectSpecDirectory(directory)) !== undefined) projects.push(directory);
    if (directory === dirname(directory)) return projects;
  }
}

/** In the order searched. */
export function specDirectories({ env, cwd, settings, isTrusted }: SpecPlaces): string[] {
  const projects = cwd ? projectsWithSpecs(cwd).filter((project) => isTrusted(project)) : [];
  return [
    ...new Set([...projects.map(projectSpecDirectory), ownSpecDirectory(env), ...settings.paths.spec_dirs]),
  ];
}

interface Listing {
  /** The files that could hold each name's spec, best first. */
  files: Map<string, string[]>;
  folders: Set<string>;
}

// A few directories are in use at a time; the bound is for a person who visits very many projects.
const MAX_LISTINGS = 64;
const listings = new Map<string, { stamp: string; listing: Listing }>();

function readListing(directory: string): Listing {
  const listing: Listing = { files: new Map(), folders: new Set() };
  const entries = readdirSync(directory, { withFileTypes: true }).filter(
    ({ name }) =>
      !/^\.|^node_modules$|\.d\.[cm]?ts$|\.(?:schema|test)\.json$|^(?:[jt]sconfig|package|package-lock)\.json$/.test(
        name,
      ),
  );
  for (const extension of SPEC_EXTENSIONS) {
    for (const { name } of entries.filter(
      (entry) => entry.name.endsWith(extension) && !entry.isDirectory(),
    )) {
      const command = name.slice(0, -extension.length);
      listing.files.set(command, [...(listing.files.get(command) ?? []), join(directory, name)]);
    }
  }
  for (const entry of entries) {
    if (entry.isDirectory() || (entry.isSymbolicLink() && isDirectory(join(directory, entry.name)))) {
      listing.folders.add(entry.name);
    }
  }
  return listing;
}

function listingOf(directory: string): Listing | undefined {
  const stamp = stampOf(directory);
  if (stamp === undefined) return undefined;
  const known = listings.get(directory);
  if (known?.stamp === stamp) return known.listing;
  try {
    const settled = isSettled(stamp);
    const listing = readListing(directory);
    if (listings.size >= MAX_LISTINGS) listings.clear();
    if (settled) listings.set(directory, { stamp, listing });
    return listing;
  } catch {
    return undefined;
  }
}

/** The files for a name such as `deploy` or `aws/s3`. The name is only ever compared with what is listed. */
export function specFilesIn(directory: string, name: string): string[] {
  const listing = listingOf(directory);
  const [first = "", ...rest] = name.split("/");
  const own = rest.length === 0 ? (listing?.files.get(first) ?? []) : [];
  const below = listing?.folders.has(first)
    ? specFilesIn(join(directory, first), rest.join("/") || "index")
    : [];
  return [...own, ...below];
}

/** Every command's spec in these directories, in the order searched. */
export function listSpecFiles(directories: string[]): { name: string; file: string }[] {
  return directories.flatMap((directory) => {
    const listing = listingOf(directory);
    const names = new Set([...(listing?.files.keys() ?? []), ...(listing?.folders ?? [])]);
    return [...names].sort().flatMap((name) => specFilesIn(directory, name).map((file) => ({ name, file })));
  });
}
