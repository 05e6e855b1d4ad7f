import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSpec } from "../../../src/specs/man/index.ts";
import { ROOT } from "../../support/scratch.ts";
import { optionLine } from "../source-context.ts";

const readOptions = (source) => readSpec(source, "tool").options;
const sample = (name) => readOptions(readFileSync(join(ROOT, "test/samples/man", name), "utf8"));
const read = (body) => readOptions(`.TH X 1\n.SH OPTIONS\n${body}\n`).map(optionLine);

test("a man page gives names, arguments and first sentences, and nothing from its examples", () => {
  expect(sample("brew-tea.1").map(optionLine)).toEqual([
    "-m --milk: add milk before the tea",
    "-t --time <SECONDS>: steep for this long",
    "--sugar [=LUMPS]: sweeten it, as a café would",
    "--log <FILE>: record each pot",
    "--strength <weak|strong>: choose the strength",
  ]);
});

test("an mdoc page gives the same", () => {
  expect(sample("kettle.1").map(optionLine)).toEqual([
    "-q --quiet: Keep kettle from whistling",
    "-o <file>: Write the temperature to file",
    "--fill <litres>: Take this much water",
    "-C <directory>: Start in another kitchen",
  ]);
});

test("a placeholder says what to offer as the value", () => {
  const args = [...sample("brew-tea.1"), ...sample("kettle.1")].map((option) => option.args);
  expect(args).toContainEqual({ name: "FILE", template: "filepaths" });
  expect(args).toContainEqual({ name: "directory", template: "folders" });
  expect(args).toContainEqual({ name: "weak|strong", suggestions: ["weak", "strong"] });
});

const r = String.raw;

test.each([
  [
    "pod2man",
    r`.IP "\fB\-\-depth\fR=\fIn\fR" 4|.IX Item "--depth=n"|Go this deep.`,
    ["--depth <n>: Go this deep"],
  ],
  [
    "DocBook",
    r`.PP|\-n <number>, \-\-max\-count=<number>|.RS 4|Stop after so many\&.|.RE`,
    ["-n --max-count <number>: Stop after so many"],
  ],
  ["Asciidoctor", r`.sp|\fB\-a\fP, \fB\-\-all\fP|.RS 4|List all.|.RE`, ["-a --all: List all"]],
  ["cobra", r`.PP|\fB\-\-all\fP[=false]|${"\t"}Take them all`, ["--all: Take them all"]],
  [
    "an option and its opposite",
    r`.TP|\-\-[no\-]verify|Run the hooks.`,
    ["--verify: Run the hooks", "--no-verify: Run the hooks"],
  ],
  [
    "heads that share a text",
    r`.TP|.B \-v|.TQ|.B \-\-verbose|Say more.`,
    ["-v: Say more", "--verbose: Say more"],
  ],
  ["one-dash words", r`.IP "\-name \fIpattern\fR"|Match the name.`, ["-name <pattern>: Match the name"]],
  ["a value with no space before it", r`.TP|\fB\-I\fR\fIpath\fR|Search here.`, ["-I <path>: Search here"]],
  [
    "a table",
    r`.TS|tab(@);|l l.|\-x@Extract files|\-c@Create one|.TE`,
    ["-x: Extract files", "-c: Create one"],
  ],
  [
    "the page's own macros and strings",
    r`.ds P teapot|.de Op|.TP|.B \\$1|..|.Op \-\-warm|Warm the \*P.`,
    ["--warm: Warm the teapot"],
  ],
  [
    "conditions",
    r`.if t \{\|.TP|\-\-print|Only on paper.|.\}|.ie n .TP|.el .PP|\-\-screen|On a terminal.`,
    ["--screen: On a terminal"],
  ],
  ["a comment and an ignored block", r`.ig|.TP|\-a|Gone.|..|.TP|\-b \" \-c|Here.`, ["-b: Here"]],
  ["a sentence that starts with an option", r`.PP|\-v is the same as before, and so on.`, []],
  ["Sphinx's dash", ".sp|–prefix|.INDENT 0.0|Print it.|.UNINDENT", ["--prefix: Print it"]],
  ["a text that runs on from its head", r`.B \-h, \-\-help|shows help.`, ["-h --help: shows help"]],
  [
    "words that may not be aliases",
    r`.TP|\-s, \-\-static, \-\-pretty|Pick.`,
    ["-s --static: Pick", "--pretty: Pick"],
  ],
  ["a synopsis among the options", r`.PP|[\-EB]|   [\-mthumb]|.PP|Some prose.`, []],
  ["an example among the options", r`.nf|\-d build|.fi|.PP|Some prose.`, []],
  ["ronn", r`.IP \(bu 4|\-\-arg name value:|.IP|Sets it.`, ["--arg <name>: Sets it"]],
  ["a name given twice", r`.TP|\-a|First.|.TP|\-a|Second.`, ["-a: First"]],
  ["control characters", `.TP|\\-a|Ring\x07 the \x1b[31mbell\\[u001B]twice.`, ["-a: Ring the bell twice"]],
])("reads %s", (_, lines, options) => {
  expect(read(lines.replaceAll("|", "\n"))).toEqual(options);
});

test("a long description is cut at a word", () => {
  expect(read(`.TP\n\\-a\n${"word ".repeat(200)}`)).toEqual([`-a: ${"word ".repeat(32).trim()}…`]);
});
