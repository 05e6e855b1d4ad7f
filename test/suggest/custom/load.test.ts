import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { findCustomSpecs } from "../../../src/specs/custom/index.ts";
import { scratch } from "../../support/scratch.ts";
import { sourceContext } from "../source-context.ts";

const SPECS = ".config/ghostline/specs";

function setUp(files = {}) {
  const home = scratch();
  const write = (name, text) => home.write(`${SPECS}/${name}`, text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  const find = (name = "tool", where = {}, overrides = {}) => {
    const { state, settings, isTrusted } = sourceContext(home, where, overrides);
    return findCustomSpecs(name, { env: state.env, cwd: state.cwd, settings, isTrusted }).then(
      ([top]) => top,
    );
  };
  return { home, write, find };
}

const JSON_SPEC = '{\n  "name": "tool",\n  "description": "Café"\n}\n';
const OBJECT = '{ name: "tool", description: "Café" }';

test.each([
  ["JSON", "tool.json", JSON_SPEC],
  ["comments and trailing commas", "tool.json", '// A\n{ "name": "tool", /* B */ "description": "Café", }'],
  ["a BOM and CRLF", "tool.json", `\ufeff${JSON_SPEC.replaceAll("\n", "\r\n")}`],
  ["UTF-16", "tool.json", Buffer.from(`\ufeff${JSON_SPEC}`, "utf16le")],
  ["big-endian UTF-16", "tool.json", Buffer.from(`\ufeff${JSON_SPEC}`, "utf16le").swap16()],
  ["a Western code page", "tool.json", Buffer.from(JSON_SPEC, "latin1")],
  ["no name", "tool.jsonc", '{ "description": "Café" }'],
  ["an ES module", "tool.js", `export default ${OBJECT}`],
  ["CommonJS", "tool.cjs", `module.exports = ${OBJECT}`],
  ["a first line for the kernel", "tool.mjs", `#!/usr/bin/env node\nexport default ${OBJECT}`],
  ["TypeScript", "tool.ts", `const spec: Fig.Spec = ${OBJECT};\r\nexport default spec;`],
  [
    "an enum and satisfies",
    "tool.ts",
    'enum N { T = "tool" }\nexport default { name: N.T, description: "Café" } satisfies Fig.Spec',
  ],
  ["a folder", "tool/index.ts", `export default ${OBJECT}`],
  ["a function", "tool.js", `export default async () => (${OBJECT})`],
])("reads %s", async (_, file, text) => {
  expect((await setUp({ [file]: text }).find()).spec).toEqual({ name: "tool", description: "Café" });
});

test("a spec imports Fig's generators, its neighbours and Node's modules, with nothing installed", async () => {
  const { find } = setUp({
    "tool.ts": `
      import { filepaths, valueList } from "@fig/autocomplete-generators";
      import { basename } from "node:path";
      import { shared } from "./other.js";
      import words from "./lib/words.json";
      export default {
        name: basename("/bin/tool"),
        options: [shared],
        args: [{ generators: valueList({ values: words }) }, { generators: filepaths }],
      };`,
    "other.ts": 'export const shared: Fig.Option = { name: "--shared" };',
    "lib/words.json": '["red", "green"]',
  });
  const { name, options, args } = (await find()).spec;
  expect([name, options]).toEqual(["tool", [{ name: "--shared" }]]);
  expect(await args[0].generators[0].custom(["tool", ""])).toMatchObject([
    { name: "red" },
    { name: "green" },
  ]);
  expect(args[1].generators).toMatchObject([{ custom: expect.any(Function) }]);
});

test("a versioned spec follows the installed version", async () => {
  const { find } = setUp({
    "tool/index.ts": `
      import { createVersionedSpec } from "@fig/autocomplete-helpers";
      export const getVersionCommand = async (execute) => (await execute({ command: "tool", args: [] })).stdout;
      export default createVersionedSpec("tool", ["1.0.0", "2.0.0"]);`,
    "tool/1.0.0.ts":
      'export const versions = {}; export default { name: "tool", options: [{ name: "--old" }] }',
    "tool/2.0.0.ts":
      'export const versions = {}; export default { name: "tool", options: [{ name: "--new" }] }',
  });
  const generated = await (await find()).spec.generateSpec([], async () => ({ stdout: "1.4.0" }));
  expect(generated.options).toEqual([{ name: "--old" }]);
});

test("a save is seen at once, also in an imported file and at the same size", async () => {
  const { write, find } = setUp({ "tool.js": 'import d from "./d.json"; export default { description: d }' });
  await expect(find()).rejects.toThrow('"./d.json" was not found');
  for (const text of ["one", "two", "six"]) {
    write("d.json", `"${text}"`);
    expect((await find()).spec.description).toBe(text);
  }
  expect(await find()).toBe(await find());
  rmSync(write("tool.js", ""));
  expect(await find()).toBeUndefined();
});

test("a trusted project comes first, then the config home, then paths.spec_dirs", async () => {
  const { home, write, find } = setUp();
  home.write(".config/ghostline/config.toml", '[paths]\nspec_dirs = ["~/more"]');
  const where = async (trusted) =>
    (await find("tool", { cwd: join(home.home, "shop/src") }, { isTrusted: () => trusted })).file;
  const extra = home.write("more/tool.json", JSON_SPEC);
  expect(await where(true)).toBe(extra);
  const own = write("tool.json", JSON_SPEC);
  const project = home.write("shop/.ghostline/specs/tool.json", JSON_SPEC);
  expect([await where(true), await where(false)]).toEqual([project, own]);
});

test("a linked spec finds its imports beside the real file", async () => {
  const { home, find } = setUp({ "other.json": "{}" });
  home.write("dotfiles/text.ts", 'export default "Linked"');
  const real = home.write(
    "dotfiles/tool.ts",
    'import description from "./text"; export default { description }',
  );
  symlinkSync(real, join(home.home, SPECS, "tool.ts"));
  expect((await find()).spec.description).toBe("Linked");
});

test("extend is reported, and loadSpec's names reach into folders", async () => {
  const { find } = setUp({ "git.json": '{ "extend": true }', "tool/deploy.json": '{ "name": "deploy" }' });
  expect((await find("git")).extend).toBe(true);
  expect(await find("tool/deploy")).toMatchObject({ extend: false, spec: { name: "deploy" } });
});

test("typed text is never a path", async () => {
  const { home, find } = setUp({ "tool/index.json": JSON_SPEC });
  const outside = home.write(".config/ghostline/outside.json", JSON_SPEC).replace(".json", "");
  for (const name of ["../outside", "tool/../../outside", outside, "", ".", "constructor"]) {
    expect(await find(name), name).toBeUndefined();
  }
});

test.each([
  ["bad JSON", "bad.json", '{\n"name": "a"\n"args": {}\n}', "bad.json:3: a comma is missing"],
  ["an empty file", "bad.json", "", "bad.json:1: is empty"],
  ["a list", "bad.json", "[]", "bad.json:1: holds no spec"],
  ["no export", "bad.ts", "const spec = {}", "bad.ts:1: holds no spec. End it with: export default spec"],
  ["bad syntax", "bad.ts", "\nconst a = {;", "bad.ts:2: Unexpected token"],
  ["a throw", "bad.js", '\n\nthrow new Error("no")', "bad.js:3: no"],
  ["a loop", "bad.js", "for (;;);", "bad.js: did not finish in 1 s"],
  ["an exit", "bad.js", "process.exit(0)", "may not call process.exit()"],
  ["a missing package", "bad.js", 'import a from "not-here"; a()', '"not-here" is not installed'],
  ["await at the top", "bad.js", "export default await 1", "await is not allowed outside a function"],
])("%s costs only that command, and the error names the file", async (_, file, text, message) => {
  const { find } = setUp({ [file]: text, "tool.json": JSON_SPEC });
  await expect(find("bad")).rejects.toThrow(message);
  expect((await find()).spec.name).toBe("tool");
});

test("what a spec logs goes nowhere", async () => {
  const log = vi.spyOn(console, "log");
  await setUp({ "tool.js": `console.log("hello"); export default ${OBJECT}` }).find();
  expect(log).not.toHaveBeenCalled();
});
