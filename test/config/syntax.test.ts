import { expect, test } from "vitest";
import { canonicalKeys } from "../../src/config/keys.ts";
import { canonicalPreset, canonicalStyle } from "../../src/config/style.ts";

test.each([
  ["Shift + Control + X", ["ctrl+shift+x"]],
  ["cmd+opt+ArrowUp", ["alt+super+up"]],
  [
    ["up", "arrow_up", "Page Down"],
    ["up", "pagedown"],
  ],
  ["command+option+F12", ["alt+super+f12"]],
  ["alt++", ["alt++"]],
  ["alt+_", ["alt+_"]],
  ["None", []],
])("the key %j", (written, keys) => {
  expect(canonicalKeys(written)).toEqual(keys);
});

test.each([
  ["ctrl-n", 'did you mean "ctrl+n"?'],
  ["ctlr+n", 'did you mean "ctrl"?'],
  ["escpae", 'did you mean "escape"?'],
  ["ctrl+", "is not a key"],
  ["", "is not a key"],
  ["f13", "is not a key"],
  ["ctrl+i", 'from "tab"'],
  ["alt+ctrl+[", 'from "alt+escape"'],
  ["ctrl+_", 'from "ctrl+/"'],
])("%j is refused", (written, message) => {
  expect(() => canonicalKeys(written)).toThrow(message);
});

test.each([
  ["255", "255"],
  ["#F80", "#ff8800"],
  ["#12aBef", "#12abef"],
  ["rgb:f/80/1234", "#ff8012"],
  ["rgbi:1/0.5/0", "#ff8000"],
  ["DarkSlateBlue", "#483d8b"],
  ["green", "#00ff00"],
  ["gray", "#bebebe"],
  ["grey50", "#7f7f7f"],
  ["gray100", "#ffffff"],
  ["SteelBlue3", "#4f94cd"],
  ["LightGoldenrod", "#eedd82"],
  ["WebGreen", "#008000"],
])("the colour %s", (written, color) => {
  expect(canonicalStyle(` Bold  fg:${written} bg:${written}`)).toBe(`bold fg:${color} bg:${color}`);
});

test.each([
  "256",
  "-1",
  "#12",
  "rgb:1/2",
  "rgb:12345/0/0",
  "rgbi:2/0/0",
  "rgbi://",
  "red5",
  "gray101",
  "constructor",
  "",
])("%j is no colour", (written) => {
  expect(() => canonicalStyle(`fg:${written}`)).toThrow("is not a colour");
});

test("a pair of presets may come in either order", () => {
  expect(canonicalPreset("Light: light, dark: Catppuccin")).toBe("dark:catppuccin,light:light");
});
