// What ghostline and Ghost Complete add to Fig's format, so that JSON can do without functions, is turned into
// Fig's own generators when a spec is read.
import { asArray, isRecord } from "../../../base/collections.ts";
import { isBuiltInGenerator } from "../../generator-names.ts";
import type { ArgWithHole } from "../holes.ts";
import { textOf } from "../problem.ts";
import { fillTemplate, placeholdersIn, splicesIntoShell } from "./template.ts";
import { compileTransforms } from "./transforms.ts";

/** Hears of each generator or function, with the field of the written spec that it stands for. */
export type OnCode = (code: unknown, owner: object, field: string) => void;

function withExtensions(extensions: unknown): Fig.Generator["filterTemplateSuggestions"] {
  const endings = asArray(extensions).map((extension) =>
    textOf(extension)
      .toLowerCase()
      .replace(/^\*?\.?/, "."),
  );
  return (files) =>
    files.filter(
      ({ name = "", type }) => type === "folder" || endings.some((end) => name.toLowerCase().endsWith(end)),
    );
}

function transformsOf({ transforms, splitOn }: Record<string, unknown>, words: unknown): unknown[] {
  if (splitOn) return [{ type: "split_on", delimiter: splitOn }];
  if (Array.isArray(transforms) && transforms.length > 0) return transforms;
  // cobra ends its answer with a line such as `:4`.
  const isCobra = asArray(words).includes("__complete");
  return isCobra
    ? [{ type: "regex_extract", pattern: "^(?!:\\d+$|_activeHelp_)(.*)" }]
    : ["split_lines", "trim"];
}

/** A generator as Fig's. One that is Fig's already stays; one that cannot run is left out. */
function convertGenerator(generator: unknown, onCode: OnCode): unknown[] {
  // `filepaths` and `folders` from Fig's library are functions that are also generators.
  if (typeof generator === "function") return "custom" in generator ? [{ ...generator }] : [];
  if (!isRecord(generator) || generator.requires_js === true) return [];
  const { type, script_template, transforms: _transforms, extensions, ...fig } = generator;
  if (isRecord(fig.cache) && ("ttl_seconds" in fig.cache || "cache_by_directory" in fig.cache)) {
    const ttl = Number(textOf(fig.cache.ttl_seconds)) * 1000;
    fig.cache =
      ttl > 0
        ? { strategy: "max-age", ttl, cacheByDirectory: fig.cache.cache_by_directory === true }
        : undefined;
  }
  if (extensions) return [{ template: "filepaths", filterTemplateSuggestions: withExtensions(extensions) }];
  if (typeof type === "string") {
    if (type === "filepaths" || type === "folders") return [{ template: type }];
    if (isBuiltInGenerator(type)) return [{ builtin: type }];
    if (!fig.script && !script_template && !fig.template) return [];
  }
  if (Array.isArray(script_template)) {
    const words = script_template.map(textOf);
    if (splicesIntoShell(words)) return [];
    const script = (tokens: string[], options?: Map<string, string>): unknown =>
      fillTemplate(words, tokens, options);
    // The check for typed text in a command allows any word that is in the function's source.
    fig.script = Object.assign(script, { toString: () => words.join(" ") });
    if (placeholdersIn(words.join(" ")).includes("current_token")) fig.trigger = () => true;
  }
  if (fig.script && (fig.splitOn || !fig.postProcess)) {
    fig.postProcess = compileTransforms(transformsOf(generator, script_template ?? fig.script));
    delete fig.splitOn;
    if (!fig.postProcess) return [];
  }
  onCode(fig, generator, script_template ? "script_template" : fig.script ? "script" : "custom");
  return [fig];
}

/** A copy of a spec that holds only Fig's generators. Parts that it shares, even with itself, stay shared. */
export function toFigSpec(
  spec: unknown,
  onCode: OnCode = () => {},
  copies = new Map<unknown, unknown>(),
): unknown {
  if (Array.isArray(spec)) return spec.map((node) => toFigSpec(node, onCode, copies));
  if (!isRecord(spec)) return spec;
  if (copies.has(spec)) return copies.get(spec);
  const copy = { ...spec };
  copies.set(spec, copy);
  for (const field of ["subcommands", "options", "args", "loadSpec"]) {
    if (copy[field]) copy[field] = toFigSpec(copy[field], onCode, copies);
  }
  for (const field of ["generateSpec", "loadSpec"]) onCode(copy[field], spec, field);
  if (copy.extensions) {
    copy.generators = [{ extensions: copy.extensions }, ...asArray(copy.generators)];
    delete copy.template;
  }
  if (copy.generators) {
    const converted = asArray(copy.generators).map((generator) => convertGenerator(generator, onCode));
    copy.generators = converted.flat();
    if (converted.some((generators) => generators.length === 0)) (copy as ArgWithHole).hasHole = true;
  }
  return copy;
}
