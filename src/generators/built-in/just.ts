// A justfile is read as text, so that its modules and imports count, whichever version of just is installed.
import { dirname, join, resolve } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import { findUpwards, firstFile } from "../../machine/files.ts";
import { namesIn, readParsed } from "./manifests.ts";
import { withoutQuotedLines } from "./outline.ts";
import {
  type Call,
  folderPart,
  followIncludes,
  type ListItems,
  lastValueOf,
  lineHas,
  MAX_INCLUDES,
  pathItem,
  VALUE_PRIORITY,
} from "./source.ts";

const NAMES = ["justfile", "Justfile", "JUSTFILE", ".justfile", ".Justfile"];
/** Comments, the indented lines of recipes, and strings. */
const LITERALS = /#.*|^[ \t]+.*|('''|"""|```)[\s\S]*?\1|'[^']*'|`[^`]*`|"(?:\\[\s\S]|[^"\\])*"/gm;
const SYSTEMS: Record<string, string[]> = { linux: ["linux", "unix"], darwin: ["macos", "unix"] };

interface Entry {
  kind: "recipe" | "module" | "variable" | "import";
  name: string;
  description?: string;
  attributes: string;
  /** How many of the words after a recipe are its own. */
  parameters: number;
  /** Where a module or an import may lie. */
  files: string[];
}

function parseJustfile(text: string, file: string): Entry[] {
  const entries: Entry[] = [];
  let [comment, attributes] = ["", ""];
  for (const line of withoutQuotedLines(text, LITERALS).replace(/\\\n/g, " ").split("\n")) {
    if (line[0] === "[") attributes += line;
    else if (line[0] === "#") comment = line.replace(/^#+\s*/, "");
    else {
      const description = /\bdoc[(:] *(["'])(.*?)\1/.exec(attributes)?.[2] ?? comment;
      const entry = entryIn(line, dirname(file));
      if (entry) entries.push({ description, attributes, parameters: 0, files: [], ...entry });
      [comment, attributes] = ["", ""];
    }
  }
  return entries;
}

function entryIn(line: string, folder: string): (Pick<Entry, "kind" | "name"> & Partial<Entry>) | undefined {
  const [, keyword, name = "", path] =
    /^(mod|import)\??\s+([\w-]+\b(?!['"]))?\s*(?:x?['"](.*?)['"])?\s*(#|$)/.exec(line) ?? [];
  const given = path?.startsWith("~/") ? path : resolve(folder, path ?? name);
  if (keyword === "import" && path) return { kind: "import", name, files: [given] };
  const inside = ["mod.just", ...NAMES].map((own) => join(given, own));
  if (keyword === "mod" && name)
    return { kind: "module", name, files: [path ? given : `${given}.just`, ...inside] };
  const [, alias, variable, value] = /^(?:(alias)\s+|export\s+)?([\w-]+)\s*:=\s*(.*)/.exec(line) ?? [];
  if (variable && alias)
    return { kind: "recipe", name: variable, description: `Alias for ${value}`, parameters: Infinity };
  if (variable) return { kind: "variable", name: variable, description: value };
  const header = line.replace(/'[^']*'|`[^`]*`|"(?:\\.|[^"\\])*"/g, "x").replace(/\([^:]*\)/g, "x");
  const [, recipe, parameters = ""] = /^@?([A-Za-z_][\w-]*)([^:#]*):(?!=)/.exec(header) ?? [];
  const count = /[+*]/.test(parameters)
    ? Infinity
    : (parameters.replace(/\s*=\s*/g, "=").match(/\S+/g)?.length ?? 0);
  return recipe ? { kind: "recipe", name: recipe, parameters: count } : undefined;
}

/** The entries of the first of these files that exists, with those that it imports. */
async function entriesOf({ machine, state }: Call, candidates: string[]): Promise<Entry[]> {
  const located = (files: string[]): string[] =>
    files.map((file) => file.replace(/^~/, () => homeDirectory(state.env)));
  const first = await firstFile(machine, located(candidates));
  const isForHere = ({ attributes }: Entry): boolean => {
    const systems = attributes.match(/(?<=[[,] *)(linux|macos|unix|windows|\w+bsd)\b/g);
    return !systems || systems.some((system) => SYSTEMS[machine.platform]?.includes(system));
  };
  return followIncludes(first ? [first] : [], MAX_INCLUDES, async (file) => {
    const entries = ((await readParsed(machine, file, parseJustfile)) ?? []).filter(isForHere);
    return {
      found: entries,
      includes: located(entries.flatMap(({ kind, files }) => (kind === "import" ? files : []))),
    };
  });
}

/** The root justfile's entries. `just web/build` looks from the folder web. */
async function rootEntries(call: Call): Promise<Entry[]> {
  const { state, machine, position, term } = call;
  const named = lastValueOf(call, "-f", "--justfile") ?? state.env.JUST_JUSTFILE;
  if (named) return entriesOf(call, [resolve(state.cwd, named)]);
  if (lineHas(call, "-g", "--global-justfile")) {
    const config = state.env.XDG_CONFIG_HOME || "~/.config";
    return entriesOf(call, [`${config}/just/justfile`, "~/justfile", "~/.justfile"]);
  }
  const folder = /^[^=]*\//.exec(position.operands[0] ?? term)?.[0] ?? ".";
  const nearest = await findUpwards(machine, resolve(state.cwd, folder), NAMES);
  return entriesOf(call, nearest ? [nearest.file] : []);
}

const listed = (entries: Entry[], ...kinds: Entry["kind"][]): Entry[] =>
  entries.filter(
    ({ kind, name, attributes }) =>
      kinds.includes(kind) && name[0] !== "_" && !/[[,] *private\b/.test(attributes),
  );

export const variables: ListItems = async (call) =>
  listed(await rootEntries(call), "variable").map(({ name, description }) => ({ name, description }));

/** A recipe's parameter may be a path. A template in the spec would offer files where only a recipe can stand, too. */
const paths: ListItems = async ({ term, state, machine }) =>
  (await namesIn(machine, resolve(state.cwd, folderPart(term)))).map(pathItem);

/** The recipes and modules that may come next: after `ship ` or `ship::`, that module's. */
export const recipes: ListItems = async (call) => {
  if (lineHas(call, "--evaluate")) return variables(call);
  const root = await rootEntries(call);
  const all = [...call.position.operands, call.term];
  // `NAME=value` may come before the first recipe.
  const words = all.slice(all.findIndex((word) => !/^[\w-]+=/.test(word)));
  let [entries, skips] = [root, 0];
  for (const [at, word] of words.entries()) {
    const isTyped = at === words.length - 1;
    if (skips-- > 0) {
      if (isTyped) return paths(call);
      continue;
    }
    for (const name of word
      .replace(/^.*\//, "")
      .split("::")
      .slice(0, isTyped ? -1 : undefined)) {
      const entry = entries.find((other) => other.name === name && other.kind !== "variable");
      if (!entry) return [];
      [entries, skips] =
        entry.kind === "module" ? [await entriesOf(call, entry.files), 0] : [root, entry.parameters];
    }
  }
  return listed(entries, "recipe", "module").map(({ kind, name, description }) => ({
    name,
    description: description || (kind === "module" ? "Module" : undefined),
    priority: VALUE_PRIORITY,
  }));
};
