// Every command that a built-in spec can run has a place in src/machine/policy/programs.json.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { asArray } from "../../src/base/collections.ts";
import { judge } from "../../src/machine/policy/judge.ts";
import { allEntries, matchesAny } from "../../src/machine/policy/table.ts";
import { builtInSpec, versionProbe } from "../../src/specs/corpus/builtin.ts";
import { packedNames } from "../../src/specs/corpus/pack.ts";
import { namesOf } from "../../src/specs/walk/merge.ts";
import { ROOT } from "../support/scratch.ts";

const PLACE = { cwd: "/project", env: { HOME: "/home/me", PATH: "/usr/bin:/bin" } };
const HAS_CODE = /\b(script|custom|generateSpec|getVersionCommand)\b ?[:(]|command:/;
/** A typed word, and what every program prints. */
const TRIALS = [
  ["", ""],
  ["typed", "out"],
  ["ty/ped", "[{}]"],
  ["ty@ped", "{}"],
];

const sources = new Map(
  packedNames("fig")
    .map((name) => [
      name,
      readFileSync(`${ROOT}/node_modules/@withfig/autocomplete/build/${name}.js`, "utf8"),
    ])
    .filter(([, source]) => HAS_CODE.test(source)),
);

function* partsOf(node, words) {
  yield { part: node, words };
  for (const part of asArray(node.args)) yield { part, words };
  for (const option of asArray(node.options))
    for (const part of asArray(option.args)) yield { part, words: [...words, namesOf(option)[0]] };
  for (const child of asArray(node.subcommands)) yield* partsOf(child, [...words, namesOf(child)[0]]);
}

/** Each piece of a spec that can ask for a command, as a function of the typed word and `executeCommand`. */
function* piecesOf(name) {
  if (versionProbe(name)) yield (_, execute) => versionProbe(name)(execute);
  const seen = new Set();
  for (const { part, words } of partsOf(builtInSpec(name, { platform: "darwin" }), [name])) {
    if (part.generateSpec) yield (typed, execute) => part.generateSpec([...words, typed], execute);
    yield* [part.loadSpec, part.parserDirectives?.alias].filter((code) => typeof code === "function");
    for (const generator of asArray(part.generators)) {
      if (!generator || seen.has(generator)) continue;
      seen.add(generator);
      const { script, custom } = generator;
      yield (searchTerm, execute) => {
        const tokens = [...words, searchTerm];
        if (script) return execute(typeof script === "function" ? script(tokens) : script);
        const context = { currentWorkingDirectory: PLACE.cwd, environmentVariables: PLACE.env, searchTerm };
        return custom?.(tokens, execute, context);
      };
    }
  }
}

test("every command that a generator asks for is sorted", async () => {
  const names = [...sources.keys(), ...packedNames("ghostline"), ...packedNames("corrections")]
    .map((name) => name.replace(/\/(index|\d[\d.]*)$/, ""))
    .filter((name) => !name.startsWith("_"));
  const commands = new Map();
  for (const name of new Set(names)) {
    for (const piece of piecesOf(name)) {
      for (const [typed, stdout] of TRIALS) {
        const execute = async (input) => {
          const argv = Array.isArray(input)
            ? input
            : input?.command && [input.command, ...(input.args ?? [])];
          if (argv?.length > 0) commands.set(`${name}: ${argv.join(" ")}`, argv.map(String));
          return { stdout, stderr: "", status: 0 };
        };
        // A piece may throw on made-up output, after it has asked for its command.
        await Promise.allSettled([(async () => piece(typed, execute))()]);
      }
    }
  }
  expect(commands.size).toBeGreaterThan(500);
  const unsorted = [...commands].filter(([, argv]) => {
    const { sorts } = judge(argv, PLACE);
    return sorts.has("unknown") && !sorts.has("project");
  });
  expect(unsorted.map(([text]) => text)).toEqual([]);
});

test("so is every program that the corpus names, even on a path that the trials miss", () => {
  const listed = allEntries()
    .slice(0, -1)
    .flatMap(([names]) => names);
  const programs = [...sources.values()].flatMap((source) =>
    Array.from(
      source.matchAll(/(?:\bcommand:"([\w.-]+)",args|\bscript:\["([\w.-]+)")/g),
      ([, a, b]) => a ?? b,
    ),
  );
  expect(programs.length).toBeGreaterThan(500);
  expect([...new Set(programs)].filter((program) => !matchesAny(program, listed))).toEqual([]);
});

test("no program has two entries", () => {
  const entries = allEntries().slice(0, -1);
  const names = entries.flatMap(([listed]) => listed);
  expect(names.filter((name) => entries.filter(([listed]) => matchesAny(name, listed)).length > 1)).toEqual(
    [],
  );
});
