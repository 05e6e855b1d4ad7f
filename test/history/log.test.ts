import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { HistoryLog } from "../../src/history/log.ts";
import { localMachine } from "../../src/machine/local.ts";
import { parseHistory } from "../../src/shells/history-formats.ts";
import { scratch } from "../support/scratch.ts";

async function open(saved = "old\n") {
  const home = scratch();
  const file = home.write("history", saved);
  let log = new HistoryLog(localMachine());
  const prompt = (state = {}) => log.follow({ shell: "zsh", env: {}, historyFile: file, ...state }, true);
  await prompt();
  return {
    home,
    file,
    prompt,
    log: () => log,
    texts: () => log.newest(99).map(({ text }) => text),
    run(line, state = {}) {
      log.ran(line, "/work");
      return prompt(state);
    },
    rest() {
      const journal = JSON.stringify(log.journal);
      log = new HistoryLog(localMachine());
      log.journal = JSON.parse(journal);
    },
  };
}

test("a line keeps its folder and status once the shell has saved it, and after a rest", async () => {
  const tab = await open();
  await tab.run("make", { status: 2 });
  appendFileSync(tab.file, "make\nelsewhere\n");
  await tab.prompt();
  tab.rest();
  await tab.prompt();
  expect(tab.log().newest(9)).toEqual([
    { text: "elsewhere" },
    { text: "make", cwd: "/work", status: 2, at: expect.any(Number) },
    { text: "old" },
  ]);
});

test.each([" private", ""])("after the line %j there is no last one", async (line) => {
  const tab = await open();
  await tab.run("make", { status: 2 });
  expect(tab.log().last).toMatchObject({ text: "make", status: 2 });
  await tab.run(line);
  expect([tab.log().last, tab.texts()]).toEqual([undefined, ["make", "old"]]);
});

test("under a rule of the person's, a line stays only if the shell lists it or has saved it", async () => {
  const tab = await open();
  await tab.run("listed", { unsavedHistory: ["listed"] });
  const reading = tab.run("refused", { unsavedHistory: ["listed"] });
  expect(tab.log().last).toBeUndefined();
  await reading;
  expect([tab.log().last, tab.texts()]).toEqual([undefined, ["listed", "old"]]);
  expect(JSON.stringify(tab.log().journal)).not.toContain("refused");
  appendFileSync(tab.file, "listed\nsaved\n");
  await tab.run("saved", { unsavedHistory: [] });
  expect([tab.log().last.text, tab.texts()]).toEqual(["saved", ["saved", "listed", "old"]]);
});

test("a copy of the shell's memory stands in for the file and for earlier lines, after a rest too", async () => {
  const tab = await open("old\ndeleted\n");
  for (const line of ["kept", "gone"]) await tab.run(line);
  const state = { historyCopy: { name: "1.3", text: "old\0kept\0" } };
  await tab.run("", state);
  await tab.run("later", state);
  expect(tab.texts()).toEqual(["later", "kept", "old"]);
  tab.rest();
  await tab.prompt(state);
  expect(tab.texts()).toEqual(["later", "kept", "old"]);
});

test("a line that is deleted from the file is forgotten", async () => {
  const tab = await open();
  appendFileSync(tab.file, "oops\n");
  await tab.run("oops");
  tab.home.write("history", "old\n");
  await tab.prompt();
  expect([tab.texts(), tab.log().journal]).toEqual([["old"], []]);
});

test("a shell with another history sees only its own lines", async () => {
  const tab = await open();
  await tab.run("outer", { historyFile: "" });
  await tab.run("inner", { historyFile: "" });
  expect(tab.texts()).toEqual(["inner"]);
  await tab.prompt();
  expect(tab.texts()).toEqual(["outer", "old"]);
});

const LOOP = "for x in a b\ndo\n  if true; then echo 'done'; fi\ndone";
const STAMP = "#1700000000\n";

test.each([
  ["a loop", LOOP],
  ["a long loop", `while true; do\n${"echo\n".repeat(20)}done`],
  ["a message", 'git commit -m "One\n\nIt\'s two"'],
  ["a here-document", "cat <<'END' >a\nit's (\nEND"],
  ["continued lines", "make \\\n  all &&\necho ok |\nwc"],
  ["a function", "f() {\necho\n}"],
  ["a case", "case $x in\na) echo;;\nesac"],
  ["a quote that Ctrl+C left open", "echo it's"],
  ["words that only look like keywords", "echo for if # it's {"],
])("bash: %s, and the lines with no timestamp after it", (_, entry) => {
  const later = ["cd app", "echo done", "f() { :; }", "ls"];
  const text = `first\n${STAMP}${entry}\n${later.join("\n")}\n private\n${STAMP}last\n`;
  expect(parseHistory(Buffer.from(text), "bash")).toEqual(["first", entry, ...later, "last"]);
});

test("bash: with no timestamps, a loop is one entry, and a stray quote takes no line with it", () => {
  const entries = [LOOP, "echo it's", "ls", "echo that's", "if true; then", "pwd"];
  expect(parseHistory(Buffer.from(entries.join("\n")), "bash")).toEqual(entries);
});

test("zsh: an entry may start with a colon", () => {
  expect(parseHistory(Buffer.from("\\: >a\n: 1:0;: >b\n"), "zsh")).toEqual([": >a", ": >b"]);
});
