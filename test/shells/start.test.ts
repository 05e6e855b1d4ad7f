import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { family, survivors } from "../support/processes.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { logOf, openTerminal, PROMPT, run, SHELLS, startShell, writeRc } from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";

/** macOS turns on PENDIN by itself when a terminal leaves raw mode. */
const savedModes = (home, file: string) =>
  readFileSync(join(home.home, file), "utf8").replace(/(?<=lflag=)\w+/, (hex) =>
    String(Number.parseInt(hex, 16) & ~0x20000000),
  );

describe.each(SHELLS)("%s", (shell) => {
  test("runs commands, and ends with the shell's status", async () => {
    const terminal = await startShell(shell);
    await run(terminal, "echo one");
    expect(terminal.rows).toContain("one");
    terminal.type("exit 7\r");
    expect(await terminal.waitForExit()).toEqual({ code: 7, signal: 0 });
    expect(logOf(terminal.home)).toBe("");
  });

  test("--login reads the login files, once", async () => {
    const home = scratch();
    writeRc(home, shell, shell === "fish" ? "status is-login; and echo logged in" : "");
    home.write(".zprofile", "echo logged in\n");
    home.write(".bash_profile", "echo logged in; . ~/.bashrc\n");
    const terminal = openTerminal(home, [GHOSTLINE, "--shell", shell, "--login"]);
    await terminal.waitForLine(PROMPT);
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
    expect(terminal.rows.filter((row) => row === "logged in")).toHaveLength(1);
  });

  test("Ctrl-C, Ctrl-Z, fg and a resize reach the program", async () => {
    const terminal = await startShell(shell);
    terminal.home.stub(
      "job",
      `trap 'stty size' WINCH CONT; echo started; while :; do sleep 0.02 & wait; done`,
    );
    terminal.type("job\r");
    await terminal.waitForRow("started");
    terminal.resize(70, 20);
    await terminal.waitForRow("20 70");
    terminal.key("ctrl+z");
    await terminal.waitForLine(PROMPT);
    terminal.type("fg\r");
    await terminal.waitFor(() => terminal.rows.filter((row) => row === "20 70").length === 2);
    terminal.key("ctrl+c");
    await terminal.waitForLine(PROMPT);
  });

  test("closing the terminal leaves no process and no file", async () => {
    const home = scratch();
    home.write("run/.keep");
    const terminal = await startShell(shell, { home, env: { XDG_RUNTIME_DIR: join(home.home, "run") } });
    terminal.type("git chec");
    await terminal.waitForPopup();
    terminal.type("\x15echo started; sleep 600\r");
    await terminal.waitForRow("started");
    const pids = family(terminal.pty.pid);
    await terminal.close();
    await eventually(() => survivors(pids).length === 0);
    expect(readdirSync(join(home.home, "run")).filter((name) => name.startsWith("ghostline"))).toEqual([]);
  });

  test.each(["exit", "TERM", "HUP", "KILL of the shell"])(
    "the terminal's modes are restored after %s",
    async (way) => {
      const home = scratch();
      writeRc(home, shell);
      const script = `stty erase '^H' -ixon; stty -g >before; "$0" --shell ${shell}; stty -g >after`;
      const terminal = openTerminal(home, ["sh", "-c", script, GHOSTLINE]);
      await terminal.waitForLine(PROMPT);
      terminal.type("git chec");
      await terminal.waitForPopup();
      const [, proxy, inner] = family(terminal.pty.pid);
      if (way === "exit") terminal.type("\x15exit\r");
      else if (way.startsWith("KILL")) process.kill(inner, "SIGKILL");
      else process.kill(proxy, `SIG${way}`);
      await terminal.waitForExit();
      expect(savedModes(home, "after")).toBe(savedModes(home, "before"));
      expect(terminal.emulator.modes.bracketedPasteMode).toBe(false);
      expect(terminal.screenshot()).not.toContain("╭");
      expect(survivors([proxy, inner])).toEqual([]);
    },
  );

  test("the shell's environment is the one that it would have had", async () => {
    const env = {
      TMUX: "/none,1,0",
      STY: "1.x",
      NODE_OPTIONS: "--no-such-flag",
      NODE_EXTRA_CA_CERTS: "/none",
    };
    const home = scratch();
    const environments = [];
    for (const bare of [true, false]) {
      await run(await startShell(shell, { home, env, bare }), "env >env");
      const lines = readFileSync(join(home.home, "env"), "utf8").split("\n");
      environments.push(lines.filter((line) => !/^_?GHOSTLINE_/.test(line)).sort());
    }
    expect(environments[1]).toEqual(environments[0]);
  });
});

