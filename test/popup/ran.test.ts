// How the engine hears of bash's lines, which its marks cannot name.
import { expect, test } from "vitest";
import { defaultConfig } from "../../src/config/defaults.ts";
import { PromptStates } from "../../src/popup/prompt-states.ts";
import { ShellWatcher } from "../../src/popup/shell-watcher.ts";

function openBash() {
  const states = new PromptStates();
  const ran = [];
  let dump = {};
  const port = { size: () => ({ columns: 80, rows: 24 }), config: { current: defaultConfig } };
  const link = { readState: (mark) => states.next(dump, mark, { shell: "bash" }) };
  const watcher = new ShellWatcher(
    port,
    { link, client: { ran: (line) => ran.push(line), update() {} } },
    () => {},
  );
  const prompt = (lastHistoryEntry, copiedWith?) => {
    dump = { lastHistoryEntry, copiedWith };
    watcher.observe([{ kind: "prompt", shell: "bash", pid: 1 }, Buffer.from("$ "), { kind: "input" }]);
    watcher.readState(() => {});
  };
  prompt("    7  make\n");
  return (typed, ...state) => {
    watcher.observe([Buffer.from(typed)]);
    watcher.observe([Buffer.from("\r\n"), { kind: "command" }]);
    prompt(...state);
    return ran;
  };
}

test.each([
  ["a new entry", "ls", ["    8  ls\n"], ["", "ls"]],
  ["an entry under the last one's number, as with erasedups", "ls", ["    7  ls\n"], ["", "ls"]],
  ["a repeat that adds no entry", "make", ["    7  make\n"], ["", "make"]],
  ["a private line", " make", ["    7  make\n"], [""]],
  ["a private line that deletes the last entry", " history -d 7", ["    6  cd\n", "1.2"], [""]],
])("%s", (_, typed, state, told) => {
  expect(openBash()(typed, ...state)).toEqual(told);
});
