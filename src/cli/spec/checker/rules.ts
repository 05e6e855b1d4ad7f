import { asArray, isRecord } from "../../../base/collections.ts";
import { PLACEHOLDER, placeholdersIn, splicesIntoShell } from "../../../specs/custom/load/template.ts";
import { compilePattern } from "../../../specs/custom/load/transforms.ts";
import { messageOf, textOf } from "../../../specs/custom/problem.ts";
import { BUILT_IN_GENERATORS, isBuiltInGenerator } from "../../../specs/generator-names.ts";
import { type Field, fieldOf, type ShapeListener } from "./shape.ts";
import { likelyMeant } from "./spelling.ts";

type Report = ShapeListener["problem"];
type Rule = (field: Field, fields: Record<string, unknown>, report: Report, isPart: boolean) => void;

const TRANSFORM_NEEDS = new Map(
  Object.entries({
    split_on: "delimiter",
    skip: "n",
    take: "n",
    regex_extract: "pattern",
    json_extract: "name",
    column_extract: "column",
    suffix: "value",
  }),
);

const namesOf = (item: unknown): unknown[] => (isRecord(item) ? [item.name ?? []].flat() : []);

const checkCommand: Rule = (field, fields, report) => {
  for (const key of field.parent ? ["extend", "network"] : []) {
    if (fields[key] !== undefined)
      report(fieldOf(field, key), "counts only at the top of a spec. Move it there", true);
  }
  for (const host of asArray(fields.network)) {
    if (typeof host === "string" && !/^(?:[\w.-]+|\[[\da-f:]+\])(?::\d+)?$/i.test(host))
      report(
        fieldOf(field, "network"),
        `"${host}" is not a server's name. Write it as in "api.example.com" or "localhost:8080"`,
      );
  }
  for (const list of ["subcommands", "options"]) {
    const items = fields[list];
    const seen = new Set<unknown>();
    for (const [index, item] of Array.isArray(items) ? items.entries() : []) {
      const repeated = namesOf(item).find((name) => seen.has(name));
      for (const name of namesOf(item)) seen.add(name);
      if (typeof repeated !== "string") continue;
      const name = fieldOf(fieldOf(fieldOf(field, list), index), "name");
      report(name, `"${repeated}" is listed twice, and only the last counts. Remove one`, true);
    }
  }
};

const checkArgument: Rule = (field, { template, generators }, report) => {
  if (!template || !generators) return;
  const fix = 'Move the template into the list: "generators": [{ "template": … }, …]';
  report(fieldOf(field, "generators"), `may be passed over beside a template. ${fix}`, true);
};

/** The options of the commands above a field. Undefined when the spec extends another. */
function optionsAbove({ value, parent }: Field): string[] | undefined {
  const { options, extend } = isRecord(value) ? value : ({} as Record<string, unknown>);
  const above = parent ? optionsAbove(parent) : [];
  return extend || !above ? undefined : [...asArray(options).flatMap(namesOf).map(textOf), ...above];
}

function checkTemplate(field: Field, words: string[], report: Report, isPart: boolean): void {
  if (splicesIntoShell(words)) {
    const fix = 'Pass it as an argument: ["sh", "-c", "… \\"$1\\"", "sh", "{current_token}"]';
    report(field, `would run typed text as code, and is left out. ${fix}`);
  }
  // A file that `loadSpec` names may use an option of the spec above it.
  const options = isPart ? undefined : optionsAbove(field);
  const known = ["current_token", "prev_token", ...(options ?? [])];
  const text = words.join(" ");
  for (const [, name = ""] of text.matchAll(/(?<![$%{])\{([\w-]+)(?::-[^{}]*)?\}/g)) {
    const guess = likelyMeant(name, known);
    const isPlaceholder = placeholdersIn(text).includes(name);
    // Other braces may be the program's own, as in a format.
    if (known.includes(name) || (isPlaceholder ? !options : !guess)) continue;
    const fix = guess ? `Did you mean {${guess}}?` : "Add the option, or correct the name";
    report(field, `{${name}} is not replaced by anything. ${fix}`, !isPlaceholder);
  }
}

const checkGenerator: Rule = (field, fields, report, isPart) => {
  const { type, builtin, script, script_template, template, custom, requires_js } = fields;
  const runs = Boolean(script || script_template || template || custom || fields.extensions);
  const name = builtin ?? (type === "filepaths" || type === "folders" ? undefined : type);
  if (requires_js === true) {
    const message =
      "marks a generator that is left out, so the built-in spec's is used if there is one. " +
      "Rewrite it with transforms, or in a .js spec";
    report(fieldOf(field, "requires_js"), message, true);
  } else if (typeof name === "string" && !isBuiltInGenerator(name)) {
    const guess = likelyMeant(name, [...BUILT_IN_GENERATORS]);
    const fix = guess ? `Did you mean "${guess}"?` : "Use a script, or one that docs/specs.md lists";
    const named = fieldOf(field, builtin ? "builtin" : "type");
    report(named, `"${name}" is not a built-in source, and is left out. ${fix}`, true);
  } else if (!runs && type === undefined && builtin === undefined) {
    report(field, "yields nothing. Give it a script, a builtin or a template", true);
  }
  if (Array.isArray(script_template))
    checkTemplate(fieldOf(field, "script_template"), script_template.map(textOf), report, isPart);
  const placeholder = Array.isArray(script) && script.map(textOf).join(" ").match(PLACEHOLDER)?.[0];
  if (placeholder) {
    report(fieldOf(field, "script"), `does not replace ${placeholder}. Rename it "script_template"`);
  }
};

const checkTransform: Rule = (field, fields, report) => {
  const needed = TRANSFORM_NEEDS.get(textOf(fields.type));
  if (needed && (fields[needed] ?? undefined) === undefined) {
    report(fieldOf(field, needed), `is missing. Give ${fields.type} a "${needed}"`);
  }
  try {
    if (typeof fields.pattern === "string") compilePattern(fields.pattern);
  } catch (error) {
    report(fieldOf(field, "pattern"), `${messageOf(error)}. Correct the pattern`);
  }
};

/** What a schema cannot say, by the schema's name for each kind of object. */
export const RULES = new Map<string, Rule>([
  ["a spec", checkCommand],
  ["a subcommand", checkCommand],
  ["an argument", checkArgument],
  ["a generator", checkGenerator],
  ["a transform", checkTransform],
]);
