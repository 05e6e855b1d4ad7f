import { expect, test } from "vitest";
import { BRIDGES } from "../../../src/second-shell/bridges.ts";

test("bash's settings are the person's own unexported variables, each one whole", () => {
  const printed = [
    'declare -- notes="first\ndeclare -x hidden=\\"in a value\\"\nlast"',
    "declare -- tabbed=$'it\\'s\\t'",
    'declare -a stages=([0]="staging" [1]="a \\" b")',
  ];
  const others = [
    'declare -x HOME="/home/ada"',
    'declare -ir UID="1000"',
    'declare -- IFS=":"',
    'declare -- PATH="."',
  ];
  expect(BRIDGES.bash.settings(`${[...others, ...printed, "declare -- unset"].join("\n")}\n`)).toEqual(
    printed,
  );
});

test("zsh's styles for matching are kept, and those for showing and caching are not", () => {
  const kept = ["typeset -g crop=rye", "zstyle ':completion:*' matcher-list 'm:{a-z}={A-Z}'"];
  const dropped = ["zstyle ':completion:*' list-separator '#'", "zstyle ':completion:*' use-cache on"];
  expect(BRIDGES.zsh.settings(`${[...kept, ...dropped].join("\n")}\n`)).toEqual(kept);
});

test("fish's settings leave out its history and its own state", () => {
  const printed = "history 'echo secret'\nstatus 0\nfish_pid 7\nstages 'a b'  'c'\nfish_function_path '/f'\n";
  expect(BRIDGES.fish.settings(printed)).toEqual([
    "set -g stages 'a b'  'c'",
    "set -g fish_function_path '/f'",
  ]);
});

test.each([
  ["", "checkout ", { word: "checkout", ending: "space" }],
  ["p", "checkout ", { word: "checkout", ending: "space" }],
  ["p", "--format=", { word: "--format=", ending: "open" }],
  ["", "red\\ apple", { word: "red apple" }],
  ["", "'red apple'", { word: "red apple" }],
  ["", "plant  (Plant a tree)", { word: "plant", description: "Plant a tree" }],
  ["f", "back\\slash  (1).txt", { word: "back\\slash  (1).txt", kind: "file" }],
  ["d", "docs/", { word: "docs/", kind: "folder", ending: "open" }],
])("bash's reply with flags %j and text %j", (flags, text, expected) => {
  expect(BRIDGES.bash.readMatch({ flags, text, description: "" })).toMatchObject(expected);
});
