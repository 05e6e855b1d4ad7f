// Each session runs without ghostline and then with it, and must leave the same screen.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  ask,
  closeTab,
  expectCompletion,
  install,
  openTab,
  plainHome,
  readIfPresent,
} from "../support/installed.ts";
import { PROMPT } from "../support/shells.ts";

const HISTORY = { zsh: ".zsh_history", bash: ".bash_history", fish: ".local/share/fish/fish_history" };

async function session(home, shell, lines, withPopup) {
  const tab = await openTab(home, [shell], { rows: 60 });
  for (const line of lines) {
    if (withPopup) await expectCompletion(tab);
    const { row } = tab.cursor;
    tab.type(`${line}\r`);
    await tab.waitFor(() => tab.cursor.row > row && tab.beforeCursor.endsWith(PROMPT), `the end of ${line}`);
  }
  const screen = tab.screenshot();
  tab.type("exit\r");
  const exit = await tab.waitForExit();
  const files = [HISTORY[shell], "left"].map((path) => {
    const text = readIfPresent(home, path).replace(/^ +(when|paths|-).*\n/gm, "");
    rmSync(join(home.home, path), { force: true });
    return text;
  });
  return { screen, exit, files };
}

const POSIX_STATE = [
  "false",
  "echo $?",
  "true last",
  "echo $_",
  "(exit 4) | true",
  "echo $? $# $SHLVL $!",
  "jobs",
];

test.each([
  [
    "zsh",
    "status, last word and history",
    "",
    [...POSIX_STATE, "false | true", "echo $pipestatus", "history"],
  ],
  [
    "bash",
    "status, last word and history",
    "",
    [...POSIX_STATE, "false | true", "echo ${PIPESTATUS[@]}", "history"],
  ],
  [
    "fish",
    "status and history",
    "",
    ["false", "echo $status", "false | true", "echo $pipestatus $SHLVL", "jobs"],
  ],
  ["zsh", "the status in the prompt", "PS1='%? ❯ '; precmd() { echo rc=$?; }", ["false", "true"]],
  ["bash", "the status in the prompt", "PS1='$? ❯ '; PROMPT_COMMAND='echo rc=$?'", ["false", "true"]],
  [
    "fish",
    "the status in the prompt",
    "function fish_prompt; printf '%s ❯ ' $status; end",
    ["false", "true"],
  ],
  [
    "bash",
    "an exported PROMPT_COMMAND",
    "export PROMPT_COMMAND='echo rc=$?'",
    ["false", "true x", "echo $_"],
  ],
  ["bash", "a PROMPT_COMMAND that is replaced", "", ["PROMPT_COMMAND='echo rc=$?'", "false", "true"]],
  [
    "bash",
    "a PROMPT_COMMAND that is added to",
    'PROMPT_COMMAND="echo a${PROMPT_COMMAND:+;$PROMPT_COMMAND}"',
    [". ~/.bashrc", "true"],
  ],
  ["bash", "the status of an rc file", "false", [". ~/.bashrc; echo $?"]],
  ["bash", "an rc file that returns early", "echo $#; return; echo late", ["true"]],
  ["zsh", "unset variables as errors", "set -u", ["true", "source ~/.zshrc", "echo $?"]],
  ["bash", "unset variables as errors", "set -u", ["true", "source ~/.bashrc", "echo $?"]],
  [
    "zsh",
    "odd options",
    "setopt ksh_arrays sh_word_split no_clobber warn_create_global err_return no_glob",
    ["true", "source ~/.zshenv 2>&-; echo", "setopt"],
  ],
  ["bash", "odd options", "set -Caf; shopt -s nullglob nocasematch extglob; IFS=:", ["true", "echo $-"]],
  ["zsh", "traps", "trap 'echo bye >>~/left' EXIT; trap 'echo err' ZERR", ["false", "true", "trap"]],
  ["bash", "traps", "trap 'echo bye >>~/left' EXIT; trap 'echo err' ERR", ["false", "true", "trap"]],
  [
    "fish",
    "handlers",
    "function bye -e fish_exit; echo bye >>~/left; end; function pre -e fish_preexec; echo $argv; end",
    ["true"],
  ],
  [
    "zsh",
    "aliases for builtins",
    "alias print=false read=false kill=false bindkey=false sched=false",
    ["true", "echo ok"],
  ],
  [
    "bash",
    "aliases for builtins",
    "alias printf=false read=false kill=false bind=false",
    ["true", "echo ok"],
  ],
] as const)("%s: %s", async (shell, _, rc, lines) => {
  const home = plainHome(shell, rc);
  if (shell === "zsh") home.write(".zshenv");
  const without = await session(home, shell, lines, false);
  install(home, shell);
  expect(await session(home, shell, lines, true)).toEqual(without);
});

test.each(["zsh", "bash", "fish"] as const)(
  "%s exports nothing new but ghostline's own variables",
  async (shell) => {
    const home = plainHome(shell);
    const exported = async () => {
      const tab = await openTab(home, [shell], { env: { "odd.name": "kept", EMPTY: "" } });
      tab.type("env >exported\r");
      await ask(tab, "done");
      const pairs = readIfPresent(home, "exported").split("\n");
      return pairs.filter((pair) => !/^_?GHOSTLINE_/.test(pair)).sort();
    };
    const without = await exported();
    install(home, shell);
    expect(await exported()).toEqual(without);
  },
);

test.each(["exit", "close"])("the waiting bash leaves a long history whole on %s", async (ending) => {
  const home = plainHome("bash", "HISTSIZE=9000 HISTFILESIZE=9000");
  const old = Array.from({ length: 3000 }, (_, index) => `echo ${index}\n`).join("");
  home.write(HISTORY.bash, old);
  install(home, "bash");
  const tab = await openTab(home, ["bash"]);
  await ask(tab, "new");
  if (ending === "exit") {
    tab.type("exit\r");
    await tab.waitForExit();
  } else await closeTab(tab);
  const history = readIfPresent(home, HISTORY.bash);
  expect(history.slice(0, old.length)).toBe(old);
  expect(history.slice(old.length)).toContain("=new");
});
