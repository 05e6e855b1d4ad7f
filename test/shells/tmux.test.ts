import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { paneCommand } from "../support/processes.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { SHELLS, writeRc } from "../support/shells.ts";
import { startTmux } from "../support/tmux.ts";

describe.each(SHELLS)("%s in tmux", (shell) => {
  async function start() {
    const home = scratch();
    writeRc(home, shell);
    const pane = startTmux(home, [GHOSTLINE, "--shell", shell]);
    await pane.waitForText("❯");
    return { home, pane };
  }

  test("completes on the bottom row, and leaves the scrollback as it would be", async () => {
    const { pane } = await start();
    pane.type("seq 40\r");
    await pane.waitForText("40\n❯");
    const expected = `${pane.withScrollback()} git checkout`;
    pane.type("git ch");
    await pane.waitForText("cherry-pick");
    pane.key("Tab");
    await pane.waitForText("❯ git checkout");
    pane.key("Left");
    await pane.waitFor(() => pane.withScrollback() === expected);
  });

  test("survives a resize with the popup open", async () => {
    const { pane } = await start();
    pane.type("seq 40\r");
    await pane.waitForText("40\n❯");
    const expected = `${pane.withScrollback()} git ch`;
    pane.type("git ch");
    await pane.waitForText("cherry-pick");
    pane.tmux("resize-window", "-x", "40", "-y", "20");
    await pane.waitFor(() => /^ *╭─+╮\n( *[│├].*[│┤┃]\n)+ *╰.*╯$/m.test(pane.screenshot()));
    pane.key("Escape");
    await pane.waitFor(() => pane.withScrollback() === expected);
  });

  test("tmux sees the foreground program and the directory", async () => {
    const { home, pane } = await start();
    home.write("orchard/a");
    pane.type("cd orchard\r");
    await pane.waitFor(() => pane.ask("#{pane_current_path}") === join(home.home, "orchard"));
    expect(pane.ask("#{pane_current_command}")).toBe(paneCommand(shell));
    pane.type("sleep 60\r");
    await pane.waitFor(() => pane.ask("#{pane_current_command}") === paneCommand("sleep"));
    pane.key("C-c");
    await pane.waitFor(() => pane.ask("#{pane_current_command}") === paneCommand(shell));
  });
});
