import { renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  ask,
  copyPackage,
  countProxies,
  expectCompletion,
  install,
  installedHome,
  installFromCopy,
  openTab,
  plainHome,
  readIfPresent,
  recordNode,
  startTab,
} from "../support/installed.ts";
import { PROMPT, run, SHELLS } from "../support/shells.ts";

const NOTICE = "ghostline: not running, so this is a plain shell.";
const RC = "echo read >>~/ran";
const REAL_NODE = `exec '${process.execPath}' "$@"`;
const NATIVE_MODULE = `dist/native/${process.platform}-${process.arch}/pty.node`;

/** The rc file has run once, and commands that read lines from the terminal work. */
async function expectPlainShell(home, tab, shell) {
  expect(await countProxies(tab, shell)).toBe(0);
  expect(readIfPresent(home, "ran")).toBe("read\n");
  await run(tab, "stty -a >modes");
  expect(readIfPresent(home, "modes")).not.toMatch(/-(icanon|echo|isig|icrnl|opost)\b/);
}

describe.each(SHELLS)("%s", (shell) => {
  test.each([
    ["the package is removed", (_, folder) => rmSync(folder, { recursive: true })],
    [
      "only the dotfiles are there",
      (home) => rmSync(join(home.home, ".local/share/ghostline"), { recursive: true }),
    ],
  ])("is a plain shell, silently, when %s", async (_, damage) => {
    const home = plainHome(shell, RC);
    damage(home, installFromCopy(home, shell));
    // Hides any copy that this machine has installed.
    home.stub("ghostline", "exit 1");
    const tab = await openTab(home, [shell]);
    expect(tab.screenshot()).toBe(PROMPT.trim());
    await expectPlainShell(home, tab, shell);
  });

  test.each([
    ["the native module is broken", NATIVE_MODULE, "not a library"],
    ["the program is cut short", "dist/main.cjs", "function ("],
    ["the proxy exits at once", "dist/main.cjs", "process.exit(1)"],
    [
      "the proxy dies in raw mode",
      "dist/main.cjs",
      "process.stdin.setRawMode(true); process.kill(process.pid, 9)",
    ],
    [
      "the proxy stalls in raw mode",
      "dist/main.cjs",
      "process.stdin.setRawMode(true); setInterval(() => {}, 1e6)",
    ],
  ])("is a plain shell, and says so, when %s", async (_, file, content) => {
    const home = plainHome(shell, RC);
    writeFileSync(join(installFromCopy(home, shell), file), content);
    const tab = await openTab(home, [shell], { columns: 120 });
    expect(tab.screenshot()).toContain(NOTICE);
    await expectPlainShell(home, tab, shell);
  });

  test("names a Node that is too old", async () => {
    const home = installedHome(shell, RC);
    const pretence = home.write(
      "old.cjs",
      'Object.defineProperty(process.versions, "node", { value: "18.20.5" })',
    );
    recordNode(home, shell, `exec '${process.execPath}' -r ${pretence} "$@"`);
    const tab = await openTab(home, [shell], { columns: 200 });
    expect(tab.screenshot()).toMatch(/20 or later is needed, and .* is 18\.20\.5/);
    await expectPlainShell(home, tab, shell);
  });

  test("is a plain shell when Node itself stalls", async () => {
    const home = installedHome(shell, RC);
    recordNode(home, shell, "exec sleep 600");
    await expectPlainShell(home, await openTab(home, [shell]), shell);
  });

  test("Ctrl-C during a stall gives a shell that has read its rc file", async () => {
    const home = installedHome(shell);
    recordNode(home, shell, "echo stalled >&2; exec sleep 600");
    // zsh takes another path when the death reaches it just as the pipe closes, which is about one time in six.
    for (let round = 0; round < (shell === "zsh" ? 25 : 1); round++) {
      const tab = startTab(home, [shell]);
      await tab.waitForText("stalled");
      tab.key("ctrl+c");
      await tab.waitForLine(PROMPT);
      expect(await countProxies(tab, shell)).toBe(0);
    }
  });

  test("carries on as a plain shell when the proxy is killed later", async () => {
    const home = installedHome(shell);
    const tab = await openTab(home, [shell], { columns: 120 });
    process.kill(Number(await ask(tab, "$GHOSTLINE_PID")), "SIGKILL");
    await tab.waitForText(new RegExp(`${NOTICE}[\\s\\S]*❯`));
    expect(await countProxies(tab, shell)).toBe(0);
  });

  test("has popups with a broken config, settings that break Node, and an old Node first on PATH", async () => {
    const home = installedHome(shell);
    home.write(".config/ghostline/config.toml", "[popup\n\0");
    home.stub("node", "echo v12.22.6; exit 1");
    const env = { NODE_OPTIONS: "--no-such-flag", NODE_DEBUG: "*", NODE_V8_COVERAGE: "a NODE_(b)=c" };
    const tab = await openTab(home, [shell], { env });
    expect(tab.screenshot()).not.toMatch(/^[A-Z]+ \d+:/m);
    await expectCompletion(tab);
    expect(await ask(tab, "$NODE_OPTIONS $NODE_DEBUG $NODE_V8_COVERAGE")).toBe(Object.values(env).join(" "));
  });

  test("has popups after an upgrade, in the open tab and in a new one", async () => {
    const home = plainHome(shell);
    const folder = installFromCopy(home, shell);
    const tab = await openTab(home, [shell]);
    await expectCompletion(tab);
    rmSync(folder, { recursive: true });
    copyPackage(folder);
    await expectCompletion(tab);
    await expectCompletion(await openTab(home, [shell]));
    tab.type("exit 3\r");
    expect((await tab.waitForExit()).code).toBe(3);
  });

  test("a tab closes as usual after the package has been removed under it", async () => {
    const home = plainHome(shell);
    const folder = installFromCopy(home, shell);
    const tab = await openTab(home, [shell]);
    await expectCompletion(tab);
    rmSync(folder, { recursive: true });
    tab.type("exit 3\r");
    expect((await tab.waitForExit()).code).toBe(3);
  });

  test("finds the package and Node after a version manager has replaced both", async () => {
    const home = plainHome(shell);
    const versions = join(home.home, ".nvm/versions/node");
    installFromCopy(home, shell, join(versions, "v20.1.0/lib/node_modules/ghostline"));
    recordNode(home, shell, `echo "$0" >~/node-used; ${REAL_NODE}`, ".nvm/versions/node/v20.1.0/bin/node");
    renameSync(join(versions, "v20.1.0"), join(versions, "v22.3.0"));
    home.write(".nvm/versions/node/v8.17.0/bin/node", "#!/bin/sh\necho v8.17.0\n", 0o755);
    await expectCompletion(await openTab(home, [shell]));
    expect(readIfPresent(home, "node-used")).toContain("v22.3.0");
  });

  test("finds a package that has moved by its command on PATH", async () => {
    const home = plainHome(shell);
    const moved = join(home.root, "else where");
    renameSync(installFromCopy(home, shell), moved);
    symlinkSync(join(moved, "bin/ghostline"), join(home.bin, "ghostline"));
    await expectCompletion(await openTab(home, [shell]));
  });
});

