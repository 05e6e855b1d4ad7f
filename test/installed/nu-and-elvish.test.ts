// The rc blocks of nushell and elvish, which share shell/start.sh.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectPopupsAtEveryPrompt } from "../support/company.ts";
import {
  copyWithoutProc,
  expectCompletion,
  install,
  installedHome,
  installFromCopy,
  openTab,
  plainHome,
  proxiesBetween,
  readIfPresent,
  startTab,
} from "../support/installed.ts";
import { need } from "../support/optional.ts";
import { family, survivors } from "../support/processes.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import {
  describeNewerShells,
  logOf,
  NEWER_SHELLS,
  PROMPT,
  RC_FILES,
  run,
  SHELLS,
  useNewer,
  writeRc,
} from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";

const BLOCK_FILES = { nu: ".config/nushell/env.nu", elvish: RC_FILES.elvish };
const HOOKS = { nu: "shell/hooks.nu", elvish: "shell/hooks.elv" };
const NOTE_RUN = "sh -c 'echo read >>~/ran'";
const NOTICE = "ghostline: not running, so this is a plain shell.";

/** What a program started from the tab finds. */
async function surroundings(tab, home) {
  await run(tab, "sh -c 'echo $PPID $SHLVL >~/found; stty -a >~/modes'");
  const [pid, level] = readIfPresent(home, "found").trim().split(" ");
  expect(readIfPresent(home, "modes")).not.toMatch(/-(icanon|echo|isig|icrnl|opost)\b/);
  return { proxies: proxiesBetween(Number(pid), tab.pty.pid), level };
}

function doctor(home, shell, launcher = GHOSTLINE) {
  for (const other of [...SHELLS, ...NEWER_SHELLS]) if (other !== shell) home.stub(other, "echo 0.1");
  const { checks } = JSON.parse(home.run(launcher, ["doctor", "--json"]).stdout);
  return Object.fromEntries(checks.map((check) => [check.id, check]));
}

