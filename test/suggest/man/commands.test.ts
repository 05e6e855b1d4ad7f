import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSpec } from "../../../src/specs/man/index.ts";
import { ROOT } from "../../support/scratch.ts";

test("a page's commands come with their descriptions and their own options", () => {
  const { options, subcommands } = readSpec(
    readFileSync(join(ROOT, "test/samples/man/orchard.1"), "utf8"),
    "orchard",
  );
  expect(options.flatMap(({ name }) => name)).not.toContain("--deep");
  expect(subcommands).toEqual([
    {
      name: "plant",
      description: "Plant a tree",
      options: [{ name: ["--deep"], description: "Dig further" }],
    },
    { name: "pick", description: "Pick fruit", options: [] },
    { name: "gather", description: "Pick fruit", options: [] },
  ]);
});

const list = (...heads) => heads.map((head) => `.TP\n${head}\nDoes it.\n`).join("");

test.each([
  [
    "choices in the synopsis",
    "tool {add | drop}",
    `.SH DESCRIPTION\n${list("add", "drop", "other")}`,
    ["add", "drop"],
  ],
  [
    "a form for each",
    "tool add\n.br\ntool drop",
    `.SH COMMANDS\n${list("add", "drop", "other")}`,
    ["add", "drop"],
  ],
  [
    "the program's name first",
    "tool <command>",
    `.SH COMMANDS\n${list("tool add FILE", "tool-drop(1)")}`,
    ["add", "drop"],
  ],
  ["a heading for each", "tool command", ".SH COMMANDS\n.SS add\nAdds.\n.SS drop\nDrops.", ["add", "drop"]],
  ["commands typed into the program", "tool [file]", `.SH COMMANDS\n${list("add", "drop")}`, []],
  ["commands that are an option's value", "tool -c command", `.SH COMMANDS\n${list("add", "drop")}`, []],
  [
    "a word too long for a name",
    "tool command",
    `.SH COMMANDS\n${list("add", "drop", "word".repeat(60))}`,
    ["add", "drop"],
  ],
  ["sentences", "tool command", `.SH COMMANDS\n${list("see the list", "and also this")}`, []],
])("%s", (_, synopsis, body, names) => {
  const { subcommands } = readSpec(`.SH SYNOPSIS\n${synopsis}\n${body}`, "tool");
  expect(subcommands.map(({ name }) => name)).toEqual(names);
});

test("the synopsis gives the subcommands and options that no list has", () => {
  const synopsis = (...forms) => readSpec(`.TH X 1\n.SH SYNOPSIS\n${forms.join("\n.PP\n")}\n`, "way");
  const { subcommands, options } = synopsis(
    "way [-v] [--udp|-u] [-abc] [-A \\fIfamily\\fR]",
    "way [-v] add [-n] \\fItarget\\fR",
    "way del \\fItarget\\fR",
    "way \\fIplace\\fR",
    "other -z",
    "way can find it, and then go there.",
  );
  expect(subcommands).toEqual([{ name: "add" }, { name: "del" }]);
  expect(options.flatMap(({ name }) => name)).toEqual(["-v", "--udp", "-u", "-A"]);
  expect(synopsis("way here there", "way back").subcommands).toEqual([]);
});
