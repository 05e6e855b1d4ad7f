import { join } from "node:path";
import { expect, test } from "vitest";
import { readCases } from "../../src/cli/spec/test/cases.ts";
import { scratch } from "../support/scratch.ts";

test("in a fresh clone, shows how each case differs and exits 1, whatever the tester's own config", () => {
  const home = scratch();
  home.write(".config/ghostline/config.toml", '[suggest]\ndisabled_commands = ["tool"]');
  home.write(".config/ghostline/specs/other.json", '{ "args": { "suggestions": ["x"] } }');
  home.write("app/bin/hosts", '#!/bin/sh\necho "[\\"web$XDG_CONFIG_HOME\\"]"', 0o755);
  home.write(
    "app/.ghostline/specs/tool.js",
    'export default { args: { generators: { script: ["./bin/hosts", "--json"],\n postProcess: (text) => { console.log(text); return JSON.parse(text) } } } }',
  );
  const cases = [
    { line: "tool ", offers: ["web"], omits: ["db"], cwd: "bin" },
    { line: "tool ", offers: ["db"], output: { "./bin/hosts --json": '["db"]' } },
    { line: "tool ", offers: ["db"], omits: ["web"], output: { "./bin/host": "[]" } },
    {
      line: "tool ",
      omits: ["web"],
      output: { "./bin/hosts": { stdout: "[]", stderr: "denied", status: 2 } },
    },
    { line: "other ", omits: ["y"] },
  ];
  const lines = cases.map((one) => JSON.stringify(one)).join(",\r\n");
  home.write("app/.ghostline/specs/tool.test.json", `\ufeff{ "cases": [ // mine\r\n${lines}] }`);
  const { status, stdout } = home.ghostline(["spec", "test"], { cwd: join(home.home, "app") });
  expect(stdout.replaceAll(`${home.home}/app/`, "").replace(/\d+ ms/g, "9 ms")).toMatchInlineSnapshot(`
    ".ghostline/specs/tool.test.json:4: "tool "
      missing:   db
      unwanted:  web
      never ran: ./bin/host
      offered:   web
      source:    generator, 9 ms, 1 found
        at:      .ghostline/specs/tool.js:1
        command: ./bin/hosts --json
        log:     ["web"]
    .ghostline/specs/tool.test.json:5: "tool "
      offered:   nothing
      source:    generator, 9 ms, 0 found
        at:      .ghostline/specs/tool.js:1
        command: ./bin/hosts --json
        error:   exit status 2: denied
        stderr:  denied
        log:     []
    .ghostline/specs/tool.test.json:6: "other "
      no spec in .ghostline/specs serves this line
      offered:   bin/, .ghostline/
    Ran 5 cases: 3 failed
    "
  `);
  expect(status).toBe(1);
  expect(home.ghostline(["spec", "list", "tool"], { cwd: join(home.home, "app") }).stderr).toContain(
    "ghostline trust",
  );
});

test("having no tests is a failure", () => {
  const home = scratch();
  home.write("tool.json", "{}");
  for (const paths of [[], ["tool.json"]])
    expect(home.ghostline(["spec", "test", ...paths])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("NAME.test.json"),
    });
});

test.each([
  ['{"cases": [\n{"line": "a ", "offer": ["b"]}]}', ":2: cases[0].offer: is missing, or not a field here"],
  ['{"cases": [\n{"offers": ["b"]}]}', ":2: cases[0].line: is missing"],
  ['{"cases": [{"line": "a ",\n"offers": "b"}]}', ":2: cases[0].offers: must be a list of names"],
  ['{"cases": [\n{"line": "a "}]}', ":2: cases[0]: tests nothing"],
  ['{"cases": []}', ":1: cases: is empty"],
  ['{"version": 2, "cases": []}', ":1: version: is for a later ghostline"],
  ['{"cases": [\n', ":2: a list is not closed"],
])("a mistake in %j has its line", (text, message) => {
  expect(() => readCases(scratch().write("a.test.json", text))).toThrow(message);
});
