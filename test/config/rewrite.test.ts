import { parseTOML } from "toml-eslint-parser";
import { expect, test } from "vitest";
import { rewriteSetting } from "../../src/config/rewrite.ts";

test.each([
  ["[popup]\nborders   = true # mine\n", "[popup]\nborders   = false # mine\n"],
  [
    "[popup]\r\n# borders = true\r\n\r\n[theme]\r\n",
    "[popup]\r\n# borders = true\r\nborders = false\r\n\r\n[theme]\r\n",
  ],
  [
    "[popup] # a\nspinner = true # b\n\n# c\n[theme]",
    "[popup] # a\nspinner = true # b\nborders = false\n\n# c\n[theme]",
  ],
  ["# only", "# only\n\n[popup]\nborders = false\n"],
  ["popup.spinner = true\n[theme]\n", "popup.spinner = true\npopup.borders = false\n[theme]\n"],
  ["popup = { spinner = true } # a", "popup = { spinner = true, borders = false } # a"],
  ["popup = {}", "popup = { borders = false }"],
  ["[popup]\nborders = [ # a\n 1, # b\n] # c", "[popup]\n# a\n# b\nborders = false # c"],
  ["[popup]\nborders = No # a\n", "[popup]\n# borders = No # a\nborders = false\n"],
])("sets a value in %j", (before, after) => {
  expect(rewriteSetting(before, "popup.borders", "false")).toBe(after);
  parseTOML(after);
});

test.each([
  ["[popup]\r\nborders = true\r\nspinner = true\r\n", "[popup]\r\nspinner = true\r\n"],
  ["[popup]\nborders = true # why\n", "[popup]\n# why\n"],
  ["popup = { borders = true, spinner = true }", "popup = { spinner = true }"],
  ["popup = { spinner = true, borders = true }", "popup = { spinner = true }"],
  ["[theme]\n", "[theme]\n"],
])("takes a setting out of %j", (before, after) => {
  expect(rewriteSetting(before, "popup.borders", undefined)).toBe(after);
});
