import { isRecord } from "../../../base/collections.ts";
import { textOf } from "../problem.ts";

interface Item {
  name: string;
  description?: string;
}

type Fields = Record<string, unknown>;
type Transform = (items: Item[], fields: Fields) => Item[];

const split = (items: Item[], delimiter: string | RegExp): Item[] =>
  items.flatMap((item) => item.name.split(delimiter).map((name) => ({ ...item, name })));

/** Output that no transform has split yet is read a line at a time too. */
const lines = (items: Item[]): Item[] => split(items, /\r?\n/);

function parseOrSkip(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Follows a path such as `metadata.name`, `$.items` or `tags[0]`. */
function follow(value: unknown, path: unknown): unknown {
  const keys =
    String(path ?? "")
      .replace(/^\$(?=[.[]|$)/, "")
      .match(/[^.[\]]+/g) ?? [];
  return keys.reduce<unknown>(
    (inner, key) =>
      typeof inner === "object" && inner && Object.hasOwn(inner, key) ? Reflect.get(inner, key) : undefined,
    value,
  );
}

const isScalar = (value: unknown): boolean => ["string", "number", "boolean"].includes(typeof value);

function itemOf(name: unknown, description: unknown): Item[] {
  if (!isScalar(name)) return [];
  return [{ name: String(name), ...(isScalar(description) && { description: String(description) }) }];
}

/** The patterns were written for Rust, which spells named groups and flags in its own way. */
export function compilePattern(pattern: string): RegExp {
  const [, flags = "", body = ""] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(pattern) ?? [];
  return new RegExp(body.replaceAll("(?P<", "(?<"), /\\p\{/.test(body) ? `${flags}u` : flags);
}

const TRANSFORMS = new Map<string, Transform>(
  Object.entries({
    split_lines: lines,
    filter_empty: (items) => items.filter(({ name }) => name.trim() !== ""),
    trim: (items) => items.map((item) => ({ ...item, name: item.name.trim() })),
    skip_first: (items) => items.slice(1),
    dedup: (items) => {
      const seen = new Set<string>();
      return items.filter(({ name }) => !seen.has(name) && seen.add(name));
    },
    split_on: (items, { delimiter }) => split(items, String(delimiter)),
    skip: (items, { n }) => items.slice(Number(n)),
    take: (items, { n }) => items.slice(0, Number(n)),
    error_guard: (items, { starts_with, contains }) => {
      const text = items.map(({ name }) => name).join("\n");
      const failed =
        (typeof starts_with === "string" && text.startsWith(starts_with)) ||
        (typeof contains === "string" && text.includes(contains));
      return failed ? [] : items;
    },
    regex_extract: (items, { pattern, name = 1, description }) => {
      const expression = compilePattern(String(pattern));
      return lines(items).flatMap((item) => {
        const groups = expression.exec(item.name);
        return itemOf(groups?.[Number(name)], groups?.[Number(description ?? Number.NaN)]);
      });
    },
    json_extract: (items, { name, description }) =>
      lines(items).flatMap((item) => {
        const value = parseOrSkip(item.name);
        return itemOf(follow(value, name), description ? follow(value, description) : undefined);
      }),
    json_extract_array: (items, { path, item_name, item_description, split_on, split_index }) => {
      const array = follow(parseOrSkip(items.map(({ name }) => name).join("\n")), path);
      return (Array.isArray(array) ? array : []).flatMap((element) => {
        let name = follow(element, item_name);
        if (typeof split_on === "string" && isScalar(name))
          name = String(name).split(split_on)[Number(split_index ?? 0)];
        return itemOf(name, item_description ? follow(element, item_description) : undefined);
      });
    },
    column_extract: (items, { column, description_column }) =>
      lines(items).flatMap(({ name }) => {
        const columns = name.trim().split(/\s+/);
        return itemOf(columns[Number(column)], columns[Number(description_column ?? Number.NaN)]);
      }),
    suffix: (items, { value }) =>
      items
        .map(splitDescription)
        .map((item) => (item.name === "" ? item : { ...item, name: item.name + String(value) })),
  } satisfies Record<string, Transform>),
);

/** A line may be `name<TAB>description`, as fish and cobra write it. */
function splitDescription(item: Item): Item {
  const [name = "", ...rest] = item.name.split("\t");
  return rest.length > 0 && name !== "" ? { description: rest.join(" ").trim(), ...item, name } : item;
}

/** Ghost Complete's transforms as one function of a script's output. Undefined if one of them is unknown. */
export function compileTransforms(transforms: unknown[]): ((output: string) => Item[]) | undefined {
  const steps: ((items: Item[]) => Item[])[] = [];
  for (const transform of transforms) {
    const fields = isRecord(transform) ? transform : { type: transform };
    const apply = TRANSFORMS.get(textOf(fields.type));
    if (!apply) return undefined;
    steps.push((items) => apply(items, fields));
  }
  return (output) =>
    lines(steps.reduce((items, step) => step(items), [{ name: output }]))
      .map(splitDescription)
      .filter(({ name }) => name !== "");
}
