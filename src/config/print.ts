import { type Config, SETTINGS } from "./schema.ts";
import { splitKey, toToml, writtenValue } from "./values.ts";

/** The settings as TOML that reads back to the same settings. */
export function printConfig(config: Config): string {
  const tables = new Map<string, string>();
  for (const key of SETTINGS.keys()) {
    const { table, name } = splitKey(key);
    const value = writtenValue(config, key);
    if (value !== undefined)
      tables.set(table, `${tables.get(table) ?? `[${table}]\n`}${name} = ${toToml(value)}\n`);
  }
  return [...tables.values()].join("\n");
}