test("bash: the person's PROMPT_COMMAND runs once, and sees the status", async () => {
  const terminal = await startShell("bash", { rc: "PROMPT_COMMAND='echo rc=$?'" });
  terminal.type("false\r");
  await terminal.waitFor(() => terminal.rows.includes("rc=1") && terminal.beforeCursor === PROMPT);
  expect(terminal.rows.filter((row) => row.startsWith("rc="))).toEqual(["rc=0", "rc=1"]);
});

test.each([
  ["zsh", "setopt ksh_arrays no_unset no_clobber sh_word_split; set -x"],
  ["bash", "alias local=false read=false; set -uCx"],
] as const)("%s: odd options and tracing neither break the hooks nor show them", async (shell, rc) => {
  const terminal = await startShell(shell, { rc });
  await run(terminal, "true");
  terminal.type("git chec\t");
  await terminal.waitForLine(`${PROMPT}git checkout `);
  expect(terminal.allRows.filter((row) => /ghostline_(?!start)/.test(row))).toEqual([]);
});

test("a shell with no hooks is relayed, with one line saying so", async () => {
  const terminal = openTerminal(scratch(), [GHOSTLINE], { env: { SHELL: "/bin/sh", PS1: "> " } });
  await terminal.waitForLine("> ");
  expect(terminal.screenshot()).toBe(
    "ghostline: no popups in /bin/sh: they need zsh, bash, fish, nu or elvish\n>",
  );
  terminal.type("exit 3\r");
  expect((await terminal.waitForExit()).code).toBe(3);
});

test("no terminal, or no such shell, is a clear error", async () => {
  const home = scratch();
  expect(home.ghostline(["--shell", "bash"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a terminal is needed"),
  });
  const terminal = openTerminal(home, [GHOSTLINE, "--shell", "nosuchsh"]);
  expect((await terminal.waitForExit()).code).toBe(1);
  expect(terminal.screenshot()).toBe("ghostline: cannot run the shell nosuchsh: it is not on PATH");
  expect(home.ghostline(["--no-such-flag"]).status).toBe(2);
});

test("--record saves what the terminal was sent, as asciicast v2", async () => {
  const home = scratch();
  writeRc(home, "zsh");
  const terminal = openTerminal(home, [GHOSTLINE, "--shell", "zsh", "--record", "tab.cast"]);
  await terminal.waitForLine(PROMPT);
  terminal.type("git chec");
  await terminal.waitForPopup();
  terminal.resize(60, 20);
  await run(terminal, "\x15true");
  terminal.type("exit\r");
  await terminal.waitForExit();
  const [header, ...events] = home
    .run("cat", ["tab.cast"])
    .stdout.trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(header).toMatchObject({ version: 2, width: 80, height: 24 });
  expect(events.filter(([, code]) => code === "r").map(([, , size]) => size)).toEqual(["60x20"]);
  expect(events.map(([, code, data]) => (code === "o" ? data : "")).join("")).toBe(terminal.bytes.toString());
});

test("a reader that stops early is no error", () => {
  const script = '(sleep 0.2; "$0" help complete) | true';
  expect(scratch().run("sh", ["-c", script, GHOSTLINE]).stderr).toBe("");
});
