import { expect, test } from "vitest";
import { Screen } from "../../src/parser/screen.ts";
import { displayWidth } from "../../src/parser/width.ts";

test.each([
  ["a letter", "é", 1],
  ["a decomposed letter", "e\u0301", 1],
  ["a CJK character", "資", 2],
  ["a decomposed kana", "か\u3099", 2],
  ["a decomposed Hangul syllable", "\u1112\u1161\u11ab", 2],
  ["an emoji of Unicode 6", "😀", 2],
  ["an emoji of Unicode 14", "🫠", 2],
  ["an emoji of Unicode 15", "🩷", 2],
  ["a combining mark of Unicode 14", "a\u1ac1", 1],
])("the model of the screen and the popup agree on %s", (_, text, cells) => {
  const screen = new Screen(80, 24);
  screen.write("$ ");
  screen.markInputStart();
  screen.write(`cat ${text}`);
  expect([displayWidth(text), screen.cursorColumn - "$ cat ".length]).toEqual([cells, cells]);
  expect(screen.readBeforeCursor()).toBe(`cat ${text}`);
  // As bash answers Backspace.
  screen.write(`${"\b".repeat(cells)}\x1b[Knot`);
  expect(screen.readBeforeCursor()).toBe("cat not");
});
