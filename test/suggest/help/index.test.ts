import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseHelp } from "../../../src/specs/help/index.ts";
import { ROOT } from "../../support/scratch.ts";
import { optionLine } from "../source-context.ts";

const sample = (name) => readFileSync(join(ROOT, `test/samples/help/${name}.txt`), "utf8");

function read(text, command) {
  const help = parseHelp(text, command.split(" "));
  return { ...help, lines: help.options.map(optionLine) };
}

test("GNU", () => {
  expect(read(sample("gnu"), "harvest")).toMatchObject({
    description: "Gather the fruit listed in each FILE",
    lines: [
      "-a --all: take unripe fruit too",
      "--color [=WHEN]: paint the crates; WHEN can be 'always' or 'never'",
      "-o --output-directory <DIR>: stack the crates in DIR",
      "--help: display this help and exit",
    ],
    subcommands: [],
    args: [{ name: "FILE", template: "filepaths", isOptional: true, isVariadic: true }],
  });
});

test("cobra", () => {
  const help = read(sample("cobra"), "orchard tree");
  expect(help).toMatchObject({
    description: "Manage the trees of an orchard",
    lines: [
      "-h --help: help for tree",
      "-l --label <strings>: only trees with these labels",
      "--older <duration>: only trees past this age (default 1h0m0s)",
      "-v --verbose: say more",
      "--orchard <string>: which orchard",
    ],
    inherited: ["--orchard"],
    subcommands: [
      { name: ["list"], description: "List the trees" },
      { name: ["cut-down"], description: "Fell a tree" },
    ],
  });
  expect(help.options.filter((option) => option.isRepeatable).map(({ name }) => name[0])).toEqual([
    "-l",
    "-v",
  ]);
});

test("clap", () => {
  expect(read(sample("clap"), "press")).toMatchObject({
    description: "Press apples into juice",
    lines: [
      "-f --force <LEVEL>: How hard to press",
      "--bottle <SIZE>: Which bottle",
      "-q --quiet: Make less noise",
    ],
    options: [
      { args: { suggestions: [{ name: "soft", description: "Keeps the pips whole" }, "hard"] } },
      { args: { suggestions: ["small", "large"] } },
      { isRepeatable: true },
    ],
    args: [
      { name: "CRATE", description: "The crate to press" },
      { name: "LABELS", isOptional: true, isVariadic: true },
    ],
  });
});

test("argparse", () => {
  expect(read(sample("argparse"), "orchard")).toMatchObject({
    description: "Look after an orchard",
    subcommands: [
      { name: ["plant", "p"], description: "plant a tree" },
      { name: ["prune"], description: "" },
    ],
  });
  expect(read(sample("argparse-plant"), "orchard plant")).toMatchObject({
    lines: [
      "-h --help: show this help message and exit",
      "-d --depth <DEPTH>: how deep",
      "--soil <clay,sand>: the ground",
    ],
    subcommands: [],
    args: [
      { suggestions: ["apple", "pear"], description: "what to plant" },
      { name: "rows", isOptional: true, isVariadic: true },
    ],
  });
});

test("commander", () => {
  expect(read(sample("commander"), "cider")).toMatchObject({
    description: "Turn juice into cider",
    lines: [
      "-V --version: output the version number",
      "-y --yeast <strain>: what to add",
      "--no-fizz: bottle it still",
    ],
    options: [{}, { args: { suggestions: ["wild", "ale"] } }, {}],
    subcommands: [
      { name: ["ferment", "f"], description: "start a barrel, which takes several weeks" },
      { name: ["help"] },
    ],
  });
});

test("a colon may part an option from its description", () => {
  expect(read("Options:\n-c cmd : run this\n-d     : debug\n", "tool").lines).toEqual([
    "-c <cmd>: run this",
    "-d: debug",
  ]);
});

test("a list of bare names is so many commands, on its last row too", () => {
  const { subcommands } = read(
    "All commands:\n\n    add, build, clean,\n    view, whoami\n    -v, --verbose\n",
    "tool",
  );
  expect(subcommands.map(({ name }) => name)).toEqual([["add"], ["build"], ["clean"], ["view"], ["whoami"]]);
});

test.each([
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["colours", (text) => text.replace(/--?\w+|^\w+:/gm, "\x1b[1;32m$&\x1b[0m")],
  ["a pager's bold", (text) => text.replace(/-/g, "-\b-")],
  ["trailing spaces", (text) => text.replaceAll("\n", "  \n")],
])("%s change nothing", (_, change) => {
  for (const name of ["gnu", "cobra", "clap", "argparse", "commander"]) {
    expect(read(change(sample(name)), "tool")).toEqual(read(sample(name), "tool"));
  }
});

