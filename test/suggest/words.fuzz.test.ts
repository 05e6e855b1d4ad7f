import fc from "fast-check";
import { expect, test } from "vitest";
import { parseHistory } from "../../src/shells/history-formats.ts";
import { parseLine } from "../../src/shells/language.ts";
import { SHELL_NAMES } from "../../src/shells/name.ts";
import { fuzz } from "../support/fuzz.ts";
import { tab } from "./support.ts";

const shell = fc.constantFrom(...SHELL_NAMES);
const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((parts) => parts.join(""));

const SYNTAX = [
  ..." \n'\"\\`$(){}<>|&;#~=*-/a2[]^,",
  "$(",
  "${",
  "$'",
  "r#'",
  "$env.",
  "$E:",
  "e:",
  "o>",
  "<<",
  "<(",
  "\\x",
  "\\u",
  "\0",
  "😀",
  "\ud800",
];
const WORDS = [
  "git ",
  "sudo ",
  "tar ",
  "cd ",
  "checkout ",
  "-x",
  "--",
  "--color=",
  "constructor ",
  "__proto__ ",
  " ",
  "$HOME",
];

test("any text parses, and the word at the cursor maps back into the line", () => {
  fc.assert(
    fc.property(textOf(SYNTAX, 30), shell, (line, name) => {
      const word = parseLine(line, name).cursor?.word;
      if (!word) return;
      const offsets = word.origins.map(({ offset }) => offset);
      expect(offsets).toHaveLength(word.text.length + 1);
      expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
      expect(offsets[0]).toBeGreaterThanOrEqual(word.start);
      expect(offsets.at(-1)).toBeLessThanOrEqual(line.length);
    }),
    fuzz(3000),
  );
});

test("the engine answers any line without a fault, and its edits lie inside the line", async () => {
  const shellTab = tab();
  shellTab.home.write("a file");
  await fc.assert(
    fc.asyncProperty(textOf([...SYNTAX, ...WORDS, ...WORDS], 8), shell, async (line, name) => {
      shellTab.prompt({ shell: name });
      const { items, anchor } = await shellTab.ask(line);
      expect(shellTab.logs).toEqual([]);
      expect(anchor).toBeLessThanOrEqual(line.length);
      expect(items.filter(({ edit }) => edit.start > line.length || /\p{Cc}/u.test(edit.text))).toEqual([]);
    }),
    fuzz(),
  );
});

test("any bytes read as history give whole, public entries", () => {
  const pieces = [
    "\n",
    "\r",
    "\\",
    " ",
    "a",
    "\0",
    "\x83",
    "\xff",
    ": 1:0;",
    "#1700000000\n",
    "- cmd: ",
    "done",
  ];
  fc.assert(
    fc.property(textOf(pieces, 40), shell, (text, name) => {
      for (const entry of parseHistory(Buffer.from(text, "latin1"), name))
        expect(entry).toMatch(/^[^\s\0][^\0]*$/);
    }),
    fuzz(),
  );
});

test.each([...SYNTAX, "a=(", "<<a\n", "a ", "#1700000000\n"])("a long run of %j ends", (piece) => {
  for (const name of ["zsh", "bash", "fish"]) {
    expect(parseLine(piece.repeat(30_000), name).commands.length).toBeLessThanOrEqual(30_000);
    expect(parseHistory(Buffer.from(piece.repeat(300_000)), name).length).toBeLessThanOrEqual(300_000);
  }
});
