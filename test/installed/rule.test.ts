// Each way of starting a shell is tried without ghostline and then with it. Wrapped or plain, it must be the same shell.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  closeTab,
  copyWithoutProc,
  expectCompletion,
  install,
  installedHome,
  openTab,
  plainHome,
  proxiesBetween,
  readIfPresent,
  startTab,
} from "../support/installed.ts";
import { GHOSTLINE } from "../support/scratch.ts";
import { describeNewerShells, logOf, run, SHELLS } from "../support/shells.ts";

const WRAPPED = 1;
const PLAIN = 0;

/** A line for bash, in which `@` is the shell, and how many proxies it should get. */
const WAYS = {
  all: [
    ["exec @", WRAPPED],
    ["exec -a -@ @", WRAPPED],
    ["trap '' PIPE ALRM; umask 027; exec @ -i 3</dev/null 7<<<x 33>>log", WRAPPED],
    ["TERM=linux exec -a -@ @", PLAIN],
  ],
  bash: [
    ["exec @ --login -O globstar -o vi -C", WRAPPED],
    ["TERM=linux SSH_TTY=$(tty) SSH_CLIENT=x exec -a -@ @", WRAPPED],
    ["LOGIN_SHELL=1 exec @ --rcfile ~/'an editor.bash' -i", WRAPPED],
    ["ENV=~/terminal.bash TERMINAL_INJECT=yes exec @ --posix", WRAPPED],
    ["export SHELLOPTS; exec $(command -v @) -l", WRAPPED],
    ["exec @ +o history", PLAIN],
    ["exec @ -i 2>log", PLAIN],
    ["stty -echo; exec @", PLAIN],
    ["exec @ -s one two", PLAIN],
    ["exec @ -O lastpipe --", PLAIN],
    ["exec @ --noediting", PLAIN],
    ["exec @ --rcfile <(echo . ~/.bashrc)", PLAIN],
  ],
  zsh: [
    ["exec @ -C --login", WRAPPED],
    ["ZDOTDIR=~/terminal TERMINAL_ZDOTDIR=~ exec @ -l", WRAPPED],
    ["exec @ -o no_hist_save_by_copy", PLAIN],
    ["exec @ -i 2>log", PLAIN],
    ["exec @ -s one two", PLAIN],
  ],
  fish: [
    ["exec @ --private -l", WRAPPED],
    ["exec @ --init-command='source ~/an\\ editor.fish' -i", WRAPPED],
    ["exec @ --debug-output=log", PLAIN],
    ["exec @ -i 2>log", PLAIN],
  ],
  nu: [
    ["exec @ --execute 'print hello # a comment' --login", WRAPPED],
    ["exec @ --no-history", PLAIN],
    ["exec @ -i 2>log", PLAIN],
  ],
  elvish: [["exec @ -deprecation-level 0", PLAIN]],
};
/** What ps prints is all that macOS tells of a start. */
const WAYS_WITHOUT_PROC = {
  bash: WAYS.bash.slice(0, 6),
  zsh: [["exec -a -@ @", WRAPPED], ...WAYS.zsh.slice(1, 4)],
  fish: [
    ["exec @ -l --init-command 'source \"$HOME/an editor.fish\"'", WRAPPED],
    ["exec @ -C 'echo -l >/dev/null'", PLAIN],
  ],
};

const OWN_STATE = {
  bash: 'probe "$0" "$*" $- "$SHELLOPTS" "$(shopt)" "$(trap)"',
  zsh: 'probe "$0" "$*" $- "$(setopt)" "$(trap)"',
  fish: 'probe "$argv" "$fish_private_mode" (status is-login; echo $status) (status is-full-job-control; echo $status)',
  nu: "probe ($nu.is-login | into string) ($nu.history-enabled | into string)",
  elvish: "probe $@args",
};
const RC_FILES = {
  bash: [".bash_profile", ".bashrc", ".bash_logout"],
  zsh: [".zshenv", ".zprofile", ".zshrc", ".zlogin", ".zlogout"],
  fish: [".config/fish/config.fish"],
  nu: ["env.nu", "config.nu", "login.nu"].map((name) => `.config/nushell/${name}`),
  elvish: [".config/elvish/rc.elv"],
};
/** What a program that the shell starts inherits. */
const PROBE = `exec perl -e '
  open my $out, ">", "$ENV{HOME}/found";
  print $out map "$_\\n", getppid, @ARGV, umask, -t STDERR,
    "descriptors " . join(" ", grep { -e "/dev/fd/$_" && $_ != fileno $out } 3 .. 40),
    "ignores " . join(" ", grep { $SIG{$_} eq "IGNORE" } sort keys %SIG),
    map { "$_=$ENV{$_}" } grep !/^_?GHOSTLINE|^PROMPT_\\w*INDICATOR|^(_|SSH_TTY|CMD_DURATION_MS)$/, sort keys %ENV' -- "$@"`;

