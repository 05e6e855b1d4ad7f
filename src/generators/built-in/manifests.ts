// Finding, parsing and caching a project's files. They are read as data, so none of the project's code runs.
import { dirname, join, relative, resolve } from "node:path";
import { evictOldest, memoize } from "../../base/collections.ts";
import { homeDirectory } from "../../base/paths.ts";
import { ancestors, textOf } from "../../machine/files.ts";
import type { Listing, Machine } from "../../machine/machine.ts";
import { isInside } from "../../machine/trust.ts";
import { messageOf, SpecError } from "../../specs/custom/problem.ts";
import { type Call, entriesOf, followIncludes, valueAt } from "./source.ts";

export interface Manifest {
  folder: string;
  data: unknown;
}

type Parser<T> = (text: string, file: string) => T | Promise<T>;

/** Files that one reader reads, and folders that it lists: the tests of all but the very largest projects. */
const MAX_FILES = 4000;
/** On another machine each file is a process or two, on the link that also carries the keys. */
const MAX_REMOTE_FILES = 200;
/** TOML and YAML take about a second to parse at this size, and keys would wait for that. */
const MAX_MARKUP_LENGTH = 512 << 10;
/** A Compose file may use one anchor in hundreds of places. Aliases of aliases multiply, and soon pass this. */
const MAX_ALIASES = 10_000;

/** Each wildcard in a glob multiplies the time that a match can take. Real ones have up to three. */
const MAX_WILDCARDS = 4;
/** Only the last file of this size or more is kept. */
const LARGE_FILE = 1 << 20;

export const fileLimit = ({ host }: Machine): number => (host === "" ? MAX_FILES : MAX_REMOTE_FILES);

const cacheOf = memoize((_machine: Machine) =>
  memoize((_parser: object) => new Map<string, { stamp: string; value: unknown }>()),
);

const listingsOf = memoize((_machine: Machine) => new Map<string, Listing>());

/** What a parser makes of a file, kept until the file changes. Undefined when there is no such file. */
export async function readParsed<T>(
  machine: Machine,
  file: string,
  parse: Parser<T>,
): Promise<T | undefined> {
  const cache = cacheOf(machine)(parse);
  const known = cache.get(file);
  if (known && known.stamp === (await machine.stat([file]))[0]?.stamp) return known.value as T;
  const contents = await machine.read(file);
  if (!contents) return undefined;
  // A name that is cut from a text keeps all of that text in memory. A copy does not.
  const value = structuredClone(await parse(textOf(contents), file));
  if (contents.info.size >= LARGE_FILE) cache.clear();
  cache.set(file, { stamp: contents.info.stamp, value });
  evictOldest(cache, MAX_FILES);
  return value;
}

/** The documents of one YAML file add up, as in Compose. */
function merged(earlier: unknown, later: unknown, depth = 2): unknown {
  if (Array.isArray(earlier) && Array.isArray(later)) return [...earlier, ...later];
  if (depth < 0 || entriesOf(earlier).length === 0) return later ?? earlier;
  const changes = entriesOf(later).map(([key, value]) => [
    key,
    merged(valueAt(earlier, key), value, depth - 1),
  ]);
  return Object.fromEntries([...entriesOf(earlier), ...changes]);
}

/** The parsers are imported late: most tabs never need them. */
async function parseData(text: string, file: string): Promise<unknown> {
  if (text.trim() === "") return undefined;
  // bun allows comments and trailing commas in package.json.
  if (file.endsWith(".json")) return (await import("../../specs/custom/load/json.ts")).parseJson(text, file);
  if (text.length > MAX_MARKUP_LENGTH) throw new Error(`is larger than ${MAX_MARKUP_LENGTH >> 10} kB`);
  if (file.endsWith(".toml")) {
    const { getStaticTOMLValue, parseTOML } = await import("toml-eslint-parser");
    return getStaticTOMLValue(parseTOML(text));
  }
  const { parseAllDocuments } = await import("yaml");
  return parseAllDocuments(text, { merge: true, uniqueKeys: false, logLevel: "error" })
    .map((document) => {
      if (document.errors[0]) throw document.errors[0];
      return document.toJS({ maxAliasCount: MAX_ALIASES });
    })
    .reduce((all, document) => merged(all, document), undefined);
}

