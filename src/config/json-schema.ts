import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import type { GenericSchema } from "valibot";
import { defaultConfig } from "./defaults.ts";
import { IGNORED_KEYS, includeSchema, SETTINGS } from "./schema.ts";
import { splitKey, writtenValue } from "./values.ts";

type Table = JsonSchema & { properties: Record<string, JsonSchema> };

const newTable = (): Table => ({ type: "object", additionalProperties: false, properties: {} });

function convert(schema: GenericSchema): JsonSchema {
  const { $schema: _, ...converted } = toJsonSchema(schema, { ignoreActions: ["raw_transform"] });
  return converted;
}

/** What editors need to complete and check config.toml. Every key is optional. */
export function configJsonSchema(): JsonSchema {
  const root = newTable();
  const add = (key: string, schema: JsonSchema): void => {
    let table = root;
    for (const name of key.split(".").slice(0, -1)) {
      table.properties[name] ??= newTable();
      table = table.properties[name] as Table;
    }
    table.properties[splitKey(key).name] = schema;
  };
  add("include", { ...convert(includeSchema), default: [] });
  for (const [key, schema] of SETTINGS) {
    add(key, { ...convert(schema), default: writtenValue(defaultConfig(), key) as JsonSchema["default"] });
  }
  for (const key of IGNORED_KEYS) add(key, { description: "Ghost Complete's; accepted, with no effect." });
  return { $schema: "http://json-schema.org/draft-07/schema#", title: "ghostline config", ...root };
}
