// What we write for a name, nushell and elvish must read back as that name.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseLine, replacePart } from "../../src/shells/language.ts";
import { hasUnprintable } from "../../src/shells/quoting.ts";
import { fuzz } from "../support/fuzz.ts";
import { scratch } from "../support/scratch.ts";
import { describeNewerShells } from "../support/shells.ts";

const PIECES = [
  ..." \t\n\r'\"\\`$!*?[]{}()<>|&;#~=%^,:-+@a1.",
  "\x1b[31m",
  "\x7f",
  "\u0085",
  "\u202e",
  "\u00a0",
  "資料",
  "😀",
  "e\u0301",
];
const KNOWN = [
  "(touch ran)",
  "$env.HOME",
  "a;touch ran",
  "o>",
  "...",
  "a...b",
  "=",
  "+=",
  "~",
  "*",
  "r#'a'#",
  'it\'s "x"',
  "1kb",
];
const NAMES = [
  ...KNOWN,
  ...fc.sample(
    fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 }).map((parts) => parts.join("")),
    fuzz(),
  ),
].filter((name) => name !== "." && name !== "..");

/** What was typed before the name, and what that stands for. */
const STARTS = {
  nu: [
    ["", ""],
    ["'", ""],
    ['"', ""],
    ["`", ""],
    ["d/", "d/"],
    ["`a b/`", "a b/"],
    ['"a b/', "a b/"],
    ["--to=", "--to="],
    ["~/", "HOME/"],
    ["`~/a b/`", "HOME/a b/"],
  ],
  elvish: [
    ["", ""],
    ["'", ""],
    ['"', ""],
    ["d/", "d/"],
    ["'a b/'", "a b/"],
    ['"a b/', "a b/"],
    ["--to=", "--to="],
    ["~/", "HOME/"],
  ],
};

function accepted(typed: string, name: string, shell) {
  const { word } = parseLine(typed, shell).cursor;
  const { start, text } = replacePart(word, word.text.length, name, shell);
  return typed.slice(0, start) + text;
}

function runLines(home, shell, lines: string[]) {
  const flags = shell === "nu" ? ["--no-config-file"] : [];
  const { stdout, stderr } = home.run(shell, [...flags, home.write("../script", lines.join("\n"))]);
  expect(stderr).toBe("");
  return stdout;
}

describeNewerShells((shell) => {
  test("a program gets an accepted name as one argument, whatever was typed before it", () => {
    const home = scratch();
    home.stub("reveal", `printf '%s\\0' "$@" >>"${home.root}/shown"`);
    const cases = STARTS[shell].map(([start, meaning]) =>
      NAMES.map((name) => ({
        word: accepted(`reveal ${start}`, name, shell).slice("reveal ".length),
        wanted: meaning.replace("HOME", home.home) + name,
      })),
    );
    runLines(
      home,
      shell,
      cases.map((group) => `reveal ${group.map(({ word }) => word).join(" ")}`),
    );
    const shown = readFileSync(join(home.root, "shown"), "utf8").split("\0");
    const wrong = cases
      .flat()
      .map((entry, at) => ({ ...entry, got: shown[at] }))
      .filter(({ wanted, got }) => wanted !== got);
    expect(wrong.slice(0, 10)).toEqual([]);
    expect(cases.flat().filter(({ word }) => hasUnprintable(word))).toEqual([]);
  });

  test("our parser reads it back too", () => {
    for (const [start, meaning] of STARTS[shell].filter(([start]) => !start.includes("~"))) {
      for (const name of NAMES) {
        const line = accepted(`reveal ${start}`, name, shell);
        expect(parseLine(line, shell).cursor, line).toMatchObject({
          words: [{ text: "reveal" }],
          word: { text: meaning + name },
        });
      }
    }
  });

  test("the shell's own command opens the file of that name in a folder", () => {
    const home = scratch();
    mkdirSync(join(home.home, "a b"));
    // Some file systems take the two spellings of an accent for one.
    const names = [...new Set(NAMES.slice(0, 150).map((name) => name.normalize()))].filter(
      // nushell's own commands take control characters out of a path, however it is written.
      (name) => shell !== "nu" || !/[\x00-\x1f\x7f-\x9f]|^\.+$/.test(name),
    );
    for (const [at, name] of names.entries()) writeFileSync(join(home.home, "a b", name), `${at} `);
    const [start, end] =
      shell === "nu" ? ["open --raw `a b/`", " | print --no-newline"] : ["print (slurp <'a b/'", ")"];
    const printed = runLines(
      home,
      shell,
      names.map((name) => accepted(start, name, shell) + end),
    );
    expect(printed).toBe(names.map((_, at) => `${at} `).join(""));
  });
});