describeNewerShells((shell) => {
  test("a tab is the one without ghostline, with popups, and uninstall gives the bytes back", async () => {
    const home = plainHome(shell, `sh -c 'echo hello'\n${NOTE_RUN}`);
    home.write(BLOCK_FILES.nu, "# mine\n");
    const before = readIfPresent(home, BLOCK_FILES[shell]);
    const visit = async () => {
      const tab = await openTab(home, [shell, "-l"], { env: { SHLVL: "3" } });
      const screen = tab.screenshot();
      const found = await surroundings(tab, home);
      if (found.proxies) await expectCompletion(tab);
      tab.type("exit 7\r");
      const { code } = await tab.waitForExit();
      const ran = readIfPresent(home, "ran");
      rmSync(join(home.home, "ran"));
      return { ...found, screen, code, ran };
    };
    const without = await visit();
    install(home, shell);
    expect(await visit()).toEqual({ ...without, proxies: 1 });
    expect(logOf(home)).toBe("");
    expect(home.ghostline(["uninstall"]).status).toBe(0);
    expect(readIfPresent(home, BLOCK_FILES[shell])).toBe(before);
  });

  test("exec, a nested shell and the ghostline command keep one proxy", async () => {
    const home = installedHome(shell, NOTE_RUN);
    const tab = await openTab(home, [GHOSTLINE, "--shell", shell], { rows: 40 });
    for (const [index, line] of [`exec ${shell}`, shell].entries()) {
      const { row } = tab.cursor;
      tab.type(`${line}\r`);
      await tab.waitFor(
        () =>
          readIfPresent(home, "ran") === "read\n".repeat(index + 2) &&
          tab.cursor.row > row &&
          tab.beforeCursor === PROMPT,
      );
      await expectCompletion(tab);
      expect((await surroundings(tab, home)).proxies).toBe(1);
    }
  });

  test("closing a tab that was started as macOS does, by a program that waits for it, leaves no process", async () => {
    const tab = await openTab(installedHome(shell), ["sh", "-mc", `${shell}; true`]);
    await expectCompletion(tab);
    const pids = family(tab.pty.pid);
    expect(pids.length).toBeGreaterThan(3);
    await tab.close();
    await eventually(() => survivors(pids).length === 0);
  });

  test("a command, a script, a dumb terminal and GHOSTLINE_DISABLE start no proxy", async () => {
    const home = plainHome(shell);
    writeFileSync(
      join(installFromCopy(home, shell), "dist/main.cjs"),
      "console.error('a proxy'); process.exit(1)",
    );
    const flags = shell === "nu" ? ["-l", "-i"] : [];
    for (const args of [
      [...flags, "-c", "echo ok"],
      [...flags.slice(0, 1), home.write("script", "echo ok")],
    ]) {
      const tab = startTab(home, [shell, ...args]);
      expect(await tab.waitForExit()).toEqual({ code: 0, signal: 0 });
      expect(tab.screenshot().trim()).toBe("ok");
    }
    for (const env of [{ TERM: "dumb" }, { GHOSTLINE_DISABLE: "1" }]) {
      expect((await openTab(home, [shell], { env })).screenshot()).toBe(PROMPT.trim());
    }
  });

  test.each([
    ["the package is removed", (_, folder) => rmSync(folder, { recursive: true }), ""],
    [
      "only the dotfiles are there",
      (home) => rmSync(join(home.home, ".local/share/ghostline"), { recursive: true }),
      "",
    ],
    ["the start script is empty", (_, folder) => writeFileSync(join(folder, "shell/start.sh"), ""), ""],
    [
      "the proxy dies in raw mode",
      (_, folder) =>
        writeFileSync(
          join(folder, "dist/main.cjs"),
          "process.stdin.setRawMode(true); process.kill(process.pid, 9)",
        ),
      NOTICE,
    ],
  ])("it is a plain shell when %s", async (_, damage, notice) => {
    const home = plainHome(shell, NOTE_RUN);
    damage(home, installFromCopy(home, shell));
    // Hides any copy that this machine has installed.
    home.stub("ghostline", "exit 1");
    const tab = await openTab(home, [shell], { columns: 120 });
    if (notice) expect(tab.screenshot()).toContain(notice);
    else expect(tab.screenshot()).toBe(PROMPT.trim());
    expect((await surroundings(tab, home)).proxies).toBe(0);
    expect(readIfPresent(home, "ran")).toBe("read\n");
  });

  test("Ctrl-C during a stall gives a shell", async () => {
    const home = plainHome(shell);
    writeFileSync(
      join(installFromCopy(home, shell), "dist/main.cjs"),
      "console.error('stalled'); setInterval(() => {}, 1e6)",
    );
    const tab = startTab(home, [shell]);
    await tab.waitForText("stalled");
    tab.key("ctrl+c");
    await tab.waitForLine(PROMPT);
    expect((await surroundings(tab, home)).proxies).toBe(0);
  });

  test("hooks that this version cannot run leave a silent plain shell, and the doctor says so", async () => {
    const home = plainHome(shell);
    const folder = installFromCopy(home, shell);
    const hooks = join(folder, HOOKS[shell]);
    writeFileSync(hooks, `${readFileSync(hooks, "utf8")}\nput $no-such-variable (\n`);
    const tab = await openTab(home, [shell]);
    await run(tab, "sh -c 'echo working'");
    expect(tab.rows.slice(1, 3)).toEqual(["working", PROMPT.trim()]);
    expect(doctor(home, shell, join(folder, "bin/ghostline"))[`${shell}.popup`]).toMatchObject({
      status: "failure",
      message: expect.stringContaining("cannot run ghostline's hooks"),
    });
  });

  test("the doctor sees a popup, from a HOME and a package whose paths need quoting", () => {
    const home = scratch();
    home.home = home.env.HOME = join(home.root, 'it\'s $a "home" é');
    writeRc(home, shell);
    const folder = installFromCopy(home, shell, join(home.home, "pack `age` [1]"));
    const checks = doctor(home, shell, join(folder, "bin/ghostline"));
    expect([checks[`${shell}.rc`], checks[`${shell}.popup`]]).toMatchObject([
      { status: "ok" },
      { status: "ok" },
    ]);
  });

  test("without /proc, as on macOS, the arguments are still read", async () => {
    const home = plainHome(shell);
    install(home, shell, copyWithoutProc(home));
    const tab = await openTab(
      home,
      shell === "nu" ? [shell, "--execute", "print 'from the terminal'", "--login"] : [shell],
    );
    await expectCompletion(tab);
    if (shell === "nu") expect(tab.rows[0]).toBe("from the terminal");
  });

  test("starship, with two lines and a right prompt", async () => {
    need("starship");
    const rc = {
      nu: "source ~/starship.nu; $env.PROMPT_INDICATOR_VI_INSERT = ''",
      elvish: "eval (starship init elvish)",
    }[shell];
    const home = installedHome(shell, rc);
    home.write("starship.nu", home.run("starship", ["init", "nu"]).stdout);
    home.write(
      ".config/starship.toml",
      `format = "$directory$status\\n$character"\nright_format = "right"\nstatus = { disabled = false, format = "st=$status" }`,
    );
    const tab = await openTab(home, [shell], { rows: 60 });
    await expectPopupsAtEveryPrompt(tab, "sh -c 'exit 1'");
    expect(tab.screenshot()).toMatch(/st=1[\s\S]*right/);
  });
});

describe("with nushell and elvish on PATH", () => {
  useNewer("shells", ...NEWER_SHELLS);

  test("an installation for the other shells gains no block until install is run again", async () => {
    const home = installedHome("zsh");
    home.env.XDG_CONFIG_HOME = join(home.home, ".config");
    const hasBlocks = () => Object.values(BLOCK_FILES).map((file) => existsSync(join(home.home, file)));
    await expectCompletion(await openTab(home, ["zsh"]));
    expect(hasBlocks()).toEqual([false, false]);
    expect(home.ghostline(["install"]).stdout).toContain("Installed for zsh, bash, fish, nu, elvish.");
    expect(hasBlocks()).toEqual([true, true]);
    home.ghostline(["uninstall"]);
    expect(hasBlocks()).toEqual([false, false]);
  });

  test("the doctor names a nushell binding that the trigger key hides", () => {
    const binding = "{name: mine modifier: control keycode: char_7 mode: emacs event: {edit: undo}}";
    const home = plainHome("nu", `$env.config.keybindings = [${binding}]`);
    // Spares the trial.
    home.write(".config/ghostline/config.toml", "suggest.providers.specs = false");
    expect(doctor(home, "nu")["nu.keys"].message).toMatch(/ctrl\+\/.*never runs/);
  });
});
