import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  ask,
  countProxies,
  expectCompletion,
  install,
  installedHome,
  installFromCopy,
  OWN_PID,
  openTab,
  plainHome,
  readIfPresent,
  recordNode,
  startTab,
} from "../support/installed.ts";
import { survivors } from "../support/processes.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { logOf, PROMPT, RC_FILES, run, SHELLS, writeRc } from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";

const START_UP_FILES = {
  zsh: [".zshenv", ".zprofile", ".zshrc", ".zlogin", ".zlogout"],
  bash: [".bash_profile", ".bashrc", ".bash_logout"],
  fish: [".config/fish/conf.d/mine.fish", ".config/fish/config.fish"],
};
const IS_LOGIN = { zsh: "[[ -o login ]]", bash: "shopt -q login_shell", fish: "status is-login" };

describe.each(SHELLS)("%s", (shell) => {
  test.each([[[]], [["-l"]]])("with %j, each file runs once and in its usual order", async (flags) => {
    const home = plainHome(shell);
    for (const file of START_UP_FILES[shell]) {
      home.write(file, `echo ${file} >>~/ran\n${readIfPresent(home, file)}`);
    }
    const visit = async (proxies) => {
      const tab = await openTab(home, [shell, ...flags], { env: { SHLVL: "3" } });
      expect(await countProxies(tab, shell)).toBe(proxies);
      if (proxies) await expectCompletion(tab);
      await run(tab, `${IS_LOGIN[shell]} && echo login >>~/ran; echo level $SHLVL >>~/ran`);
      tab.type("exit 7\r");
      expect(await tab.waitForExit()).toEqual({ code: 7, signal: 0 });
      const ran = readIfPresent(home, "ran");
      rmSync(join(home.home, "ran"));
      return ran;
    };
    const without = await visit(0);
    install(home, shell);
    expect(await visit(1)).toBe(without);
    expect(logOf(home)).toBe("");
  });

  test("the first screen is the one without ghostline", async () => {
    const home = plainHome(shell, "echo hello");
    const without = (await openTab(home, [shell])).screenshot();
    install(home, shell);
    expect((await openTab(home, [shell])).screenshot()).toBe(without);
  });

  test("keys typed before the first prompt are kept", async () => {
    const home = installedHome(shell);
    const tab = startTab(home, [shell]);
    tab.type("echo one >>ran\recho two >>ran\recho thr");
    await tab.waitForLine(`${PROMPT}echo thr`);
    tab.type("ee >>ran\r");
    await eventually(() => readIfPresent(home, "ran").includes("three"));
    expect(readIfPresent(home, "ran")).toBe("one\ntwo\nthree\n");
  });

  test.each([
    ["exec", `exec ${shell}`],
    ["exec of a login shell", `exec ${shell} -l`],
    ["a nested shell", shell],
    ["reading the rc file again", `source ~/${RC_FILES[shell]}`],
  ])("%s keeps the popup and the one proxy", async (_, command) => {
    const home = installedHome(shell, "echo read >>~/ran");
    const tab = await openTab(home, [shell]);
    tab.type(`${command}\r`);
    await eventually(() => readIfPresent(home, "ran") === "read\nread\n");
    await tab.waitFor(() => tab.cursor.row > 0 && tab.beforeCursor === PROMPT);
    await expectCompletion(tab);
    expect(await countProxies(tab, shell)).toBe(1);
    expect(readIfPresent(home, "ran")).toBe("read\nread\n");
  });

  test("another shell nested in this one has popups, and so has this one after it", async () => {
    const inner = SHELLS[(SHELLS.indexOf(shell) + 1) % SHELLS.length];
    const home = installedHome(shell);
    home.write(RC_FILES[inner], readIfPresent(plainHome(inner), RC_FILES[inner]));
    install(home, inner);
    const tab = await openTab(home, [shell]);
    tab.type(`${inner}\r`);
    await tab.waitFor(() => tab.cursor.row > 0 && tab.beforeCursor === PROMPT);
    await expectCompletion(tab);
    expect(await countProxies(tab, inner)).toBe(1);
    const { row } = tab.cursor;
    tab.type("exit\r");
    await tab.waitFor(() => tab.cursor.row > row && tab.beforeCursor === PROMPT);
    await expectCompletion(tab);
  });

  test("the ghostline command starts one proxy where the block is installed too", async () => {
    const home = installedHome(shell, "echo read >>~/ran");
    const tab = await openTab(home, [GHOSTLINE, "--shell", shell]);
    await expectCompletion(tab);
    expect(await countProxies(tab, shell)).toBe(1);
    expect(readIfPresent(home, "ran")).toBe("read\n");
  });

  test("closing the tab leaves no process", async () => {
    const tab = await openTab(installedHome(shell), [shell]);
    await expectCompletion(tab);
    const pids = (await ask(tab, `${OWN_PID[shell]} $GHOSTLINE_PID`)).split(" ").map(Number);
    expect(survivors(pids)).toHaveLength(2);
    await tab.close();
    await eventually(() => survivors(pids).length === 0);
  });

  describe("Node is not started", () => {
    const watchedHome = () => {
      const home = installedHome(shell);
      recordNode(home, shell, "echo started >>~/ran");
      return home;
    };

    test.each(["-c", "-ic", "-ilc"])("for %s, on a terminal or not", async (flags) => {
      const home = watchedHome();
      expect(home.run(shell, [flags, "echo ok"], { detached: true }).stdout).toContain("ok\n");
      const tab = startTab(home, [shell, flags, "echo ok"]);
      expect(await tab.waitForExit()).toEqual({ code: 0, signal: 0 });
      expect(tab.rows).toContain("ok");
      expect(readIfPresent(home, "ran")).toBe("");
    });

    test("for an interactive shell that has a script, or reads a pipe", async () => {
      const home = watchedHome();
      const tab = startTab(home, [shell, "-i", home.write("script", "echo ok\nexit\n")]);
      await tab.waitForRow("ok");
      await tab.waitForExit();
      expect(home.run("sh", ["-c", `echo "echo ok" | ${shell} -i`], { detached: true }).stdout).toContain(
        "ok\n",
      );
      expect(readIfPresent(home, "ran")).toBe("");
    });

    test.each([{ TERM: "dumb" }, { GHOSTLINE_DISABLE: "1" }])("with %j", async (env) => {
      const home = watchedHome();
      const tab = startTab(home, [shell], { env });
      tab.type("echo plain >>~/ran; exit\r");
      await tab.waitForExit();
      expect(readIfPresent(home, "ran")).toBe("plain\n");
    });
  });
});

