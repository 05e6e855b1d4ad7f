import fc from "fast-check";
import { expect, test } from "vitest";
import { parseLine } from "../../src/shells/language.ts";
import { SHELL_NAMES } from "../../src/shells/name.ts";
import { CursorReader } from "../../src/suggest/locate/cursor.ts";
import { fuzz } from "../support/fuzz.ts";

const PIECES = [..."ab2 -./_=$'\"\\`(){}[]|;&<>#^~*\n", "if ", "e>", "...", "r#'", "$(", "  ", "ab", "ab"];

test.each(SHELL_NAMES)("key by key, the cursor is the one that a whole parse finds in %s", (shell) => {
  const check = (pieces) => {
    const reader = new CursorReader(shell);
    let before = "";
    for (const key of pieces.join("")) {
      before += key;
      expect(reader.read({ before, after: "" }), JSON.stringify(before)).toEqual(
        parseLine(before, shell).cursor,
      );
    }
  };
  fc.assert(fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }), check), fuzz());
});
