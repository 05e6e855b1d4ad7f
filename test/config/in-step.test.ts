import { readFileSync } from "node:fs";
import { join } from "node:path";
import { getDescription } from "valibot";
import { expect, test } from "vitest";
import themes from "../../config/themes.json" with { type: "json" };
import { defaultConfig } from "../../src/config/defaults.ts";
import { configJsonSchema } from "../../src/config/json-schema.ts";
import { setsNothing } from "../../src/config/load.ts";
import { readConfig } from "../../src/config/read.ts";
import { IGNORED_KEYS, SETTINGS } from "../../src/config/schema.ts";
import { canonicalStyle } from "../../src/config/style.ts";
import { ROOT } from "../support/scratch.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

test("the default file sets nothing, and shows every setting with its default and its help", () => {
  const text = read("config/config.toml");
  expect(setsNothing(text)).toBe(true);
  const { config, problems, origins } = readConfig("/config.toml", text.replace(/^# (?=\w+ = )/gm, ""), "/");
  expect(problems).toEqual([]);
  expect([...origins.keys()]).toEqual([...SETTINGS.keys()]);
  expect(config).toEqual({ ...defaultConfig(), theme: { preset: "terminal", ...themes.terminal.styles } });
  for (const schema of SETTINGS.values()) expect(text).toContain(`# ${getDescription(schema)}\n`);
});

test("the manual names every setting in its table's row", () => {
  const manual = read("docs/config.md");
  const listed = [...manual.matchAll(/^\| `\[([\w.]+)\]`(.*)/gm)].flatMap(([, table, row]) =>
    [...row.matchAll(/`(\w+)`/g)].map(([, key]) => `${table}.${key}`),
  );
  expect(listed.sort()).toEqual([...SETTINGS.keys()].sort());
  for (const name of [...IGNORED_KEYS, ...Object.keys(themes)]) expect(manual).toContain(`\`${name}\``);
});

test("the JSON Schema is current (scripts/config-schema.mjs rewrites it)", () => {
  expect(JSON.parse(read("config/config.schema.json"))).toEqual(
    JSON.parse(JSON.stringify(configJsonSchema())),
  );
});

test("presets are written in canonical form, which is all that drawing reads", () => {
  for (const { styles, palette } of Object.values(themes)) {
    const written = [...Object.values(styles), ...Object.values(palette).map((color) => `fg:${color}`)];
    expect(written.map(canonicalStyle)).toEqual(written);
  }
});