test.each([
  ["zsh", ".zshenv"],
  ["bash", ".bashrc"],
] as const)(
  "in a %s tab from before the install, sourcing %s runs the rest of the line",
  async (shell, file) => {
    const home = plainHome(shell);
    const tab = await openTab(home, [shell]);
    install(home, shell);
    await run(tab, `source ~/${file}; echo rest`);
    expect(tab.rows).toContain("rest");
    expect(await countProxies(tab, shell)).toBe(0);
  },
);

test.each([
  ["bash", "bash -r"],
  ["bash", "-a rbash bash"],
  ["zsh", "zsh -r"],
] as const)("%s stays plain when started as %s", async (shell, command) => {
  const tab = await openTab(installedHome(shell), ["bash", "-c", `exec ${command}`]);
  expect(tab.screenshot()).toBe(PROMPT.trim());
  expect(await countProxies(tab, shell)).toBe(0);
});

test("an instant prompt, which takes the terminal away until the first real one, gets popups", async () => {
  const rc = `print -n '${PROMPT}'; exec {in}<&0 {out}>&1 0</dev/null 1>~/held
    release() { exec 0<&$in 1>&$out; print -n '\\r'; precmd_functions=(\${precmd_functions:#release}) }
    unsetopt prompt_sp; precmd_functions+=(release); sleep 0.3`;
  const home = installedHome("zsh", rc);
  const tab = await openTab(home, ["zsh"]);
  tab.type("echo early\r");
  await tab.waitForRow("early");
  await tab.waitForLine(PROMPT);
  await expectCompletion(tab);
  expect(await countProxies(tab, "zsh")).toBe(1);
  expect(readIfPresent(home, "held")).toBe("");
});

test.each(SHELLS)("%s starts from a HOME and a package whose paths need quoting", async (shell) => {
  const home = scratch();
  home.home = home.env.HOME = join(home.root, 'it\'s $a "home" é');
  writeRc(home, shell);
  installFromCopy(home, shell, join(home.home, "pack `age` [1]"));
  const tab = await openTab(home, [shell]);
  await expectCompletion(tab);
  tab.type("exit 5\r");
  expect((await tab.waitForExit()).code).toBe(5);
});

test("a ~/.zshenv that moves ZDOTDIR works for a new tab and for a nested shell", async () => {
  const home = plainHome("zsh");
  home.write(".config/zsh/.zshrc", `${readIfPresent(home, ".zshrc")}echo read >>~/ran\n`);
  home.write(".zshenv", "export ZDOTDIR=~/.config/zsh\n");
  install(home, "zsh");
  const tab = await openTab(home, ["zsh"]);
  await expectCompletion(tab);
  tab.type("zsh\r");
  await tab.waitFor(() => tab.cursor.row > 0 && tab.beforeCursor === PROMPT);
  await expectCompletion(tab);
  expect(await countProxies(tab, "zsh")).toBe(1);
  expect(readIfPresent(home, "ran")).toBe("read\nread\n");
});

test("the system's bash has popups, or is left as it is when it is as old as that of macOS", async () => {
  const home = installedHome("bash");
  const tab = await openTab(home, ["/bin/bash", "-l"]);
  expect(tab.screenshot()).toBe(PROMPT.trim());
  const major = Number(await ask(tab, "$BASH_VERSINFO"));
  expect(await countProxies(tab, "bash")).toBe(major > 3 ? 1 : 0);
});

test("sh reads a .profile that holds the block without a word", () => {
  const home = plainHome("bash");
  rmSync(join(home.home, ".bash_profile"));
  install(home, "bash");
  expect(home.run("sh", ["-uc", ". ~/.profile; echo ok"])).toMatchObject({ stdout: "ok\n", stderr: "" });
});

test.each(["zsh", "fish"] as const)("a .bashrc that ends in `exec %s` gives popups there", async (shell) => {
  const home = installedHome("bash", `exec ${shell}`);
  writeRc(home, shell);
  install(home, shell);
  await expectCompletion(await openTab(home, ["bash", "-l"]));
});
