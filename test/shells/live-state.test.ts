// What the engine learns from a real shell's hooks.
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { PROMPT, run, SHELLS, startShell } from "../support/shells.ts";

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
  await terminal.waitFor(() => terminal.popup.includes("echo secret"));
  terminal.type("\x15");
  await terminal.waitFor(() => terminal.beforeCursor === PROMPT);
  await run(terminal, "history -c");
  terminal.type("echo sec");
  await terminal.waitFor(() => terminal.popup.includes("secateurs"));
  expect(terminal.popup).not.toContain("echo secret");
});
