// The keys that a jq filter can name next, in a file that the line gives it. The filter is followed, never run.
import { resolve } from "node:path";
import { typeOf } from "../../base/collections.ts";
import { readParsed } from "./manifests.ts";
import {
  entriesOf,
  type Item,
  type ListItems,
  lineHas,
  operandsOf,
  VALUE_PRIORITY,
  valueAt,
} from "./source.ts";

/** Elements of an array, or lines of a log, that are looked at. They show nearly every key that the rest has. */
const MAX_SAMPLES = 200;
const TOKEN =
  /\.(?:[A-Za-z_]\w*|"(?:\\.|[^"\\])*")|\.?\[(?:-?\d*|-?\d*:-?\d*|"(?:\\.|[^"\\])*")\]|"(?:\\.|[^"\\])*"?|[$@]?\w+\(?|\S/g;
/** These run their argument on each element of their input. */
const ON_ELEMENTS = /^(map|map_values|any|all|(sort|group|unique|min|max)_by)\($/;
/** These give their input, or a part that has the same keys. */
const KEEPS_SHAPE = /^(select\(|del\(|(sort|unique)(_by\()?|reverse|values|objects|arrays|debug)$/;

const elementsOf = (values: unknown[]): unknown[] =>
  values
    .flatMap((value) =>
      typeof value === "object" && value ? Object.values(value).slice(0, MAX_SAMPLES) : [],
    )
    .slice(0, MAX_SAMPLES);

/** One JSON value, or one on each line. */
function parseValues(text: string): unknown[] {
  try {
    return [JSON.parse(text)];
  } catch {
    return text.split("\n", MAX_SAMPLES).flatMap((line) => (line.trim() ? [JSON.parse(line)] : []));
  }
}

/** The values that one step of a path gives. */
function stepInto(values: unknown[], token: string): unknown[] {
  const [, name, index] = /^\.?\[?(?:(".*"|[A-Za-z_]\w*)|(-?\d+))?\]?$/.exec(token) ?? [];
  if (name) return values.map((value) => valueAt(value, name[0] === '"' ? JSON.parse(name) : name));
  if (index) return values.map((value) => (Array.isArray(value) ? value.at(Number(index)) : undefined));
  return token.includes(":") ? values : elementsOf(values);
}

/** The values at the end of an unfinished filter. None after anything whose result is not known. */
function follow(filter: string, inputs: unknown[]): unknown[] {
  // `input` is what `.` means after a comma or an operator. `outer` is what the enclosing bracket was given.
  const frames = [{ opener: "", input: inputs, outer: inputs }];
  let values = inputs;
  for (const token of filter.match(TOKEN) ?? []) {
    const frame = frames.at(-1) as (typeof frames)[number];
    if (/^\.?\[.*\]$|^\.[^.]/.test(token)) values = stepInto(values, token);
    else if (token === "|") frame.input = values;
    else if (/[([{]$/.test(token) && token[0] !== '"') {
      const input = ON_ELEMENTS.test(token) ? elementsOf(values) : token === "with_entries(" ? [] : values;
      frames.push({ opener: token, input, outer: values });
      values = input;
    } else if (/^[)\]}]$/.test(token) && frames.length > 1) {
      const { opener, outer } = frames.pop() as typeof frame;
      values =
        opener === "(" ? values : opener === "[" || opener === "map(" ? [values] : applied(opener, outer);
    } else if (/^([-+*/%,:;=<>!]|and|or|if|then|elif|else)$/.test(token)) values = frame.input;
    else if (token !== "." && token !== "?") values = applied(token, values);
  }
  return values;
}

function applied(name: string, values: unknown[]): unknown[] {
  if (/^(first|last|(min|max)(_by\()?)$/.test(name)) return elementsOf(values);
  if (name === "to_entries")
    return values.map((table) => entriesOf(table).map(([key, value]) => ({ key, value })));
  if (name === "group_by(") return [values];
  return KEEPS_SHAPE.test(name) ? values : [];
}

/** The part of a filter that is being typed: a dot and the start of a key. */
export const lastKey = (filter: string): string => /\.\w*$/.exec(filter)?.[0] ?? "";

export const keys: ListItems = async (call) => {
  const { term, state, machine, inputFile } = call;
  const name = operandsOf(call)[0] ?? inputFile;
  const before = term.slice(0, term.length - lastKey(term).length);
  if (!name || lineHas(call, "-n", "-R", "--stream") || (before === term && !/(^|[|(,:])\s*$/.test(term)))
    return [];
  const inputs = (await readParsed(machine, resolve(state.cwd, name), parseValues)) ?? [];
  const values = follow(before, lineHas(call, "-s") ? [inputs] : inputs);
  const found = new Map(values.flatMap(entriesOf).map(([key, value]) => [key, typeOf(value)]));
  // Only a value's kind is shown, since the file may hold secrets. The filter stays open for its next step.
  const row = (step: string, description: string): Item => ({
    name: step,
    description,
    priority: VALUE_PRIORITY,
    staysOpen: true,
  });
  return [
    ...Array.from(found, ([key, kind]) =>
      row(`.${/^[A-Za-z_]\w*$/.test(key) ? key : JSON.stringify(key)}`, kind),
    ),
    // jq 1.6 does not take `.name.[]`.
    ...(values.some(Array.isArray) && !/[\w\]"]$/.test(before) ? [row(".[]", "Each element")] : []),
  ];
};
