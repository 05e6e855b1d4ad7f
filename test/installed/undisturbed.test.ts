// What the proxy's presence could change for the shell and the programs around it.
import { mkdirSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SET_MODES } from "../../src/proxy/inner-terminal.ts";
import {
  ask,
  copyWithoutProc,
  expectCompletion,
  install,
  installedHome,
  openTab,
  plainHome,
  readIfPresent,
} from "../support/installed.ts";
import { family } from "../support/processes.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { logOf, openTerminal, PROMPT, run, SHELLS } from "../support/shells.ts";
import { startTmux } from "../support/tmux.ts";

const IS_LINUX = process.platform === "linux";

/** Starts a command as a terminal with a low limit and an awkward environment would. */
const awkwardly = (command: string[]) => [
  "bash",
  "-c",
  `ulimit -Sn 300; exec env LATIN="$(printf "caf\\351 100%% \\\\\\\\n'")" $'LINES2=\\xff\\n' GLIBC_TUNABLES=glibc.malloc.perturb=0:glibc.malloc.check=0 my.prop=kept self=mine node=mine \\
     'BASH_FUNC_module%%=() { echo loaded; }' ${IS_LINUX ? "PS4=traced" : ""} "$@"`,
  "bash",
  ...command,
];

async function inherited(home, command: string[], env = {}) {
  const tab = await openTab(home, command, { env });
  await run(tab, "env >exported; ulimit -Sn >>exported");
  const lines = readFileSync(join(home.home, "exported"), "latin1").split("\n");
  return lines.filter((line) => !/^_?GHOSTLINE_/.test(line)).sort();
}

const folderOf = (home, pid: number) =>
  IS_LINUX
    ? readlinkSync(`/proc/${pid}/cwd`)
    : /^n(.*)/m.exec(home.run("/usr/sbin/lsof", ["-a", "-p", String(pid), "-d", "cwd", "-Fn"]).stdout)?.[1];

describe.each(SHELLS)("%s", (shell) => {
  test("gets the terminal's environment bytes and limits, by the command and by the rc block", async () => {
    const home = plainHome(shell);
    const bare = await inherited(home, awkwardly([shell]));
    expect(bare).toEqual(expect.arrayContaining(["LATIN=caf\xe9 100% \\n'", "300"]));
    expect(await inherited(home, awkwardly([GHOSTLINE, "--shell", shell]))).toEqual(bare);
    install(home, shell);
    expect(await inherited(home, awkwardly([shell]))).toEqual(bare);
  });

  test("the waiting shell follows cd, and gets the exit status with nowhere to write a file", async () => {
    const home = installedHome(shell);
    const nowhere = home.write("a-file");
    const folder = join(home.home, "two  words\\ *");
    mkdirSync(folder);
    const tab = await openTab(home, [shell], { env: { TMPDIR: nowhere, XDG_RUNTIME_DIR: nowhere } });
    // Its signal reaches the waiting shell too.
    tab.resize(100, 30);
    await run(tab, "cd two*");
    await tab.waitFor(() => folderOf(home, tab.pty.pid) === folder);
    await expectCompletion(tab);
    tab.type("exit 137\r");
    expect(await tab.waitForExit()).toEqual({ code: 137, signal: 0 });
    expect(tab.screenshot()).not.toContain("ghostline");
  });

  test("starts and completes with no /proc", async () => {
    const home = plainHome(shell);
    install(home, shell, copyWithoutProc(home));
    const tab = await openTab(home, awkwardly([shell]));
    await expectCompletion(tab);
    await run(tab, "printenv LATIN >latin");
    expect(readFileSync(join(home.home, "latin"), "latin1")).toContain("caf\xe9");
    expect(logOf(home)).toBe("");
  });
});

test("with no /proc, a zsh started as -zsh is not replaced by $SHELL", async () => {
  const home = plainHome("zsh");
  install(home, "zsh", copyWithoutProc(home));
  const SHELL = home.write("other/zsh", "#!/bin/sh\necho another zsh; exit 1\n", 0o755);
  const tab = await openTab(home, ["bash", "-c", "exec -a -zsh zsh"], { env: { SHELL } });
  await expectCompletion(tab);
  expect(tab.screenshot()).not.toContain("another");
});

