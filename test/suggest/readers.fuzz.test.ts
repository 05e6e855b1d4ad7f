import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInThisContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkSpecFile } from "../../src/cli/spec/checker/index.ts";
import { loadSpecFile } from "../../src/specs/custom/load/index.ts";
import { SpecError } from "../../src/specs/custom/problem.ts";
import { SourceFiles } from "../../src/specs/custom/source-files.ts";
import { parseHelp } from "../../src/specs/help/index.ts";
import { readSpec } from "../../src/specs/man/index.ts";
import { fuzz } from "../support/fuzz.ts";
import { ROOT, scratch } from "../support/scratch.ts";

const runs = fuzz();
// Not a measure of speed: it only ends a runaway, which a test's own timeout cannot interrupt.
const RUNAWAY_MS = Number(process.env.FUZZ_RUNAWAY_MS ?? 20_000);

function bounded(read) {
  globalThis.fuzzedRead = read;
  return runInThisContext("fuzzedRead()", { timeout: RUNAWAY_MS });
}

function samples(kind) {
  const folder = join(ROOT, "test/samples", kind);
  return readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
}

/** A sample with parts cut out and pieces put in, some of them thousands of times over. */
function damaged(kind, pieces) {
  const piece = fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 9 }, fc.string({ unit: "binary" }));
  const edit = fc.record({
    at: fc.nat(),
    cut: fc.constantFrom(0, 0, 1, 30),
    text: fc.array(piece, { maxLength: 4 }).map((parts) => parts.join("")),
    times: fc.constantFrom(1, 1, 1, 1, 2, 60, 5000),
  });
  return fc.tuple(fc.constantFrom(...samples(kind)), fc.array(edit, { maxLength: 8 }));
}

const apply = ([sample, edits]) =>
  edits.reduce((text, { at, cut, text: piece, times }) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + piece.repeat(times) + text.slice(start + cut);
  }, sample);

function expectSoundOptions(options) {
  const names = options.flatMap(({ name }) => name);
  expect(names.filter((name) => !/^--?[\w?#@][\w+.?#@-]*$/.test(name))).toEqual([]);
  expect(new Set(names).size).toBe(names.length);
  const shown = options.flatMap(({ description, args }) => [description ?? "", args?.name ?? ""]);
  expect(shown.filter((text) => /[\p{Cc}\ue000\ue001]/u.test(text) || text.length > 400)).toEqual([]);
}

const MARKS = [
  ..."-=,.:|[]<>{}()\"' \t\n\r\b\x1b",
  "--",
  "  ",
  "...",
  "-a",
  "--long",
  "WORD",
  "word",
  "\n\n",
];

test("any man page gives sound options", () => {
  const macros =
    "TP TQ IP PP RS RE SH SS B I BR nf fi TS TE Bl El It Xo Xc Fl Ar Op Oo Sm Ns de am ds ig if ie el . X".split(
      " ",
    );
  const escapes =
    String.raw`\ \fI \fB \- \c \* \*X \( \[ \{ \} \" \$1 \$* \s \h' \N'27' \[u001B] \[uD800]`.split(" ");
  const loops = [
    "\n.de X\n.X \\\\$*\\\\$*\n.X\n..\n.X a\n",
    "\n.ds X \\*X\\*Xa\n",
    "\n.SH OPTIONS\n",
    "\n.TP\n-b\n",
  ];
  const pieces = [
    ...MARKS,
    ...macros.flatMap((macro) => [`\n.${macro} `, ` ${macro} `]),
    ...escapes,
    ...loops,
  ];
  fc.assert(
    fc.property(damaged("man", pieces), (page) => {
      const { options, subcommands } = bounded(() => readSpec(apply(page), "orchard"));
      for (const list of [options, ...subcommands.map((command) => command.options)])
        expectSoundOptions(list);
      expect(subcommands.filter(({ name }) => !/^[a-z][\w-]+$/.test(name))).toEqual([]);
    }),
    runs,
  );
});

test("any help text gives sound options, and subcommands that are safe to run", () => {
  const headings = ["Usage: ", "Commands:\n", "Options:\n", "Arguments:\n", "Possible values:\n"];
  const pieces = [
    ...MARKS,
    ...headings.map((text) => `\n${text}`),
    "\n  ",
    "\n  a",
    "\n  -b  ",
    "[choices: ",
    "{a,b}",
    "│",
    "─",
  ];
  fc.assert(
    fc.property(damaged("help", pieces), (text) => {
      const { options, subcommands } = bounded(() => parseHelp(apply(text), ["tool"]));
      expectSoundOptions(options);
      expect(subcommands.flatMap(({ name }) => name).filter((name) => !/^\w[\w.:-]*$/.test(name))).toEqual(
        [],
      );
    }),
    runs,
  );
});

const FIELDS =
  `name args options subcommands generators loadSpec script script_template transforms type template
  cache ttl_seconds pattern n suggestions extend toString __proto__`.split(/\s+/);
const { tree } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 6 },
    fc.constantFrom(
      null,
      true,
      -1,
      1e99,
      "",
      "a",
      "(",
      "regex_extract",
      "take",
      "git_tags",
      "{current_token}",
    ),
    fc.array(tie("value"), { maxLength: 3 }),
    tie("tree"),
  ),
  tree: fc.dictionary(fc.constantFrom(...FIELDS), tie("value"), { maxKeys: 4 }),
}));

test("any JSON spec loads or names its file, and one that passes the check loads", async () => {
  const home = scratch();
  const texts = fc.oneof(
    tree.map((spec) => JSON.stringify(spec, null, 1)),
    fc
      .tuple(tree, tree)
      .map(([generators, step]) =>
        JSON.stringify({ args: { generators: { script: ["a"], transforms: [step], ...generators } } }),
      ),
    damaged("specs", [...MARKS, "//", "/*", "\\", '{"subcommands":[', "null", "\ufeff"]).map(apply),
  );
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const file = home.write("tool.json", text);
      const problems = [];
      await checkSpecFile(file, { problem: (problem) => problems.push(problem), entering() {} });
      // A problem with no line is a fault of the checker that it passed on.
      expect(problems.filter((problem) => problem.file !== file || !problem.line)).toEqual([]);
      await loadSpecFile(file, new SourceFiles()).catch((error) => {
        expect(error).toBeInstanceOf(SpecError);
        expect(problems.some(({ warning }) => !warning)).toBe(true);
      });
    }),
    runs,
  );
});
