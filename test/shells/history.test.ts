// What each real shell keeps and forgets is what ghostline offers.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { describeEveryShell, logOf, PROMPT, startShell, useNewer } from "../support/shells.ts";

useNewer("shells");

/** Runs exactly these lines, each at a prompt of its own. */
async function enter(terminal, ...lines) {
  for (const line of lines) {
    const from = terminal.bytes.length;
    terminal.type(`${line}\r`);
    const hasEnded = () => terminal.bytes.includes("\x1b]133;D", from) && terminal.beforeCursor === PROMPT;
    await terminal.waitFor(hasEnded, `the prompt after ${line}`);
  }
}

/** The `w-` words in the history, as a search lists them. */
async function remembered(terminal) {
  terminal.key("ctrl+/");
  terminal.type("w-");
  await terminal.waitForText(/history: w-▏( {2}no match|\n╭)/);
  const words = terminal.popup.match(/(?<=w-)[a-z]+/g) ?? [];
  terminal.key("escape");
  await terminal.waitFor(() => !terminal.screenshot().includes("Search history"), "the search to close");
  return [...new Set(words)].sort();
}

function homeWith(file, text) {
  const home = scratch();
  home.write(file, text);
  return home;
}

test.each(["", "setopt share_history"])("zsh keeps what its rules let through: %j", async (more) => {
  const rc = `setopt hist_ignore_space; alias quiet=' echo'; HISTORY_IGNORE='*ignored*'; ${more}
    refuse() { [[ $1 != *refused* ]] || return 1; [[ $1 != *unsaved* ]] || return 2 }
    zshaddhistory_functions=(refuse)`;
  const terminal = await startShell("zsh", { home: homeWith(".zsh_history", "echo w-old\n"), rc });
  await enter(
    terminal,
    "echo w-kept 資料",
    "echo w-ignored",
    "echo w-unsaved",
    "echo w-refused",
    "quiet w-aliased",
  );
  expect(await remembered(terminal)).toEqual(["kept", "old"]);
  await enter(terminal, "echo w-last");
  expect(await remembered(terminal)).toEqual(["kept", "last", "old"]);
  terminal.type("exit\r");
  await terminal.waitForExit();
  const saved = readFileSync(join(terminal.home.home, ".zsh_history"), "latin1");
  expect(saved.match(/(?<=w-)[a-z]+/g)).toEqual(["old", "kept", "last"]);
});

test("zsh: a pushed history is apart, and an emptied one is forgotten", async () => {
  const terminal = await startShell("zsh", { home: homeWith(".zsh_history", "echo w-old\n") });
  await enter(terminal, "echo w-outer", "fc -p", "echo w-inner");
  expect(await remembered(terminal)).toEqual(["inner"]);
  await enter(terminal, "fc -P");
  expect(await remembered(terminal)).toEqual(["old", "outer"]);
  await enter(terminal, "HISTSIZE=0; HISTSIZE=1000", "echo w-later");
  expect(await remembered(terminal)).toEqual(["later"]);
});

test.each(["ignorespace", "ignoreboth:erasedups"])(
  "bash forgets what is deleted, with %s",
  async (control) => {
    const home = homeWith(".bash_history", "echo w-old\necho w-deleted\n");
    const rc = `HISTCONTROL=${control} HISTIGNORE='*ignored*'; set -u; wipe() { history -c; }`;
    const terminal = await startShell("bash", { home, rc });
    await enter(terminal, "echo w-gone", "echo w-kept", "echo w-ignored", " history -d 2");
    expect(await remembered(terminal)).toEqual(["gone", "kept", "old"]);
    await enter(terminal, "history -d 2", "echo w-later");
    expect(await remembered(terminal)).toEqual(["kept", "later", "old"]);
    // The second prompt comes before the first one's state is read.
    await enter(terminal, "wipe\recho w-new");
    await terminal.waitForRow("w-new");
    await enter(terminal, "echo w-newer");
    expect((await remembered(terminal)).filter((word) => word !== "new")).toEqual(["newer"]);
  },
);

test("bash goes on reading other tabs' lines when it reloads its file at each prompt", async () => {
  const rc = "HISTSIZE=2 HISTFILESIZE=99; PROMPT_COMMAND='history -a; history -c; history -r'";
  const terminal = await startShell("bash", { home: homeWith(".bash_history", "echo w-old\n"), rc });
  await enter(terminal, "echo w-one", "echo w-two", "echo 'echo w'-other >>~/.bash_history", "true");
  expect(await remembered(terminal)).toEqual(["old", "one", "other", "two"]);
});

test.each([
  ["a file", "function fish_should_add_to_history; not string match -q '*refused*' $argv; end"],
  ["private mode", "set -g fish_private_mode 1"],
])("fish 4 with %s", async (mode, rc) => {
  const terminal = await startShell("fish", { rc });
  await enter(terminal, "echo w-gone", "echo w-kept", " history delete -C --exact 'echo w'-gone");
  if (mode === "a file") await enter(terminal, "echo w-refused");
  expect(await remembered(terminal)).toEqual(["kept"]);
});

test.each(["plaintext", "sqlite"])("nushell forgets what is cleared from %s", async (format) => {
  const terminal = await startShell("nu", { rc: `$env.config.history.file_format = '${format}'` });
  await enter(terminal, "echo w-gone", " echo w-private");
  expect(await remembered(terminal)).toEqual(["gone"]);
  await enter(terminal, "history --clear");
  expect(await remembered(terminal)).toEqual([]);
});

test("elvish keeps what its filters let through, and forgets what is deleted", async () => {
  const rc = "use str; use store; set edit:add-cmd-filters = [{|line| not (str:contains $line refused) }]";
  const terminal = await startShell("elvish", { rc });
  await enter(terminal, "echo w-gone", "echo w-kept", "echo w-refused");
  expect(await remembered(terminal)).toEqual(["gone", "kept"]);
  await enter(terminal, "store:del-cmd 1");
  expect(await remembered(terminal)).toEqual(["kept"]);
});

describeEveryShell((shell) => {
  test("no line lies in the temporary folder, where a killed tab would leave it", async () => {
    const home = scratch();
    const rc = { nu: "$env.config.history.file_format = 'sqlite'", zsh: "HISTORY_IGNORE=x" }[shell];
    const first = await startShell(shell, { home, rc });
    await enter(first, "echo w-earlier");
    first.type("exit\r");
    await first.waitForExit();
    const terminal = await startShell(shell, { home, rc });
    await enter(terminal, "sh -c 'printf %s \"$GHOSTLINE_SESSION\" >session'", "echo w-latest");
    expect(await remembered(terminal)).toEqual(["earlier", "latest"]);
    const folder = readFileSync(join(home.home, "session"), "utf8");
    const files = readdirSync(folder).map((name) => join(folder, name));
    expect(
      files.filter(
        (file) => statSync(file).isFile() && /w-(earlier|latest)/.test(readFileSync(file, "utf8")),
      ),
    ).toEqual([]);
    expect(logOf(home)).toBe("");
  });
});
