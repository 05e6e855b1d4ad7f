import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { tintFile } from "../../src/tint/store.ts";
import { ask, installedHome, openTab } from "../support/installed.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { PROMPT, run as runLine, SHELLS, startShell } from "../support/shells.ts";

const ON = "[tint]\nenabled = true\n";

/** Each background that the terminal was told to show. A reset counts as `default`. */
const backgrounds = ({ bytes }) =>
  Array.from(
    bytes.toString().matchAll(/\x1b\](?:11;rgb:(?!ff\/ff\/ff)([\w/]+)|111)\x07/g),
    ([, rgb]) => rgb ?? "default",
  );

async function open(shell, home = scratch(), options = {}) {
  home.write("shop/.git/HEAD");
  home.write("shop/src/.keep");
  home.write("fix/.git", `gitdir: ${home.home}/shop/.git/worktrees/fix`);
  const terminal = await startShell(shell, {
    home,
    config: ON,
    background: "rgb:ffff/ffff/ffff",
    ...options,
  });
  const run = async (line, changes) => {
    await runLine(terminal, line);
    await terminal.waitFor(() => backgrounds(terminal).length >= changes);
    expect(backgrounds(terminal)).toHaveLength(changes);
    return backgrounds(terminal).at(-1);
  };
  return { home, terminal, run };
}

test.each(SHELLS)("%s: a worktree's colour comes and goes, and is the same in another tab", async (shell) => {
  const { home, terminal, run } = await open(shell);
  const shop = await run("cd ~/shop", 1);
  await run("cd src", 1);
  expect(await run("cd ~/fix", 2)).not.toBe(shop);
  expect(await run("cd", 3)).toBe("default");
  expect(await run("cd ~/shop", 4)).toBe(shop);

  home.ghostline(["tint", "next"], { cwd: `${home.home}/shop` });
  const next = await run("true", 5);
  expect(next).not.toBe(shop);
  home.write(".config/ghostline/config.toml", "");
  expect(await run("true", 6)).toBe("default");
  home.write(".config/ghostline/config.toml", ON);
  await run("true", 7);
  terminal.type("exit\r");
  await terminal.waitForExit();
  expect(backgrounds(terminal).slice(6)).toEqual([next, "default"]);

  const second = await open(shell, home, { cwd: `${home.home}/shop/src` });
  expect(await second.run("true", 1)).toBe(next);
  process.kill(second.terminal.pty.pid, "SIGTERM");
  await second.terminal.waitForExit();
  expect(backgrounds(second.terminal)).toEqual([next, "default"]);
});

test("while it is off, nothing is sent or stored", async () => {
  const { home, run } = await open("bash", scratch(), { config: "" });
  await run("cd ~/shop", 0);
  await run("true", 0);
  expect(existsSync(tintFile(home.env))).toBe(false);
});

/** Waits until the terminal has had these backgrounds in turn. */
async function expectBackgrounds(terminal, ...expected) {
  await terminal.waitFor(() => backgrounds(terminal).length >= expected.length);
  expect(backgrounds(terminal).map((rgb) => (rgb === "default" ? rgb : "tint"))).toEqual(expected);
}

test("the background is put back while the shell is suspended", async () => {
  const { terminal } = await open("bash", scratch(), { bare: true });
  terminal.type(`cd shop; ${GHOSTLINE} --shell bash\r`);
  await expectBackgrounds(terminal, "tint");
  await terminal.waitForLine(PROMPT);
  terminal.type("suspend\r");
  await terminal.waitForText(/Stopped[\s\S]*❯/);
  await expectBackgrounds(terminal, "tint", "default");
  terminal.type("fg\r");
  await expectBackgrounds(terminal, "tint", "default", "tint");
});

test("the waiting shell puts it back when the proxy is killed", async () => {
  const home = installedHome("bash");
  home.write(".config/ghostline/config.toml", ON);
  home.write("shop/.git/HEAD");
  const tab = await openTab(home, ["bash"], { background: "rgb:ffff/ffff/ffff" });
  await runLine(tab, "cd shop");
  await expectBackgrounds(tab, "tint");
  process.kill(Number(await ask(tab, "$GHOSTLINE_PID")), "SIGKILL");
  await expectBackgrounds(tab, "tint", "default");
});
