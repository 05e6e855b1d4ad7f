import type { Config } from "./schema.ts";

type Table = Record<string, unknown>;

/** Parts `suggest.providers.git` into its table and its name. */
export function splitKey(key: string): { table: string; name: string } {
  const dot = key.lastIndexOf(".");
  return { table: key.slice(0, Math.max(0, dot)), name: key.slice(dot + 1) };
}

function tableOf(config: Config, key: string): Table {
  return splitKey(key)
    .table.split(".")
    .reduce((table, name) => table[name] as Table, config as Table);
}

export function getValue(config: Config, key: string): unknown {
  return tableOf(config, key)[splitKey(key).name];
}

export function setValue(config: Config, key: string, value: unknown): void {
  tableOf(config, key)[splitKey(key).name] = value;
}

/** JSON's strings are TOML's too, once the controls that JSON leaves bare are escaped. */
export function toToml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toToml).join(", ")}]`;
  if (typeof value === "object") return "a table";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}

/** A value as a person would write it: one key needs no list. */
export function writtenValue(config: Config, key: string): unknown {
  const value = getValue(config, key);
  const isShortKeyList = key.startsWith("keybindings.") && Array.isArray(value) && value.length <= 1;
  return isShortKeyList ? (value[0] ?? "none") : value;
}
