import { getDescription } from "valibot";
import { choosePreset, PRESET_NAMES, type StyleName } from "../../config/presets.ts";
import { type Config, SETTINGS } from "../../config/schema.ts";
import { splitKey, toToml, writtenValue } from "../../config/values.ts";

export interface Field {
  key: string;
  help: string;
  /** What Left and Right go through, for a setting with few values. */
  choices: unknown[] | undefined;
}

function choicesOf(key: string, schema: { type: string; options?: unknown[] }): unknown[] | undefined {
  if (key === "theme.preset") return [...PRESET_NAMES, "dark:dark,light:light"];
  if (schema.type === "boolean") return [true, false];
  return schema.type === "picklist" ? schema.options : undefined;
}

export const FIELDS: Field[] = [...SETTINGS].map(([key, schema]) => ({
  key,
  help: getDescription(schema) ?? "",
  choices: choicesOf(key, schema),
}));

/** A style that is not set shows the preset's. */
export function shownValue(config: Config, key: string, background: "dark" | "light"): unknown {
  return (
    writtenValue(config, key) ??
    choosePreset(config.theme.preset, background).styles[splitKey(key).name as StyleName]
  );
}

/** The TOML for one step left (-1) or right (1) of `value`, where steps make sense. */
export function stepped({ key, choices }: Field, value: unknown, direction: number): string | undefined {
  if (choices) return toToml(choices.at((choices.indexOf(value) + direction) % choices.length));
  // One millisecond is no step that anyone can feel.
  return typeof value === "number" ? toToml(value + direction * (key.endsWith("_ms") ? 50 : 1)) : undefined;
}

/** Text is typed without its quotes; numbers and lists are typed as TOML. */
export const toTyped = (value: unknown): string => (typeof value === "string" ? value : toToml(value));

export function fromTyped({ key }: Field, typed: string): string {
  const text = typed.trim();
  const type = SETTINGS.get(key)?.type;
  if (type === "number" || type === "boolean" || /^(\[.|["'].)/.test(text)) return text;
  return toToml(type === "array" ? text.split(/\s*,\s*/).filter(Boolean) : text);
}
