import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { ANY_SHELL, describeEveryShell, PROMPT, run, startShell } from "../support/shells.ts";

const ENDINGS = [
  " two words",
  `'single' "double"`,
  "$(touch ran)",
  "`touch ran`",
  ";touch ran",
  "!!bang",
  "*",
  "&b.txt",
  "\\back",
  "\nnewline",
  "\x1b[31mred\x1b]0;title\x07",
  "資料",
];

/** `reveal` saves its arguments, each ended with NUL. */
function homeWithReveal() {
  const home = scratch();
  home.stub("reveal", `printf '%s\\0' "$@" >"${home.root}/shown"; echo "shown $#"`);
  // With no spec, Tab on another machine is the shell's own.
  if (inject("overSsh"))
    home.write(
      ".config/ghostline/specs/reveal.json",
      '{ "name": "reveal", "args": { "template": "filepaths" } }',
    );
  const shown = () => readFileSync(join(home.root, "shown"), "utf8").split("\0").slice(0, -1);
  return { home, shown };
}

async function acceptAndRun(terminal, typed) {
  const from = terminal.bytes.length;
  terminal.type(typed);
  await terminal.waitFor(() => terminal.bytes.includes("│", from) && terminal.popup.includes("pear"));
  terminal.key("tab", "enter");
  await terminal.waitFor(() => terminal.bytes.includes("shown ", from) && terminal.beforeCursor === PROMPT);
}

describeEveryShell((shell) => {
  // The property tests of quoting try every quote with every character.
  test("an accepted name is one argument, after a quote or none", async () => {
    const { home, shown } = homeWithReveal();
    const terminal = await startShell(shell, { home, config: "[suggest.providers]\nhistory = false\n" });
    for (const [index, ending] of ENDINGS.entries()) {
      const start = `${String.fromCharCode(97 + index).repeat(3)}-`;
      const quote = ["", "'", '"'][index % 3];
      home.write(`${start}pear${ending}`);
      await acceptAndRun(terminal, `reveal ${quote}${start}`);
      expect(shown()).toEqual([`${start}pear${ending}`]);
    }
    expect(existsSync(join(home.home, "ran"))).toBe(false);
    expect(terminal.bytes.includes("\x1b]0;title")).toBe(false);
    expect(terminal.bytes.includes("\x1b[31mred")).toBe(false);
  });

  test("a name with a leading dash does not become an option", ANY_SHELL, async () => {
    const { home, shown } = homeWithReveal();
    home.write("-pear");
    const terminal = await startShell(shell, { home });
    terminal.type("reveal pea");
    await terminal.waitForPopup("-pear");
    terminal.key("down");
    await acceptAndRun(terminal, "");
    expect(shown()).toEqual(["./-pear"]);
  });

  test("cd into a folder with a space in its name", async () => {
    const terminal = await startShell(shell);
    terminal.home.write("two words/file");
    terminal.type("cd tw\t\r");
    await terminal.waitFor(() => terminal.cursor.row > 0 && terminal.beforeCursor === PROMPT);
    await run(terminal, "sh -c 'pwd -P'");
    expect(terminal.rows).toContain(join(terminal.home.home, "two words"));
  });

  test("a partial name is replaced, and two Tabs in one read go two folders deep", async () => {
    const terminal = await startShell(shell);
    terminal.home.write("Makefile");
    terminal.home.write("orchard/pear/seed");
    terminal.type("make -f Ma\t");
    await terminal.waitForLine(`${PROMPT}make -f Makefile `);
    terminal.type("\x15cat orc\tp\ts\t");
    await terminal.waitForLine(`${PROMPT}cat orchard/pear/seed `);
  });

  test("one undo takes the row back", async () => {
    const terminal = await startShell(shell, { config: '[keybindings]\ntrigger = "none"\n' });
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
    terminal.key("tab");
    await terminal.waitForLine("git checkout ");
    terminal.key("ctrl+/");
    await terminal.waitFor(() => terminal.beforeCursor === `${PROMPT}git chec`);
  });
});
