// Common ways to read a machine's files, each in as few round trips as it can be done.
import { basename, dirname, join } from "node:path";
import { decodeText } from "../base/text.ts";
import type { Contents, Machine } from "./machine.ts";

/** A file's text, with plain line ends. Empty when there is no file, or it is too large to be text. */
export const textOf = (contents: Contents | undefined): string =>
  !contents || contents.start > 0 ? "" : decodeText(contents.bytes).replace(/\r\n?/g, "\n");

export const readText = async (machine: Machine, path: string): Promise<string> =>
  textOf(await machine.read(path));

/** A folder and all those above it, nearest first. */
export function ancestors(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...ancestors(dirname(folder))];
}

/** The first of these paths that is a regular file. */
export async function firstFile(machine: Machine, paths: string[]): Promise<string | undefined> {
  const found = await machine.stat(paths);
  return paths.find((_, at) => found[at]?.kind === "file");
}

/** The nearest file with one of these names, in a folder or above it. */
export async function findUpwards(
  machine: Machine,
  start: string,
  names: string[],
): Promise<{ directory: string; file: string } | undefined> {
  const places = ancestors(start).flatMap((directory) =>
    names.map((name) => ({ directory, file: join(directory, name) })),
  );
  const found = await machine.stat(places.map(({ file }) => file));
  return places.find((_, at) => found[at]);
}

/** The paths that an absolute one with `*` and `?` stands for. One without them is taken as it is. */
export async function expandPattern(machine: Machine, pattern: string): Promise<string[]> {
  if (!/[*?]/.test(pattern)) return [pattern];
  const wildcards: Record<string, string> = { "*": ".*", "?": "." };
  const source = basename(pattern).replace(/\*+|\W/g, ([char = ""]) => wildcards[char] ?? `\\${char}`);
  const matcher = new RegExp(`^(?!\\.)${source}$`);
  const matchesIn = async (parent: string): Promise<string[]> => {
    const { names } = await machine.list(parent).catch(() => ({ names: [] as string[] }));
    const plain = names.map((name) => name.replace(/\/$/, "")).sort();
    return plain.filter((name) => matcher.test(name)).map((name) => join(parent, name));
  };
  return (await Promise.all((await expandPattern(machine, dirname(pattern))).map(matchesIn))).flat();
}

/** The folders of a PATH. Relative entries do not count: any project could fill them. */
export const pathFolders = (path = ""): string[] =>
  path.split(":").filter((folder) => folder.startsWith("/"));

/** The file that a command's name leads to on PATH. */
export async function findProgram(machine: Machine, name: string, path = ""): Promise<string | undefined> {
  const files = pathFolders(path).map((folder) => join(folder, name));
  const found = await machine.stat(files);
  return files.find((_, at) => found[at]?.executable);
}