function furnishedHome(shell) {
  const home = plainHome(shell);
  home.stub("probe", PROBE);
  // /etc/profile resets PATH.
  if (shell === "bash") home.write(".bashrc", `PATH='${home.env.PATH}'\n${readIfPresent(home, ".bashrc")}`);
  for (const file of RC_FILES[shell]) {
    home.write(file, `/bin/sh -c 'echo ${file} >>~/ran'\n${readIfPresent(home, file)}`);
  }
  // A terminal's integration reads its own variables, removes them, and then runs the person's files.
  const profileIf = (name) =>
    `if [ -n "$${name}" ]; then unset ${name}; . ~/.bash_profile; else . ~/.bashrc; fi`;
  home.write("an editor.bash", `${profileIf("LOGIN_SHELL")}; echo editor >>~/ran`);
  home.write(
    "terminal.bash",
    `set +o posix; unset ENV; ${profileIf("TERMINAL_INJECT")}; echo terminal >>~/ran`,
  );
  home.write(
    "terminal/.zshenv",
    "ZDOTDIR=$TERMINAL_ZDOTDIR; unset TERMINAL_ZDOTDIR; source $ZDOTDIR/.zshenv; echo terminal >>~/ran",
  );
  home.write("an editor.fish", "echo editor >>~/ran");
  return home;
}

async function visit(home, shell, way: string) {
  const tab = startTab(home, ["bash", "--norc", "-c", way.replaceAll("@", shell)]);
  // A shell whose standard error is redirected may show no prompt.
  await tab.waitFor(() =>
    way.includes("2>log") ? readIfPresent(home, "ran") : tab.screenshot().includes("❯"),
  );
  tab.type(`${OWN_STATE[shell]}\r`);
  const [pid, ...state] = (await tab.waitFor(() => readIfPresent(home, "found"))).split("\n");
  const proxies = proxiesBetween(Number(pid), tab.pty.pid);
  const said = tab.screenshot().match(/ghostline.*/g);
  await closeTab(tab);
  const ran = readIfPresent(home, "ran");
  for (const file of ["ran", "found", "log"]) rmSync(join(home.home, file), { force: true });
  return { proxies, state, ran, said };
}

async function compare(shell, ways, launcherIn = () => GHOSTLINE) {
  const home = furnishedHome(shell);
  const bare = [];
  for (const [way] of ways) bare.push(await visit(home, shell, way));
  install(home, shell, launcherIn(home));
  for (const [index, [way, proxies]] of ways.entries()) {
    expect.soft(await visit(home, shell, way), way).toEqual({ ...bare[index], proxies });
  }
  expect(logOf(home)).toBe("");
}

describe.each(SHELLS)("%s", (shell) => {
  test("is the bare shell, however it is started", () => compare(shell, [...WAYS.all, ...WAYS[shell]]));
  test("and so it is without /proc", () => compare(shell, WAYS_WITHOUT_PROC[shell], copyWithoutProc));

  test("Midnight Commander gets its subshell, from inside a tab", async () => {
    const home = installedHome(shell);
    const SHELL = home.run("sh", ["-c", `command -v ${shell}`]).stdout.trim();
    const tab = await openTab(home, [shell], { env: { SHELL } });
    tab.type("mc\r");
    await tab.waitForText("10Quit");
    tab.type("\x0f");
    await tab.waitFor(() => !tab.screenshot().includes("10Quit"));
    tab.type("echo $MC_SID >~/subshell\r");
    await tab.waitFor(() => /^\d+\n/.test(readIfPresent(home, "subshell")));
  });
});

describeNewerShells((shell) => {
  test("is the bare shell, however it is started", () => compare(shell, [...WAYS.all, ...WAYS[shell]]));
});

test.runIf(process.platform === "linux")(
  "a program that listens to its shell through a pipe keeps it",
  async () => {
    const home = installedHome("bash");
    const driver = home.write(
      "driver.py",
      `import os, pty
replies, report = os.pipe()
os.set_inheritable(report, True)
pid, terminal = pty.fork()
if pid == 0: os.execvp("bash", ["bash"])
os.write(terminal, b"echo $$ >&%d\\n" % report)
print("its own child:", int(os.read(replies, 99)) == pid)`,
    );
    const tab = await openTab(home, ["bash"]);
    await run(tab, `python3 ${driver}`);
    expect(tab.rows).toContain("its own child: True");
  },
);

test("an inherited descriptor is the very same one, and the tab has popups", async () => {
  const home = installedHome("zsh");
  home.write("lines", "one\ntwo\n");
  const tab = await openTab(home, ["bash", "-c", "exec 7<lines; read -r -u 7; exec zsh"]);
  await expectCompletion(tab);
  await run(tab, "cat <&7");
  expect(tab.rows.slice(1, 3)).toEqual(["two", "❯"]);
  tab.type("exit 5\r");
  expect(await tab.waitForExit()).toEqual({ code: 5, signal: 0 });
});

test.each([
  ["exec bash +o history", "it was given the option +o"],
  ["exec zsh 2>log", "its standard error is redirected"],
  ["TERM=linux exec zsh", "it runs on a console"],
  ["stty -echo; exec bash", "another program drives it"],
])("after %s, the doctor says why the shell is plain", async (way, reason) => {
  const home = installedHome(way.includes("zsh") ? "zsh" : "bash");
  const tab = await openTab(home, ["bash", "-c", way]);
  // The doctor starts no shell that is this old.
  for (const shell of SHELLS) home.stub(shell, "echo 1.0");
  await run(
    tab,
    `PATH=${home.bin} _GHOSTLINE_NODE=${process.execPath} ${GHOSTLINE} doctor --json >report 2>&1`,
  );
  const { checks } = JSON.parse(readIfPresent(home, "report"));
  expect(checks.find(({ id }) => id === "tab").message).toContain(reason);
});
