import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseLine, quoteText } from "../../src/shells/language.ts";
import { hasUnprintable } from "../../src/shells/quoting.ts";
import { applyEdit } from "../../src/suggest/types.ts";
import { fuzz } from "../support/fuzz.ts";
import { scratch } from "../support/scratch.ts";
import { tab } from "./support.ts";

const PIECES = [
  ..." \t\n\r'\"\\`$!*?[]{}()<>|&;#~=%^,:-+@a1",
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
  "$(touch ran)",
  "`touch ran`",
  "a;touch ran",
  "!!",
  "!$",
  "*",
  "-rf",
  "=ls",
  "~",
  "%self",
  "{a,b}",
  "a\nb",
  'it\'s "x"',
];
const name = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 })
  .map((parts) => parts.join(""));

/** Interactive, so that history expansion is on, as it is at a prompt. */
const SHELLS = {
  zsh: {
    args: ["-f", "-i", "-o", "extendedglob", "-o", "magicequalsubst", "+Z"],
    quotes: ["", "'", '"', "$'"],
  },
  bash: { args: ["--norc", "--noediting", "-i"], quotes: ["", "'", '"', "$'"] },
  fish: { args: ["--no-config"], quotes: ["", "'", '"'] },
};

/** The arguments that each line's `show` was given, as bytes. */
function argumentsOf(home, shell, lines, cwd = home.home) {
  const output = `${home.root}/shown`;
  const show =
    shell === "fish"
      ? `function show; printf '%s\\0' $argv END >>${output}; end`
      : `show() { printf '%s\\0' "$@" END >>${output}; }`;
  const stdin = openSync(home.write("../lines", `${[show, ...lines].join("\n")}\n`), "r");
  home.run(shell, SHELLS[shell].args, { stdio: [stdin, "ignore", "ignore"], cwd, detached: true });
  closeSync(stdin);
  const shown = home.run("cat", [output], { encoding: "latin1", maxBuffer: 1 << 28 }).stdout;
  return shown
    .split("END\0")
    .slice(0, -1)
    .map((call) => call.split("\0").slice(0, -1));
}

const bytesOf = (text) => Buffer.from(text).toString("latin1");

describe.each(Object.keys(SHELLS))("%s", (shell) => {
  const { quotes } = SHELLS[shell];
  const names = [...KNOWN, ...fc.sample(name, fuzz())];
  const cases = names.flatMap((text) =>
    quotes.map((open) => ({ text, word: open + quoteText(text, open, shell) })),
  );

  test("reads a quoted name back as one argument", () => {
    const shown = argumentsOf(
      scratch(),
      shell,
      cases.map(({ word }) => `show ${word}`),
    );
    expect(cases.map(({ word }, at) => [word, shown[at]])).toEqual(
      cases.map(({ word, text }) => [word, [bytesOf(text)]]),
    );
  });

  test("our parser reads it back too, and it holds no control character", () => {
    for (const { text, word } of cases) {
      expect(parseLine(`show ${word}`, shell).cursor.word.text).toBe(text);
      expect(hasUnprintable(word)).toBe(false);
    }
  });

  test("an accepted file is one argument, and runs nothing", async () => {
    const shellTab = tab({ shell });
    const cwd = `${shellTab.home.home}/files`;
    mkdirSync(cwd);
    // Some file systems take the two spellings of an accent for one.
    const files = [...new Set(names.slice(0, 150).map((text) => text.normalize()))];
    for (const file of files) writeFileSync(`${cwd}/${file}`, "");
    shellTab.prompt({ cwd });
    const accepted = [];
    const starts = quotes.map((open) => [`show ${open}`, ""]);
    for (const [before, end] of shell === "fish" ? starts : [...starts, [": `show ", "`"]]) {
      const { items } = await shellTab.ask(before);
      expect(items.map((item) => item.names[0]).sort()).toEqual(files.toSorted());
      for (const {
        edit,
        names: [file],
      } of items) {
        accepted.push({
          line: applyEdit({ before, after: "" }, edit).before + end,
          file: file.replace(/^[-+]/, "./$&"),
        });
      }
    }
    const shown = argumentsOf(
      shellTab.home,
      shell,
      accepted.map(({ line }) => line),
      cwd,
    );
    expect(accepted.map(({ line }, at) => [line, shown[at]])).toEqual(
      accepted.map(({ line, file }) => [line, [bytesOf(file)]]),
    );
    expect(shellTab.home.run("test", ["-e", `${cwd}/ran`]).status).toBe(1);
  });

  test("a name that is not UTF-8 keeps its bytes", () => {
    expect(argumentsOf(scratch(), shell, [`show ${quoteText("caf\udce9", "", shell)}`])).toEqual([
      ["caf\xe9"],
    ]);
  });
});