test("no variable of npm, pnpm or Volta reaches the shell", async () => {
  const home = plainHome("bash");
  const own = { NODE_PATH: "/mine", npm_config_update_notifier: "false" };
  const expected = await inherited(home, ["bash"], own);
  const command = `'${GHOSTLINE}' --shell bash`;

  const shimmed = `NODE_PATH=/store/.pnpm/node_modules:/volta/tools/shared:$NODE_PATH _VOLTA_TOOL_RECURSION=1 \\
    PATH=/volta/tools/image/node/20.0.0/bin:$PATH exec ${command}`;
  const withoutLevel = (lines) => lines.filter((line) => !/^(SHLVL|npm_config_update_notifier)=/.test(line));
  expect(withoutLevel(await inherited(home, ["sh", "-c", shimmed], own))).toEqual(withoutLevel(expected));

  home.write("package.json", JSON.stringify({ scripts: { start: command } }));
  const underNpm = await inherited(home, ["env", "npm", "start", "--silent"], own);
  expect(withoutLevel(underNpm)).toEqual(withoutLevel(expected));
});

test.each([
  ["with", () => GHOSTLINE],
  ["without", copyWithoutProc],
])("suspend gives the outer shell its terminal back until fg, %s /proc", async (_, launcher) => {
  const home = plainHome("bash", '[[ -n $GHOSTLINE_PID ]] || PS1="outer $PS1"');
  const tab = await openTab(home, ["bash"], { columns: 200 });
  tab.type(`${launcher(home)} --shell bash\r`);
  await tab.waitFor(() => tab.beforeCursor === PROMPT);
  tab.type("suspend\r");
  await tab.waitForLine(`outer ${PROMPT}`);
  tab.resize(190, 20);
  tab.type("fg\r");
  await tab.waitFor(() => tab.beforeCursor === PROMPT);
  await run(tab, "until [ \"$(stty size)\" = '20 190' ]; do :; done");
  await expectCompletion(tab);
});

test.each([
  ["the command", [GHOSTLINE, "--shell", "bash"]],
  ["the rc block", ["bash"]],
])("a shell that stops with nobody to continue it goes on, under %s", async (_, command) => {
  const tab = await openTab(installedHome("bash"), command);
  await run(tab, "kill -STOP $$");
  await expectCompletion(tab);
});

describe("looking a program up by its name finds only that program", () => {
  const LOOK_UPS = IS_LINUX ? ["pidof", "pgrep", "pgrep -x"] : ["pgrep", "pgrep -x"];

  function sleeperIn(home) {
    const name = `zz${process.pid}x${Date.now() % 1000}`;
    symlinkSync(home.run("sh", ["-c", "command -v bash"]).stdout.trim(), join(home.bin, name));
    return { name, line: `${name} -c 'echo started; read'` };
  }
  const found = (home, lookUp: string, name: string, root: number) =>
    home
      .run("sh", ["-c", `exec ${lookUp} "$NAME"`], { env: { ...home.env, NAME: name } })
      .stdout.split(/\s+/)
      .map(Number)
      .filter((pid) => family(root).includes(pid));

  test("in a terminal, by its command line too", async () => {
    const home = installedHome("zsh");
    const { name, line } = sleeperIn(home);
    const tab = await openTab(home, ["zsh"]);
    const proxy = Number(await ask(tab, "$GHOSTLINE_PID"));
    for (const other of ["node", "zsh"])
      expect(found(home, "pgrep", other, tab.pty.pid)).not.toContain(proxy);
    tab.type(`${line}\r`);
    await tab.waitForRow("started");
    for (const lookUp of [...LOOK_UPS, "pgrep -f"])
      expect(found(home, lookUp, name, tab.pty.pid)).toHaveLength(1);
  });

  test.runIf(IS_LINUX)("in tmux, which still shows that name", async () => {
    const home = installedHome("zsh");
    const { name, line } = sleeperIn(home);
    const pane = startTmux(home, ["zsh"]);
    await pane.waitForText("❯");
    const root = Number(pane.ask("#{pane_pid}"));
    pane.type(`${line}\r`);
    await pane.waitFor(() => pane.ask("#{pane_current_command}") === name);
    for (const lookUp of LOOK_UPS) expect(found(home, lookUp, name, root)).toHaveLength(1);
    for (const pid of found(home, "pidof", name, root)) process.kill(pid, "SIGKILL");
    await pane.waitFor(() => pane.ask("#{pane_current_command}") === "zsh");
    pane.type("git chec");
    await pane.waitForText("checkout");
  });
});

test.runIf(IS_LINUX)("modes are set although stty cannot read its own output", async () => {
  const home = scratch();
  home.stub("stty", "exit 1");
  const script = `/bin/stty erase '^H' -ixon -echoctl; /bin/stty -g >before; /bin/stty sane
    set -- "$(cat before)"; ${SET_MODES}; /bin/stty -g >after`;
  await openTerminal(home, ["sh", "-c", script]).waitForExit();
  expect(readIfPresent(home, "after")).toMatch(/^\w+:/);
  expect(readIfPresent(home, "after")).toBe(readIfPresent(home, "before"));
});
