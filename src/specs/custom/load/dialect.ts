import { basename } from "node:path";
import { isBuiltInGenerator } from "../../generator-names.ts";
import type { ArgWithHole } from "../holes.ts";
import { isRecord, textOf } from "../problem.ts";
import { compileTransforms } from "./transforms.ts";

/** Stands for typed text in a `script_template`. */
export const PLACEHOLDER = /\{(?:current|prev)_token\}/;

/** Whether typed text would land in the code that a shell is given with `-c`. */
export function splicesIntoShell(template: unknown[]): boolean {
  const words = template.map(textOf);
  const shell = words.findIndex((word) => /^(?:ba|da|z|k|fi|a|c|tc)?sh$/.test(basename(word)));
  const flag = words.findIndex((word, index) => index > shell && /^(?:-\w*c\w*|--command)$/.test(word));
  const code = words.slice(flag + 1).find((word) => !word.startsWith("-"));
  return PLACEHOLDER.test(words[0] ?? "") || (shell >= 0 && flag >= 0 && PLACEHOLDER.test(code ?? ""));
}

function fillTemplate(template: unknown[]): (tokens: string[]) => string[] | undefined {
  return (tokens) => {
    const typed = new Map([
      ["{current_token}", (tokens.at(-1) ?? "").replace(/^--?[\w-]+=/, "")],
      // The command's own name does not count.
      ["{prev_token}", tokens.slice(1, -1).at(-1) ?? ""],
    ]);
    const words = template.map(textOf);
    const filled = words.map((word) =>
      word.replace(new RegExp(PLACEHOLDER, "g"), (placeholder) => typed.get(placeholder) ?? ""),
    );
    const becameOption = (word: string, at: number): boolean =>
      word.startsWith("-") && !words[at]?.startsWith("-") && !words.slice(0, at).includes("--");
    return filled.some(becameOption) ? undefined : filled;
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
    if (isBuiltInGenerator(type)) return [{ builtin: type }];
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
  if (copy.generators) {
    const converted = listOf(copy.generators).map(convertGenerator);
    copy.generators = converted.flat();
    if (converted.some((generators) => generators.length === 0)) (copy as ArgWithHole).hasHole = true;
  }
  return copy;
}
