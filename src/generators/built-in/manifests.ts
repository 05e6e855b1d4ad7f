// Finding and parsing a project's manifests. They are read as data, so none of the project's code runs.
import { join, resolve } from "node:path";
import { ancestors, expandPattern, readText } from "../../machine/files.ts";
import type { Machine } from "../../machine/machine.ts";
import { messageOf, SpecError } from "../../specs/custom/problem.ts";

export interface Manifest {
  folder: string;
  data: unknown;
}

/** More packages than all but the very largest repositories have. */
const MAX_MEMBERS = 500;

/** The parsers are imported late: most tabs never need them. */
async function parse(file: string, text: string): Promise<unknown> {
  // bun allows comments and trailing commas in package.json.
  if (file.endsWith(".json")) return (await import("../../specs/custom/load/json.ts")).parseJson(text, file);
  if (file.endsWith(".toml")) {
    const { getStaticTOMLValue, parseTOML } = await import("toml-eslint-parser");
    return getStaticTOMLValue(parseTOML(text));
  }
  // Tags such as compose's `!reset` are not known to it, and are no reason to print a warning.
  return (await import("yaml")).parse(text, { merge: true, uniqueKeys: false, logLevel: "error" });
}

/** A JSON, TOML or YAML file's contents, or undefined when there is none. Rejects, naming it, when it is broken. */
export async function readData(machine: Machine, file: string): Promise<unknown> {
  const text = await readText(machine, file);
  if (text.trim() === "") return undefined;
  return parse(file, text).catch((error: unknown) => {
    throw error instanceof SpecError ? error : new Error(`${file}: ${messageOf(error).split("\n")[0]}`);
  });
}

/** The manifests of this name in those of the folders that have one. Only the first being broken is an error. */
export async function manifestsIn(machine: Machine, folders: string[], name: string): Promise<Manifest[]> {
  const results = await Promise.allSettled(folders.map((folder) => readData(machine, join(folder, name))));
  const found: Manifest[] = [];
  for (const [at, result] of results.entries()) {
    if (result.status === "rejected" && found.length === 0) throw result.reason;
    if (result.status === "fulfilled" && result.value)
      found.push({ folder: folders[at] as string, data: result.value });
  }
  return found;
}

/** Nearest first. */
export const manifestsAbove = (machine: Machine, folder: string, name: string): Promise<Manifest[]> =>
  manifestsIn(machine, ancestors(folder), name);

/** The folders of a workspace's members. `**` reaches two levels down. */
export async function memberFolders(
  machine: Machine,
  root: string,
  patterns: string[],
  excluded: string[],
): Promise<string[]> {
  const expand = async (list: string[]): Promise<string[]> => {
    const shallow = list.flatMap((pattern) =>
      pattern.includes("**") ? [pattern.replace("**", "*"), pattern.replace("**", "*/*")] : pattern,
    );
    return (
      await Promise.all(shallow.map((pattern) => expandPattern(machine, resolve(root, pattern))))
    ).flat();
  };
  const [members, left] = await Promise.all([expand(patterns), expand(excluded)]);
  return [...new Set(members)]
    .filter((folder) => !left.includes(folder) && !folder.slice(root.length).includes("/node_modules"))
    .slice(0, MAX_MEMBERS);
}
