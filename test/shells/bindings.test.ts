// A key that has another job in the shell keeps it.
import { expect, test } from "vitest";
import { describeEveryShell, PROMPT, startShell } from "../support/shells.ts";

const RC = {
  zsh: "mine() { LBUFFER+=Z }; zle -N mine; bindkey '^[[6~' mine",
  bash: `bind '"\\e[6~": "Z"'`,
  fish: "bind \\e\\[6~ 'commandline -i Z'; bind -k npage 'commandline -i Z' 2>/dev/null",
  nu: "$env.config.keybindings ++= [{modifier: none keycode: pagedown mode: emacs event: {edit: insertchar value: Z}}]",
  elvish: "set edit:insert:binding[PageDown] = { edit:insert-at-dot Z }",
};

describeEveryShell((shell) => {
  test("a key that is bound in the shell stays its own, until the person moves into the popup", async () => {
    const terminal = await startShell(shell, { rc: RC[shell] });
    for (const name of ["apZ1", "apZ2", "apZ3"]) terminal.home.write(name);
    terminal.type("cat ap");
    await terminal.waitForPopup("apZ3");
    terminal.key("pagedown");
    await terminal.waitForLine(`${PROMPT}cat apZ`);
    terminal.key("ctrl+/");
    await terminal.waitForPopup("apZ3");
    terminal.key("down", "pagedown", "tab");
    await terminal.waitForLine(`${PROMPT}cat apZ3 `);
    expect(terminal.rows[0]).not.toContain("ZZ");
  });
});

test("Page Up is the shell's while no row is selected", async () => {
  const terminal = await startShell("bash", {
    rc: `bind '"\\e[5~": history-search-backward'; history -s 'cat apex'`,
  });
  for (const name of ["apple", "apricot"]) terminal.home.write(name);
  terminal.type("cat ap");
  await terminal.waitForPopup("apple");
  terminal.key("pageup", "enter");
  await terminal.waitForText("apex: No such file");
});