test.each([
  [".local/share/ghostline/init.bash", 0],
  ["../package/shell/start.bash", 0],
  ["../package/shell/start.bash", 6],
])("bash reads .bashrc when %s is cut to %i lines", async (path, lines) => {
  const home = plainHome("bash", RC);
  installFromCopy(home, "bash");
  home.write(path, readIfPresent(home, path).split("\n").slice(0, lines).join("\n"));
  await expectPlainShell(home, await openTab(home, ["bash"]), "bash");
});

test("a shell that cannot be started a second time is a plain one", async () => {
  const home = plainHome("zsh", RC);
  home.write(".zshenv", "[[ -z $GHOSTLINE_PID ]] || exit 1\n");
  install(home, "zsh");
  const lines = readIfPresent(home, ".zshenv").trimEnd().split("\n");
  home.write(".zshenv", [lines.pop(), ...lines].join("\n"));
  const tab = await openTab(home, ["zsh"], { columns: 120 });
  expect(tab.screenshot()).toContain(NOTICE);
  await expectPlainShell(home, tab, "zsh");
});

test("a download that macOS has quarantined is called that, with the way to allow it", async () => {
  const home = plainHome("zsh");
  const folder = installFromCopy(home, "zsh");
  writeFileSync(join(folder, NATIVE_MODULE), "not a library");
  home.stub("xattr", "echo '0083;0;Safari;'");
  home.run("/usr/bin/xattr", ["-w", "com.apple.quarantine", "0083;0;Safari;", join(folder, NATIVE_MODULE)]);
  const tab = await openTab(home, ["zsh"], { columns: 200 });
  expect(tab.screenshot()).toContain(`xattr -dr com.apple.quarantine '${folder}'`);
});
