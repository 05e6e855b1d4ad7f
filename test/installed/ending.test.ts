// A tab ends as the bare shell's does, and ghostline holds nothing and leaves nothing.
import { chmodSync, lchownSync, lstatSync, readdirSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  ask,
  closeTab,
  countProxies,
  expectCompletion,
  installedHome,
  installFromCopy,
  openTab,
  plainHome,
  readIfPresent,
  startTab,
} from "../support/installed.ts";
import { family } from "../support/processes.ts";
import { GHOSTLINE } from "../support/scratch.ts";
import { logOf, PROMPT, run, SHELLS } from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";
import { startTmux } from "../support/tmux.ts";

const everything = (home) => readdirSync(home.home, { recursive: true });

/** The folders that a process and its descendants are in. */
const foldersUnder = (root: number) =>
  family(root).flatMap((pid) => {
    try {
      return readlinkSync(`/proc/${pid}/cwd`);
    } catch {
      return [];
    }
  });

describe.each(SHELLS)("%s", (shell) => {
  test("an rc file that ends the shell at once runs once, and its status is the tab's", async () => {
    const home = installedHome(shell, "echo read >>~/ran; exec sh -c 'exit 255'");
    const tab = startTab(home, [shell]);
    expect(await tab.waitForExit()).toEqual({ code: 255, signal: 0 });
    expect([readIfPresent(home, "ran"), tab.screenshot()]).toEqual(["read\n", ""]);
  });

  test("a signal that the rc file handles does not end the waiting shell", async () => {
    const tab = await openTab(installedHome(shell), [shell]);
    process.kill(tab.pty.pid, "SIGUSR1");
    await expectCompletion(tab);
    tab.type("exit 3\r");
    expect(await tab.waitForExit()).toEqual({ code: 3, signal: 0 });
  });

  test.runIf(process.platform === "linux")(
    "in tmux, no process stays in a folder that the shell has left",
    async () => {
      const home = installedHome(shell);
      home.write("disk/build/file");
      home.stub("umount", "echo unmounting; read line");
      const pane = startTmux(home, ["sh", "-c", `cd disk/build; exec ${shell}`]);
      await pane.waitForText("❯");
      pane.type("cd .. && rm -rf build && mkdir build && cd build && echo made $PWD\r");
      await pane.waitForText(`made ${home.home}`);
      await pane.waitFor(() => pane.ask("#{pane_current_path}") === join(home.home, "disk/build"));
      pane.type("cd ~ && umount disk\r");
      await pane.waitForText("unmounting");
      await pane.waitFor(
        () => !foldersUnder(Number(pane.ask("#{pane_pid}"))).some((path) => path.includes("/disk")),
      );
      pane.type("\r");
      await pane.waitFor(() => pane.ask("#{pane_current_path}") === home.home);
      pane.type("cd disk && cat\r");
      await pane.waitFor(() => pane.ask("#{pane_current_path}") === join(home.home, "disk"));
    },
  );

  test("ghostline off leaves a plain relay, until ghostline on", async () => {
    const home = installedHome(shell);
    home.write("orchard");
    const tab = await openTab(home, [shell], { columns: 200 });
    await expectCompletion(tab);
    await run(tab, `${GHOSTLINE} off`);
    const offAt = tab.bytes.length;
    await run(tab, "echo orch\t; ls $GHOSTLINE_SESSION | grep -c '^[0-9]*[.][0-9]*$'");
    expect(tab.rows.slice(tab.cursor.row - 2, tab.cursor.row)).toEqual(["orchard", "0"]);
    // fish 4 sends standard marks and queries of its own.
    const ours = shell === "fish" ? /[╭│]|\x1b\]7707;/ : /[╭│]|\x1b\](?:133|7|7707);|\x1b\[6n/;
    expect(tab.bytes.subarray(offAt).toString()).not.toMatch(ours);
    await run(tab, `${GHOSTLINE} on`);
    await expectCompletion(tab);
    expect(logOf(home)).toBe("");
  });
});

test.runIf(process.platform === "linux")(
  "popups start in a folder that has been deleted under the prompt",
  async () => {
    const home = installedHome("bash");
    const remove = home.write("remove", "until [ /proc/$GHOSTLINE_PID/cwd -ef . ]; do :; done; rmdir ~/gone");
    const tab = await openTab(home, ["bash"], { columns: 200 });
    await run(tab, `mkdir gone; cd gone; ${GHOSTLINE} off`);
    await run(tab, `PS1='$(. ${remove})❯ '; ${GHOSTLINE} on`);
    await expectCompletion(tab);
    expect(logOf(home)).toBe("");
  },
);

test("outside a tab, ghostline off says so", () => {
  expect(plainHome("bash").ghostline(["off"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("doctor"),
  });
});

test("closing the window lets an EXIT trap run for as long as it takes", async () => {
  // It waits for the proxy to be gone.
  const trap = "while ps -o stat= -p $GHOSTLINE_PID | grep -qv Z; do sleep 0.1; done; echo whole >~/ran";
  const home = installedHome("bash", `trap '${trap}' EXIT`);
  await closeTab(await openTab(home, ["bash"]));
  expect(readIfPresent(home, "ran")).toBe("whole\n");
});

test("a purge from inside a tab leaves nothing, even after that tab has gone on", async () => {
  const home = installedHome("bash");
  const tab = await openTab(home, ["bash"], { columns: 200 });
  await expectCompletion(tab);
  tab.type(`${GHOSTLINE} uninstall --purge\r`);
  await tab.waitForLine("[y/N] ");
  tab.type("y\r");
  await tab.waitForLine(PROMPT);
  await ask(tab, "more");
  await closeTab(tab);
  expect(everything(home).filter((path) => path.includes("ghostline"))).toEqual([]);
});

test.runIf(process.geteuid() === 0)("root leaves no file of its own in another user's home", async () => {
  const USER = 12345;
  const home = plainHome("zsh", "unset HISTFILE");
  const launcher = join(installFromCopy(home, "zsh"), "bin/ghostline");
  home.run(launcher, ["uninstall", "--purge"]);
  chmodSync(home.root, 0o755);
  for (const path of ["", ...everything(home)]) lchownSync(join(home.home, path), USER, USER);

  expect(home.run(launcher, ["install", "--shell", "zsh"])).toMatchObject({ status: 0, stderr: "" });
  const tab = await openTab(home, ["zsh"], { columns: 200 });
  expect(await countProxies(tab, "zsh")).toBe(0);
  await run(tab, launcher);
  await eventually(() => tab.screenshot().includes("another user's home"));
  await closeTab(tab);
  expect(everything(home)).toContain(".local/share/ghostline/init.zsh");
  expect(everything(home).filter((path) => lstatSync(join(home.home, path)).uid !== USER)).toEqual([]);
});
