import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/scratch.ts";

const spec = JSON.parse(readFileSync(join(ROOT, "specs/ghostline.json"), "utf8"));

/** The first column of one of commander's lists. */
function terms(help, heading) {
  const list = new RegExp(`^${heading}:\\n((?: .*\\n)+)`, "m").exec(help)?.[1] ?? "";
  return [...list.matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm)].map(([, term]) => term);
}

function treeFromHelp(box, path) {
  const { stdout, status } = box.ghostline([...path, "--help"]);
  expect(status).toBe(0);
  expect(stdout, "a description follows the usage").toMatch(/^Usage: .*\n\n(?!Options:|Arguments:)\S/);
  const options = terms(stdout, "Options").map((term) => term.replace(/ <.*/, " VALUE"));
  const names = terms(stdout, "Commands").map((term) => term.split(" ")[0]);
  return {
    options: options.filter((term) => term !== "-h, --help").sort(),
    subcommands: Object.fromEntries(
      names.filter((name) => name !== "help").map((name) => [name, treeFromHelp(box, [...path, name])]),
    ),
  };
}

function treeFromSpec({ options = [], subcommands = [] }) {
  const terms = options.map(({ name, args }) => [name].flat().join(", ") + (args ? " VALUE" : ""));
  return {
    options: terms.filter((term) => term !== "-h, --help").sort(),
    subcommands: Object.fromEntries(
      subcommands
        .filter(({ name }) => name !== "help")
        .map((command) => [command.name, treeFromSpec(command)]),
    ),
  };
}

test("specs/ghostline.json has the commands and options that --help lists", () => {
  expect(treeFromSpec(spec)).toEqual(treeFromHelp(scratch(), []));
});

test.each([
  ["ghostline doct", "ghostline doctor "],
  ["ghostline config ed", "ghostline config edit "],
  ["ghostline spec learn kubect", "ghostline spec learn kubectl "],
  ["ghostline install --shell fi", "ghostline install --shell fish "],
])("%j completes to %j", (line, completed) => {
  const { stdout } = scratch().ghostline(["complete", "--json", "--", line]);
  expect(JSON.parse(stdout).suggestions[0].line).toBe(completed);
});
