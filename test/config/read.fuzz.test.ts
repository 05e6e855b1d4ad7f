import fc from "fast-check";
import { expect, test } from "vitest";
import { printConfig } from "../../src/config/print.ts";
import { readConfig } from "../../src/config/read.ts";
import { SETTINGS } from "../../src/config/schema.ts";
import { fuzz } from "../support/fuzz.ts";

const runs = fuzz();

const value = fc.constantFrom(
  ...[
    "true",
    "15",
    "90",
    "1e99",
    "nan",
    "99999999999999999999",
    '"tab"',
    '"enter"',
    '"none"',
    '"fg:red"',
    '["\\u007f"]',
  ],
  ...["[]", "{}", "[[1]]", "{ a = 1 }", "07:32:00", '"""a\nb"""'],
);
const assignment = fc
  .tuple(fc.constantFrom(...SETTINGS.keys()), value)
  .map((pair) => `${pair.join(" = ")}\n`);
const noise = fc.constantFrom(..."[]{}\"'#=,.\\\n\r\0 ", '"""', "[popup]", "[[theme]]", "\ufeff");
const file = fc.array(fc.oneof({ arbitrary: assignment, weight: 3 }, noise), { maxLength: 40, size: "max" });

test("any text gives settings, and printed they read back the same with no mistake", () => {
  fc.assert(
    fc.property(file, (parts) => {
      const { config } = readConfig("/config.toml", parts.join(""), "/");
      const again = readConfig("/config.toml", printConfig(config), "/");
      expect([again.problems, again.config]).toEqual([[], config]);
    }),
    runs,
  );
});
