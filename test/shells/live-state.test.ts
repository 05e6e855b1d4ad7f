// What the engine learns from a real shell's hooks.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { PROMPT, run, SHELLS, startShell, useNewer } from "../support/shells.ts";

test.each(SHELLS)("%s: cd follows a CDPATH that is not exported", async (shell) => {
  const home = scratch();
  home.write("work/library/x");
  const rc = { zsh: "cdpath=(~/work)", bash: "CDPATH=~/work", fish: "set -g CDPATH . ~/work" }[shell];
  const terminal = await startShell(shell, { home, rc });
  terminal.type("cd libr");
  await terminal.waitFor(() => terminal.popup.includes("library/"));
  expect(terminal.popup).toContain("library/");
});

test("bash: history -c ends the offer of the tab's lines", async () => {
  const home = scratch();
  home.write("secateurs");
  const terminal = await startShell("bash", { home });
  await run(terminal, "echo secret");
  terminal.type("echo sec");
  await terminal.waitFor(() => terminal.popup.includes("secret"));
  terminal.type("\x15");
  await terminal.waitFor(() => terminal.beforeCursor === PROMPT);
  await run(terminal, "history -c");
  terminal.type("echo sec");
  await terminal.waitFor(() => terminal.popup.includes("secateurs"));
  expect(terminal.popup).not.toContain("echo secret");
});

test("a prompt whose state could not be written gets no popup, rather than the old state's", async () => {
  const terminal = await startShell("bash", { rc: "alias orchard=ls" });
  terminal.home.write("orchids");
  await run(terminal, "unalias orchard; ulimit -S -f 0");
  terminal.type("ls orch\t");
  await terminal.waitForLine("ls orchids ");
  terminal.type("\x15orcha\t");
  await terminal.waitFor(() => terminal.beforeCursor === `${PROMPT}orcha`);
  terminal.key("ctrl+u");
  await run(terminal, "ulimit -S -f unlimited");
  expect(terminal.bytes.toString()).not.toContain("╭");
  terminal.type("ls orch");
  await terminal.waitForPopup("orchids");
});

test("zsh: an alias that is loaded after the prompt is up, as by zinit's turbo mode, has its popup", async () => {
  const rc = `late() { zle -F $1; alias gco='git checkout'; : >loaded }
    mkfifo signal; exec {fd}<>signal; zle -F $fd late`;
  const terminal = await startShell("zsh", { rc });
  terminal.home.write("signal", "go");
  await terminal.waitFor(() => existsSync(join(terminal.home.home, "loaded")));
  terminal.type("gco --orp");
  await terminal.waitForPopup("--orphan");
});

test("bash: a DEBUG trap sees the person's commands, with their $? and $_, and none of ours", async () => {
  const rc = `trap 'printf "\\e]0;%s\\a" "$BASH_COMMAND"; : "$_" # the title' DEBUG`;
  const terminal = await startShell("bash", { rc });
  await run(terminal, `note() { echo "$*" >>seen; }; trap 'note "$?" "$BASH_COMMAND" "$_"' DEBUG`);
  await run(terminal, ": >seen");
  terminal.type("false last\r");
  await terminal.waitFor(
    () => terminal.rows.includes(`${PROMPT}false last`) && terminal.beforeCursor === PROMPT,
  );
  terminal.type("true --h; cat see\t");
  await terminal.waitForLine("cat seen ");
  terminal.key("enter");
  await terminal.waitForRow("1 true --h last");
  expect(terminal.screenshot()).not.toContain("_ghostline");
  expect(terminal.bytes.toString()).not.toMatch(/\]0;[^\x07]*_ghostline/);
});

describe("fish 4", () => {
  useNewer("shells");

  test("with every key sent as an escape code, Caps Lock and Shift leave the popup open", async () => {
    const terminal = await startShell("fish");
    const coded = (text) =>
      [...text].map((letter) => `\x1b[${letter.charCodeAt(0)};;${letter.charCodeAt(0)}u`).join("");
    terminal.type(coded("git chec"));
    await terminal.waitForPopup("checkout");
    terminal.type("\x1b[57358;65u\x1b[57441;2u\x1b[9u");
    await terminal.waitForLine("git checkout ");
  });

  test("SHELL_PROMPT_SUFFIX is no part of the line", async () => {
    const terminal = await startShell("fish");
    terminal.type("set -gx SHELL_PROMPT_SUFFIX \\e'[1m🦸 '\\e'[m'\r");
    await terminal.waitForLine(`${PROMPT}🦸 `);
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
    terminal.key("tab");
    await terminal.waitForLine("git checkout ");
  });
});

const KEY_THAT_ENTERS_ORCHARD = {
  zsh: "enter() { cd orchard }; zle -N enter; bindkey '^T' enter",
  fish: "bind \\ct 'cd orchard'",
  nu: "$env.config.keybindings ++= [{modifier: control keycode: char_t mode: emacs event: {send: executehostcommand cmd: 'cd orchard'}}]",
  elvish: "set edit:insert:binding[Ctrl-T] = { cd orchard }",
};

// bash has no hook for this, and its own prompt keeps the old folder too.
describe.each(Object.entries(KEY_THAT_ENTERS_ORCHARD))("%s", (shell, rc) => {
  useNewer("shells");

  test("after a key has changed the folder, the popup lists the new one", async () => {
    const terminal = await startShell(shell, { rc });
    for (const file of ["peas", "orchard/pears"]) terminal.home.write(file);
    terminal.key("ctrl+t");
    await terminal.waitForStillness();
    terminal.type("cat pea");
    await terminal.waitForPopup("pears");
    expect(terminal.popup).not.toMatch(/peas|orchard/);
  });
});