const optionIn = (row) => read(`Options:\n  ${row}\n`, "tool").options[0];

test.each([
  ["--set <KEY> <VALUE>  Set it", [{ name: "KEY" }, { name: "VALUE" }]],
  ["--map FROM TO_FILE  Map it", [{ name: "FROM" }, { name: "TO_FILE", template: "filepaths" }]],
  ["--size N [N ...]  Sizes", { name: "N", isVariadic: true }],
  ["--name NAME URL of the server is not this", { name: "NAME" }],
  ["--type <filetype>  Only these", { name: "filetype" }],
  ["--as <PATH_SEPARATOR>  Between", { name: "PATH_SEPARATOR" }],
  ["--query <jsonpath>  Pick", { name: "jsonpath" }],
  ["--log <LOG_FILE>  Where", { name: "LOG_FILE", template: "filepaths" }],
  ["--in <FILE_OR_DIR>  Where", { name: "FILE_OR_DIR", template: "filepaths" }],
  ["--out <OUT_DIR>  Where", { name: "OUT_DIR", template: "folders" }],
])("the values of %s", (row, args) => {
  expect(optionIn(row).args).toEqual(args);
});

test.each([
  ["--all  Everything [aliases: a]", ["--all", "--a"]],
  ["--all  Everything [aliases: -a, --every]", ["--all", "-a", "--every"]],
  ["--all  Everything [alias: every] [short aliases: a]", ["--all", "-a", "--every"]],
])("the names of %s", (row, name) => {
  expect(optionIn(row)).toEqual({ name, description: "Everything" });
});

test.each([
  [
    "aliases",
    "Commands:\n  add  Add [aliases: a]\n  status  Show [default alias: st]",
    ["add a", "status st"],
  ],
  ["bullets", "Usage: tool [command]\n\n  Commands:\n    - add\n    - run / exec", ["add", "run exec"]],
  [
    "groups under one heading",
    "Commands:\n  Running:\n    run          Run it\n                  tool run a.ts\n\n  Others:\n    bump-version Raise it",
    ["run", "bump-version"],
  ],
  [
    "groups with headings of their own",
    "Usage: tool [command]\n\nManage packages:\n      add      Add one\n   i, install  Add all\n\nNotes:\n  It is quick.",
    ["add", "install i"],
  ],
  [
    "the forms of a usage",
    "Usage:\n  tool [--user] get <key>\n  tool set <key> <value>\n  tool file",
    ["get", "set"],
  ],
])("subcommands: %s", (_, text, names) => {
  expect(read(text, "tool").subcommands.map(({ name }) => name.join(" "))).toEqual(names);
});

test("npm's bracketed options, and an opposite that only a description names", () => {
  const text =
    "Options:\n[-S|--save|--no-save] [--omit <dev|peer> [--omit <dev|peer> ...]]\n\n  -S|--save\n    Save it. Can be disabled with --forget.";
  expect(read(text, "tool").options).toMatchObject([
    { name: ["-S", "--save"] },
    { name: ["--no-save"] },
    { name: ["--omit"], args: { suggestions: ["dev", "peer"] }, isRepeatable: true },
    { name: ["--forget"] },
  ]);
});

test("argparse's subcommands need no descriptions, and a required option's values are no arguments", () => {
  const options = "options:\n  -h, --help  show this help message and exit\n  --at X Y\n  --in F [F ...]\n";
  const help = (usage) =>
    read(`usage: tool ${usage}\n\npositional arguments:\n  {a,b}\n\n${options}`, "tool");
  expect(help("{a,b} ...").subcommands.map(({ name }) => name)).toEqual([["a"], ["b"]]);
  expect(help("--at X Y --in F [F ...]\n            {a,b} from to").args.map(({ name }) => name)).toEqual([
    "a,b",
    "from",
    "to",
  ]);
});

test.each([
  ["Add one. Can be repeated", true],
  ["Add one; may be given multiple times", true],
  ["Add one. It cannot be given more than once", undefined],
  ["Repeat the last run", undefined],
])("whether an option repeats: %s", (description, isRepeatable) => {
  expect(optionIn(`--tag TAG  ${description}`).isRepeatable).toBe(isRepeatable);
});
