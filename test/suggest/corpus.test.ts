import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { asArray } from "../../src/base/collections.ts";
import { builtInSpec } from "../../src/specs/corpus/builtin.ts";
import { builtInSpecs, isBuiltIn } from "../../src/specs/corpus/catalog.ts";
import { matches } from "../../src/specs/corpus/corrections.ts";
import { packedNames, readPacked } from "../../src/specs/corpus/pack.ts";
import { isBuiltInGenerator } from "../../src/specs/generator-names.ts";
import { namesOf } from "../../src/specs/walk/merge.ts";
import {
  generatedList,
  optionList,
  subcommandList,
  suggestionList,
} from "../../src/suggest/sources/spec/candidates.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { tab } from "./support.ts";

/** The name of every packed spec, those that others load included. */
const allNames = new Set(
  [...packedNames("fig"), ...packedNames("ghostline")]
    .filter((name) => !/\/\d[\d.]*$/.test(name))
    .map((name) => name.replace(/\/index$/, "")),
);

/** Every subcommand, option and argument of a spec, with the words that lead to it. */
function* partsOf(node, words) {
  yield { part: node, words };
  for (const part of asArray(node.args)) yield { part, words };
  for (const option of asArray(node.options)) {
    const withOption = [...words, namesOf(option)[0]];
    yield { part: option, words: withOption };
    for (const part of asArray(option.args)) yield { part, words: withOption };
  }
  for (const child of asArray(node.subcommands)) yield* partsOf(child, [...words, namesOf(child)[0]]);
}

/** A typed word, and what every program prints. */
const TRIALS = [
  ["", ""],
  ["a", "one two\nthree"],
  ["a/b", "[{}]"],
];

/** Calls one piece of a spec's own code as the engine would. The built-in generators have their own tests. */
async function call({ generator, generateSpec }, tokens, stdout, state) {
  const execute = async () => ({ stdout, stderr: "", status: 0 });
  const context = {
    currentWorkingDirectory: state.cwd,
    environmentVariables: state.env,
    searchTerm: tokens.at(-1),
  };
  if (generateSpec) return generateSpec(tokens, execute);
  const { script, postProcess, custom } = generator;
  if (typeof script === "function") script(tokens);
  return script ? postProcess?.(stdout, tokens) : custom?.(tokens, execute, context);
}

test("every spec loads, every node lists, and the generators that throw are counted", async () => {
  const home = scratch();
  const state = { cwd: home.home, env: { ...home.env, TOKEN: "hunter2" }, variables: [] };
  const printed = ["log", "error", "warn", "info", "debug"].map((level) => vi.spyOn(console, level));
  const counts = { functions: 0, throwSometimes: 0, throwAlways: 0 };
  const missing = [];
  for (const name of allNames) {
    const called = new Set();
    for (const { part, words } of partsOf(builtInSpec(name, { platform: "linux" }), [name])) {
      if (part.subcommands) subcommandList(part.subcommands);
      if (part.options) optionList(part.options, "=");
      if (part.suggestions) suggestionList(part.suggestions);
      if (typeof part.loadSpec === "string" && !isBuiltIn(part.loadSpec)) missing.push(part.loadSpec);
      const generators = asArray(part.generators).filter((generator) => generator && !called.has(generator));
      for (const generator of generators) {
        called.add(generator);
        if (generator.builtin && !isBuiltInGenerator(generator.builtin)) missing.push(generator.builtin);
      }
      const pieces = generators
        .filter(({ script, custom, postProcess }) =>
          [script, custom, postProcess].some((code) => typeof code === "function"),
        )
        .map((generator) => ({ generator }));
      if (part.generateSpec) pieces.push({ generateSpec: part.generateSpec });
      counts.functions += pieces.length;
      for (const piece of pieces) {
        let throws = 0;
        for (const [typed, stdout] of TRIALS) {
          // In the engine too, a throw only costs that generator's rows.
          const result = await call(piece, [...words, typed], stdout, state).catch(() => void throws++);
          expect(generatedList(result).keys.join(), words.join(" ")).not.toContain("hunter2");
        }
        if (throws > 0) counts.throwSometimes++;
        if (throws === TRIALS.length) counts.throwAlways++;
      }
    }
  }
  expect(missing).toEqual([]);
  for (const spy of printed) expect(spy).not.toHaveBeenCalled();
  const published = readFileSync(`${ROOT}/docs/spec-internals.md`, "utf8").replace(/ +/g, " ");
  const row = `| ${Object.values(counts)
    .map((count) => count.toLocaleString("en-US"))
    .join(" | ")} |`;
  expect(published.split("\n").filter((line) => /^(\| [\d,]+ ){3}/.test(line))).toEqual([row]);
});

test("the engine answers for every command, with no program to run", async () => {
  const shell = tab();
  // With an empty PATH, no generator reaches a real program.
  shell.home.write("empty/.keep");
  shell.prompt({ env: { HOME: shell.home.home, PATH: `${shell.home.home}/empty` } });
  let answered = 0;
  for (const { name } of builtInSpecs()) {
    const results = [await shell.ask(`${name} `), await shell.ask(`${name} -`)];
    if (results.some(({ items, argument }) => items.length > 0 || argument)) answered++;
  }
  expect(shell.logs).toEqual([]);
  expect(answered / builtInSpecs().length).toBeGreaterThan(0.97);
});

test("every correction has something to correct", () => {
  const corrected = packedNames("corrections").filter((name) => !name.startsWith("_"));
  expect(corrected.filter((name) => !packedNames("fig").includes(name))).toEqual([]);
  const unused = new Set(readPacked("corrections", "_generators").default);
  for (const name of packedNames("fig").filter((file) => !file.includes("/"))) {
    for (const { part } of partsOf(readPacked("fig", name).default, [name])) {
      for (const generator of asArray(part.generators).filter(Boolean)) {
        for (const replacement of unused) if (matches(replacement, generator)) unused.delete(replacement);
      }
    }
  }
  expect([...unused]).toEqual([]);
});

test("no option's name holds a placeholder or a typeset dash", () => {
  const misspelt = [...allNames].flatMap((name) =>
    [...partsOf(builtInSpec(name), [name])]
      .flatMap(({ part }) => asArray(part.options).flatMap(namesOf))
      .filter((option) => /^–|^--[\w-]+=([A-Z]|\.\.\.)/.test(option)),
  );
  expect(misspelt).toEqual([]);
});
