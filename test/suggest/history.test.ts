import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { applyEdit } from "../../src/suggest/types.ts";
import { tab } from "./support.ts";

/** The lines that the rows make, in the order of the alphabet. */
async function linesAfter(shell, before) {
  const { items } = await shell.ask(before);
  const rows = items.filter(({ kind }) => kind === "history" || kind === "argument");
  return rows.map(({ edit }) => applyEdit({ before, after: "" }, edit).before.trimEnd()).sort();
}

const LINES = ["deploy old", "deploy 資料 ドア 😀", "deploy a\\ b"];

test.each([
  [
    "zsh",
    ["-fi"],
    `HISTFILE=~/.zsh_history SAVEHIST=99; setopt extendedhistory\n${LINES.join("\n")}\n deploy secret\n`,
  ],
  ["bash", ["--norc", "-i"], `HISTTIMEFORMAT=%s\n${LINES.join("\n")}\n deploy secret\n`],
])("reads the file that a real %s wrote", async (shell, args, input) => {
  const shellTab = tab({ shell });
  shellTab.home.run(shell, args, {
    input: `${input}${shell === "zsh" ? "fc -W" : "history -w"}\n`,
    detached: true,
  });
  shellTab.promptWithoutGreyText({ max_history_results: 9 });
  expect(await linesAfter(shellTab, "deploy ")).toEqual(expect.arrayContaining(LINES));
  expect(await linesAfter(shellTab, "deploy s")).toEqual([]);
});

test.each([
  [
    "fish",
    ".local/share/fish/fish_history",
    "- cmd: hop a\\\\b\n  when: 1\n  paths:\n    - hop x\n- cmd: hop 1\\nhop 2\n",
    ["hop 1", "hop 1\nhop 2", "hop 2", "hop a\\b"],
  ],
  [
    "zsh",
    ".zsh_history",
    "hop plain\n: 1:0;hop 1\\\nhop 2\n: 2:0;hop last",
    ["hop 1", "hop 1\nhop 2", "hop 2", "hop last", "hop plain"],
  ],
  [
    "bash",
    ".bash_history",
    "\ufeffhop a\r\n#1700000000\nfor x in y; do\nhop 2\ndone\n#1700000001\nhop b\nhop c\n",
    ["hop 2", "hop a", "hop b", "hop c"],
  ],
  ["bash", ".bash_history", "hop a\nhop \x1b[31m\nhop a\n", ["hop a"]],
])(
  "%s: offers entries of several lines whole, and nothing that is unsafe to insert",
  async (shell, file, text, lines) => {
    const shellTab = tab({ shell });
    shellTab.home.write(file, text);
    shellTab.promptWithoutGreyText({ max_history_results: 9 });
    expect(await linesAfter(shellTab, "hop ")).toEqual(lines);
  },
);

test("follows this tab's commands, another tab's, and a rewritten file", async () => {
  const shell = tab();
  const file = shell.home.write("custom", "deploy one\n");
  shell.prompt({ historyFile: file });
  expect(await shell.names("deploy t")).toEqual([]);
  shell.client.ran("deploy two");
  shell.client.ran(" deploy the-secret");
  appendFileSync(file, "deploy three\n");
  shell.prompt();
  expect(await linesAfter(shell, "deploy ")).toEqual(["deploy one", "deploy three", "deploy two"]);
  shell.home.write("custom", "deploy something-else-entirely\n");
  shell.prompt();
  expect(await linesAfter(shell, "deploy ")).toEqual(["deploy something-else-entirely", "deploy two"]);
});

test("a line from history replaces the whole line, and never takes Tab from a name", async () => {
  const shell = tab();
  shell.home.write(".bash_history", "git checkout --detach 'fix/cart'\n");
  shell.promptWithoutGreyText();
  expect((await shell.names("git ch")).slice(0, 3)).toEqual([
    "checkout",
    "git checkout --detach 'fix/cart'",
    "cherry-pick",
  ]);
  expect(await shell.accept("git ch", "git checkout --detach 'fix/cart'")).toBe(
    "git checkout --detach 'fix/cart'",
  );
});

test("the history template offers what was given for the same argument", async () => {
  const shell = tab();
  shell.home.write(".bash_history", "ssh -p 22 web1 uptime\nsudo ssh db1\n");
  shell.prompt();
  expect(await shell.names("ssh ", "argument")).toEqual(["db1", "web1"]);
});

test("of a huge file, the newest part is read", async () => {
  const shell = tab();
  shell.home.write(
    ".bash_history",
    `deploy first\n${"echo some filler text\n".repeat(500_000)}deploy last\n`,
  );
  shell.prompt();
  expect(await linesAfter(shell, "deploy ")).toEqual(["deploy last"]);
});