/** A JSON, TOML or YAML file's contents, or undefined when there is none. Rejects, naming it, when it is broken. */
export const readData = (machine: Machine, file: string): Promise<unknown> =>
  readParsed(machine, file, parseData).catch((error: unknown) => {
    throw error instanceof SpecError ? error : new Error(`${file}: ${messageOf(error).split("\n")[0]}`);
  });

/** The manifests of this name in those of the folders that have one. */
export const manifestsIn = (machine: Machine, folders: string[], name: string): Promise<Manifest[]> =>
  followIncludes(folders, fileLimit(machine), async (folder) => {
    const data = await readData(machine, join(folder, name));
    return { found: data ? [{ folder, data }] : [] };
  });

/** Nearest first. It is an error if the nearest is broken, since the next would give another project's names. */
export async function manifestsAbove(machine: Machine, folder: string, name: string): Promise<Manifest[]> {
  const folders = ancestors(folder);
  const results = await Promise.allSettled(folders.map((above) => readData(machine, join(above, name))));
  const found: Manifest[] = [];
  for (const [at, result] of results.entries()) {
    if (result.status === "rejected" && found.length === 0) throw result.reason;
    if (result.status === "fulfilled" && result.value)
      found.push({ folder: folders[at] as string, data: result.value });
  }
  return found;
}

/** A folder's entries, or none if it cannot be read. */
export async function namesIn(machine: Machine, folder: string): Promise<string[]> {
  const listings = listingsOf(machine);
  const listing = await machine.list(folder, { previous: listings.get(folder) }).catch(() => undefined);
  if (listing) evictOldest(listings.set(folder, listing), MAX_FILES);
  return listing?.names ?? [];
}

/** The wanted files in and below these folders, shallowest first. Hidden and installed folders are passed over. */
export function filesUnder(
  { machine, state }: Call,
  folders: string[],
  isWanted: (name: string) => boolean,
  enters: (folder: string) => boolean = () => true,
): Promise<string[]> {
  return followIncludes(folders, fileLimit(machine), async (folder) => {
    const names = await namesIn(machine, folder);
    // A Python environment or a build's cache may have any name.
    if (names.includes("pyvenv.cfg") || names.includes("CACHEDIR.TAG")) return { found: [] };
    // A home is no project, and macOS asks for permission when a program looks into its folders.
    const below = isInside(homeDirectory(state.env), folder) ? [] : names;
    const pathsOf = (wanted: string[]): string[] => wanted.map((name) => resolve(folder, name));
    return {
      found: pathsOf(names.filter((name) => !name.endsWith("/") && isWanted(name))),
      includes: pathsOf(
        below.filter((name) => /^(?!\.|node_modules\/|__pycache__\/).*\/$/.test(name)),
      ).filter(enters),
    };
  });
}

/** What a parser finds in each of these files. */
export const readAll = <T>(machine: Machine, files: string[], parse: Parser<T[]>): Promise<T[]> =>
  followIncludes(files, fileLimit(machine), async (file) => ({
    found: (await readParsed(machine, file, parse)) ?? [],
  }));

/** Whether a path fits any of these globs. */
export async function globMatcher(globs: string[]): Promise<(path: string) => boolean> {
  const plain = globs.filter((glob) => glob && glob.split(/\*+/).length <= MAX_WILDCARDS + 1);
  const matches = (await import("picomatch")).default(plain, { dot: true, noextglob: true });
  return (path) => matches(path);
}

/** The manifests of a workspace's members, whose folders are given as globs. */
export async function membersOf(
  call: Call,
  root: string,
  name: string,
  included: string[],
  excluded: string[],
): Promise<Manifest[]> {
  const { machine } = call;
  const { scan } = (await import("picomatch")).default;
  const fileOf = (glob: string): string => join(glob, name);
  const isExcluded = await globMatcher(excluded.map(fileOf));
  const files = included.slice(0, fileLimit(machine)).map(async (pattern) => {
    const { base, glob, isGlob } = scan(pattern);
    if (!isGlob) return resolve(root, pattern, name);
    const [start, fits] = [resolve(root, base), await globMatcher([fileOf(glob)])];
    const isNear = (folder: string): boolean =>
      glob.includes("**") || relative(start, folder).split("/").length <= glob.split("/").length;
    const found = await filesUnder(call, [start], (file) => file === name, isNear);
    return found.filter((file) => fits(relative(start, file)));
  });
  const kept = (await Promise.all(files)).flat().filter((file) => !isExcluded(relative(root, file)));
  return manifestsIn(machine, kept.map(dirname), name);
}
