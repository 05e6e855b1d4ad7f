import { expect, test } from "vitest";
import { toFigSpec } from "../../../src/specs/custom/load/dialect.ts";

const convert = (generator) => toFigSpec({ args: { generators: [generator] } }).args.generators;

function results(transforms, output) {
  const [{ postProcess }] = convert({ script: ["list"], transforms });
  return postProcess(output).map(({ name, description }) => (description ? `${name}: ${description}` : name));
}

test.each([
  [undefined, " a \n\nb", ["a", "b"]],
  [["split_lines", "skip_first", "trim", "filter_empty", "dedup"], "NAME\n a\n \na\nb", ["a", "b"]],
  [
    [
      { type: "split_on", delimiter: "," },
      { type: "skip", n: 1 },
      { type: "take", n: 2 },
    ],
    "a,b,c,d",
    ["b", "c"],
  ],
  [[{ type: "error_guard", starts_with: "fatal" }, "split_lines"], "fatal: no\nb", []],
  [[{ type: "error_guard", contains: "denied" }, "split_lines"], "a\naccess denied", []],
  [[{ type: "error_guard", starts_with: "fatal", contains: "denied" }, "split_lines"], "a\nb", ["a", "b"]],
  [
    ["split_lines", { type: "regex_extract", pattern: "(?i)^(?P<n>[a-z]+)=(.*)", name: 1, description: 2 }],
    "A=one\n#",
    ["A: one"],
  ],
  [
    ["split_lines", { type: "json_extract", name: "meta.name", description: "size" }],
    '{"meta":{"name":"a"},"size":3}\noops',
    ["a: 3"],
  ],
  [
    [{ type: "json_extract_array", path: "data.items", item_name: "id", item_description: "text" }],
    '{"data":\n{"items":[{"id":"a","text":"A"},{}]}}',
    ["a: A"],
  ],
  [
    [{ type: "json_extract_array", path: "tags", split_on: ":", split_index: 1 }],
    '{"tags":["x:a","y:b"]}',
    ["a", "b"],
  ],
  [
    ["split_lines", { type: "column_extract", column: 1, description_column: 0 }],
    "  12  a\n34\tb\nshort",
    ["a: 12", "b: 34"],
  ],
  [["split_lines", { type: "suffix", value: "=" }], "a\n\nb", ["a=", "b="]],
])("transforms %j", (transforms, output, names) => {
  expect(results(transforms, output)).toEqual(names);
});

test("a built-in source, a template and a cache become Fig's", () => {
  expect(convert({ type: "git_branches" })).toEqual([{ builtin: "git_branches" }]);
  expect(convert({ template: "folders" })).toEqual([{ template: "folders" }]);
  expect(convert({ script: ["a"], cache: { ttl_seconds: 30, cache_by_directory: true } })[0].cache).toEqual({
    strategy: "max-age",
    ttl: 30_000,
    cacheByDirectory: true,
  });
});

test("the typed word fills a template as text, and never as an option", () => {
  const [{ script }] = convert({
    script_template: ["find-it", "{current_token}", "--like={current_token}*"],
  });
  expect(script(["tool", "$& $(x)"])).toEqual(["find-it", "$& $(x)", "--like=$& $(x)*"]);
  expect(script(["tool", "--name=a"])).toEqual(["find-it", "a", "--like=a*"]);
  expect(script(["tool", "--delete"])).toBeUndefined();
});

test("the word before fills a template too", () => {
  const [{ script }] = convert({
    script_template: ["list", "{prev_token}", "in={prev_token}/{current_token}"],
  });
  expect(script(["tool", "eu", "a"])).toEqual(["list", "eu", "in=eu/a"]);
  expect(script(["tool", "{current_token}", "a"])).toEqual([
    "list",
    "{current_token}",
    "in={current_token}/a",
  ]);
  expect(script(["tool", "a"])).toEqual(["list", "", "in=/a"]);
  expect(script(["tool", "--delete", "a"])).toBeUndefined();
});

test.each([
  ["the word before in a shell's code", { script_template: ["sh", "-c", "echo {prev_token}"] }],
  ["JavaScript left by the converter", { script: ["a"], requires_js: true, js_source: "process.exit()" }],
  ["an unknown source", { type: "arduino_cli_boards" }],
  ["an unknown transform", { script: ["a"], transforms: ["shuffle"] }],
  ["typed text in a shell's code", { script_template: ["/bin/bash", "-lc", "echo {current_token}"] }],
  ["typed text as the program", { script_template: ["{current_token}"] }],
])("%s is left out, and the rest of the spec stays", (_, generator) => {
  const spec = { name: "tool", args: { generators: [generator, { template: "folders" }] } };
  expect(toFigSpec(spec)).toEqual({
    name: "tool",
    args: { generators: [{ template: "folders" }], hasHole: true },
  });
});

test("a spec that holds itself is copied once", () => {
  const spec = { name: "tool", subcommands: [] };
  spec.subcommands.push(spec);
  const copy = toFigSpec(spec);
  expect(copy.subcommands[0]).toBe(copy);
});
