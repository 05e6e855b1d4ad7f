// What each shell's hooks tell the proxy.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expandRange } from "../../src/shells/expand.ts";
import { parseLine } from "../../src/shells/language.ts";
import { packaged } from "../support/company.ts";
import { startHooked } from "../support/hooked.ts";
import { describeShells, PROMPT, run } from "../support/shells.ts";

const SETTINGS = {
  zsh: `setopt autocd; notes=~/'my notes'; word=plain; source ${packaged("share/zsh-autosuggestions/zsh-autosuggestions.zsh")}`,
  bash: "shopt -s autocd; notes=~/'my notes'; word=plain; BLE_VERSION=0.4",
  fish: "set notes ~/'my notes'; set word plain; set fish_autosuggestion_enabled 1",
};

const expand = (text, shell, state) => expandRange(parseLine(`cd ${text}`, shell).cursor.word, state);

describeShells((shell) => {
  test("the state follows autocd, grey text and unexported paths, and the mark the status", async () => {
    const terminal = await startHooked(shell);
    expect(terminal.state()).toMatchObject({ autocd: shell === "fish", drawsGreyText: false });
    expect(terminal.state().declinesGreyText).toBe(shell === "fish");
    expect(terminal.prompts()).toMatchObject([{ shell, status: 0 }]);
    terminal.home.write("settings", SETTINGS[shell]);
    await run(terminal, "source settings");
    const state = terminal.state();
    expect(state).toMatchObject({ autocd: true, drawsGreyText: true });
    expect(expand("$notes/a", shell, state)).toBe(`${terminal.home.home}/my notes/a`);
    expect(expand("$word/a", shell, state)).toBeUndefined();
    terminal.type("sh -c 'exit 7'\r");
    await terminal.waitFor(() => terminal.prompts().at(-1).status === 7);
  });

  test("a full disk prints nothing at the prompt", async () => {
    const terminal = await startHooked(shell);
    const { pid } = terminal.prompts()[0];
    // macOS has no /dev/full, so there the write fails for another reason.
    symlinkSync(process.platform === "linux" ? "/dev/full" : "/dev/null", join(terminal.session, `${pid}.2`));
    terminal.type("true\r");
    await terminal.waitFor(() => terminal.prompts().length === 2 && terminal.beforeCursor === PROMPT);
    expect(terminal.screenshot()).toBe(`${PROMPT}true\n${PROMPT}`.trim());
  });
});

test("zsh: named directories expand, and autocd counts from the first prompt", async () => {
  const terminal = await startHooked("zsh", { rc: "hash -d proj=~/code; setopt autocd" });
  expect(expand("~proj/a", "zsh", terminal.state())).toBe(`${terminal.home.home}/code/a`);
  expect(terminal.state().autocd).toBe(true);
});

test.each(["zsh", "bash"] as const)("%s: Terminal.app's shared history is named", async (shell) => {
  const rc = "SHELL_SESSION_HISTFILE_SHARED=~/shared; HISTFILE=~/window.historynew";
  const terminal = await startHooked(shell, { rc });
  expect(terminal.state()).toMatchObject({
    historyFile: `${terminal.home.home}/window.historynew`,
    sharedHistoryFile: `${terminal.home.home}/shared`,
  });
});

test("bash: listing the variables leaves a seeded RANDOM alone", async () => {
  const terminal = await startHooked("bash", { rc: "RANDOM=7; first=$RANDOM; RANDOM=7" });
  await run(terminal, 'echo "same $((first == RANDOM))"');
  expect(terminal.rows).toContain("same 1");
});

test.each([
  ["5.9.2", false],
  ["5.10", true],
])("zsh %s: whether it marks its own prompts is known at the first one", async (version, marked) => {
  const terminal = await startHooked("zsh", { rc: `ZSH_VERSION=${version}` });
  expect(terminal.prompts()).toMatchObject([{ marked }]);
});
