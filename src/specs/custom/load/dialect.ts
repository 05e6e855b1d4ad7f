import { basename } from "node:path";
import { isRecord, textOf } from "../problem.ts";
import { compileTransforms } from "./transforms.ts";

/** The engine's sources that a custom spec may name. The first seven are Ghost Complete's. */
export const BUILTIN_SOURCES = [
  "git_branches",
  "git_remotes",
  "git_tags",
  "git_files",
  "makefile_targets",
  "npm_scripts",
  "cargo_workspace_members",
  "ssh_hosts",
  "users",
  "groups",
  "processes",
];

const TOKEN = "{current_token}";

/** Whether typed text would land in the code that a shell is given with `-c`. */
export function splicesIntoShell(template: unknown[]): boolean {
  const words = template.map(textOf);
  const shell = words.findIndex((word) => /^(?:ba|da|z|k|fi|a|c|tc)?sh$/.test(basename(word)));
  const flag = words.findIndex((word, index) => index > shell && /^(?:-\w*c\w*|--command)$/.test(word));
  const code = words.slice(flag + 1).find((word) => !word.startsWith("-"));
  return words[0]?.includes(TOKEN) || (shell >= 0 && flag >= 0 && code?.includes(TOKEN) === true);
}

function fillTemplate(template: unknown[]): (tokens: string[]) => string[] | undefined {
  return (tokens) => {
    const typed = (tokens.at(-1) ?? "").replace(/^--?[\w-]+=/, "");
    // The program would take it for an option.
    if (typed.startsWith("-") && template.some((word) => textOf(word).startsWith(TOKEN))) return undefined;
    return template.map((word) => textOf(word).replaceAll(TOKEN, () => typed));
  };
}

/** A generator of Ghost Complete's as Fig's. One that is Fig's already stays; one that cannot run is left out. */
function convertGenerator(generator: unknown): unknown[] {
  // `filepaths` and `folders` from Fig's library are functions that are also generators.
  if (typeof generator === "function") return "custom" in generator ? [{ ...generator }] : [];
  if (!isRecord(generator) || generator.requires_js === true) return [];
  const { type, script_template, transforms, ...fig } = generator;
  if (isRecord(fig.cache) && ("ttl_seconds" in fig.cache || "cache_by_directory" in fig.cache)) {
    const ttl = Number(textOf(fig.cache.ttl_seconds)) * 1000;
    fig.cache =
      ttl > 0
        ? { strategy: "max-age", ttl, cacheByDirectory: fig.cache.cache_by_directory === true }
        : undefined;
  }
  if (typeof type === "string") {
    if (type === "filepaths" || type === "folders") return [{ template: type }];
    if (BUILTIN_SOURCES.includes(type)) return [{ builtin: type }];
    if (!fig.script && !script_template && !fig.template) return [];
  }
  if (Array.isArray(script_template)) {
    if (splicesIntoShell(script_template)) return [];
    fig.script = fillTemplate(script_template);
    fig.trigger = () => true;
  }
  if (fig.script && !fig.postProcess && !fig.splitOn) {
    const given = Array.isArray(transforms) && transforms.length > 0;
    fig.postProcess = compileTransforms(given ? transforms : ["split_lines", "trim"]);
    if (!fig.postProcess) return [];
  }
  return [fig];
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : value ? [value] : []);

/** A copy of a spec that holds only Fig's generators. Parts that it shares, even with itself, stay shared. */
export function toFigSpec(spec: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (Array.isArray(spec)) return spec.map((node) => toFigSpec(node, copies));
  if (!isRecord(spec)) return spec;
  if (copies.has(spec)) return copies.get(spec);
  const copy = { ...spec };
  copies.set(spec, copy);
  for (const field of ["subcommands", "options", "args", "loadSpec"]) {
    if (copy[field]) copy[field] = toFigSpec(copy[field], copies);
  }
  if (copy.generators) copy.generators = listOf(copy.generators).flatMap(convertGenerator);
  return copy;
}
