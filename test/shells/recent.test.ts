// What has just happened, in real shells. test/suggest/recent has the cases.
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { describeEveryShell, PROMPT, startShell } from "../support/shells.ts";

/** The tests' rc files turn these off, and whoever does that gets none of ours either. */
const OWN_GREY_TEXT = { fish: "set -g fish_autosuggestion_enabled 1", nu: "$env.config.show_hints = true" };

describeEveryShell((shell) => {
  test("a fix is grey text on the next prompt, and a printed file leads after it", async () => {
    const home = scratch();
    home.write("docs/README.md", "docs/notes.txt:2: here\n");
    for (const file of ["docs/notes.txt", "apple"]) home.write(file);
    const terminal = await startShell(shell, { home, rc: OWN_GREY_TEXT[shell] });
    terminal.type("cat docs/REDME.md\r");
    await terminal.waitForRow(`${PROMPT}cat docs/README.md`);
    expect(terminal.beforeCursor).toBe(PROMPT);
    terminal.key("right");
    await terminal.waitForLine("cat docs/README.md");
    terminal.key("enter");
    await terminal.waitForRow("docs/notes.txt:2: here");
    await terminal.waitForLine(PROMPT);
    terminal.type("wc \t");
    await terminal.waitForLine("wc docs/notes.txt ");
  });
});
