import * as v from "valibot";
import { closest, Mistake } from "./mistake.ts";
import { IGNORED_KEYS, SETTINGS } from "./schema.ts";
import { splitKey, toToml } from "./values.ts";

/** Enough to recognise a value by, while the message stays a line. */
const LONGEST_SHOWN = 40;

const KEYS = ["include", ...SETTINGS.keys()];
const TABLES = [...new Set([...SETTINGS.keys(), ...IGNORED_KEYS].map((key) => splitKey(key).table))];

export const isTable = (name: string): boolean => TABLES.includes(name);

/** What the person probably meant by a value of the wrong shape, if the schema takes it. */
function repair(schema: v.GenericSchema, value: unknown): unknown {
  const guesses: unknown[] = [[value]];
  if (typeof value === "string") {
    const options = "options" in schema && schema.type === "picklist" ? (schema.options as string[]) : [];
    const truth = /^(true|yes|on)$/i.test(value) || (/^(false|no|off)$/i.test(value) ? false : undefined);
    guesses.push(truth, Number.parseInt(value, 10), closest(value, options));
  } else if (typeof value === "number") {
    guesses.push(Math.round(value), value !== 0);
  }
  return guesses.find((guess) => v.is(schema, guess));
}

export function validate<Output>(schema: v.GenericSchema<unknown, Output>, value: unknown): Output {
  const result = v.safeParse(schema, value, { abortEarly: true, abortPipeEarly: true });
  if (result.success) return result.output;
  const [{ type, message }] = result.issues;
  if (type === "raw_transform") throw new Mistake(message);
  const written = toToml(value);
  const shown = written.length > LONGEST_SHOWN ? `${written.slice(0, LONGEST_SHOWN)}...` : written;
  const meant = repair(schema, value);
  const fix = meant === undefined ? "." : `; did you mean ${toToml(meant)}?`;
  throw new Mistake(`must be ${message}, not ${shown}${fix}`);
}

export function unknownTableMessage(table: string): string {
  const meant = closest(table, TABLES) ?? TABLES.find((known) => known.endsWith(`.${table}`));
  return `unknown table, so its keys are ignored; ${meant ? `did you mean [${meant}]?` : "remove it."}`;
}

export function unknownKeyMessage(key: string): string {
  if (isTable(key)) return `is a table; write [${key}] on a line of its own, with its keys below.`;
  const { table, name } = splitKey(key);
  const known = KEYS.map(splitKey);
  const siblings = known.filter((entry) => entry.table === table).map((entry) => entry.name);
  const home = known.find((entry) => entry.name === name)?.table;
  if (home === "") return "belongs at the top of the file, above the first table; move it there.";
  if (home !== undefined) return `belongs under [${home}]; move it there.`;
  const meant = closest(name, siblings) ?? closest(key, KEYS);
  if (meant) return `unknown key; did you mean "${meant}"?`;
  return `unknown key; remove it${table && siblings.length > 0 ? `, or use one of ${siblings.join(", ")}` : ""}.`;
}
