import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, inject, onTestFinished, TestRunner } from "vitest";
import { need } from "./optional.ts";
import { GHOSTLINE, ROOT, type Scratch, scratch } from "./scratch.ts";
import { startHost } from "./sshd.ts";
import { Terminal, type TerminalOptions } from "./terminal.ts";

export const SHELLS = ["zsh", "bash", "fish"] as const;
/** These need `useNewer("shells")` to be found. */
export const NEWER_SHELLS = ["nu", "elvish"] as const;
export type Shell = (typeof SHELLS | typeof NEWER_SHELLS)[number];

const NEWER_FOLDER = join(ROOT, ".cache/shells/bin");
const PROGRAMS_IN = { older: ["nu"], readline: ["bash"], shells: [] };

/**
 * Puts a folder of `.cache` first on PATH for each test of the enclosing `describe`.
 * The tests are left out where it lacks one of `programs`, or a shell that they write an rc file for.
 */
export function useNewer(folder: string, ...programs: string[]) {
  const needed = programs.length > 0 ? programs : (PROGRAMS_IN[folder] ?? [""]);
  beforeEach(() => {
    for (const program of needed) need(program, folder);
    const { PATH } = process.env;
    process.env.PATH = `${join(ROOT, ".cache", folder, "bin")}:${PATH}`;
    return () => {
      process.env.PATH = PATH;
    };
  });
}

/** fish 4's line editor is another program than fish 3's. */
const USUAL = [...SHELLS, "fish 4"];

/** A test's options, when the shell plays no part in what it checks. It then runs in only one. */
export const ANY_SHELL = { meta: { anyShell: true } };

/** Leaves each such test in one of the shells' lists, and the next in the next. */
function takeTurns(lists, isShared: (test) => boolean) {
  const names = new Set(
    lists
      .flat()
      .filter(isShared)
      .map(({ name }) => name),
  );
  for (const [turn, name] of [...names].entries()) {
    const holders = lists.filter((list) => list.some((test) => test.name === name));
    for (const list of holders.toSpliced(turn % holders.length, 1)) {
      // vitest fails a suite that has no test.
      if (list.length > 1)
        list.splice(
          list.findIndex((test) => test.name === name),
          1,
        );
    }
  }
}

/** Runs the tests in each of these shells. With TEST_EVERY_SHELL set, none of them takes turns. */
export function describeIn(
  names: readonly string[],
  tests: (shell: Shell) => void,
  isShared = (test) => test.meta?.anyShell,
) {
  const earlier = [];
  for (const name of names) {
    describe(name, () => {
      const shell = name.replace(" 4", "") as Shell;
      if (!SHELLS.includes(name)) useNewer("shells", shell);
      tests(shell);
      const { suite, tasks } = TestRunner.getCurrentSuite();
      if (name !== names.at(-1)) earlier.push(suite);
      else if (!process.env.TEST_EVERY_SHELL)
        takeTurns([...earlier.map((each) => each.tasks), tasks], isShared);
    });
  }
}

/** Runs the tests in each of SHELLS and in fish 4. */
export const describeShells = (tests: (shell: Shell) => void) => describeIn(USUAL, tests);

/** Runs the tests in nushell and elvish. */
export const describeNewerShells = (tests: (shell: Shell) => void) => describeIn(NEWER_SHELLS, tests);

/** Runs the tests in all six. Over ssh, where the link is what is tested, the shells take turns. */
export function describeEveryShell(tests: (shell: Shell) => void) {
  if (inject("overSsh")) describeIn(USUAL, tests, () => true);
  else describeIn([...USUAL, ...NEWER_SHELLS], tests);
}

export const PROMPT = "❯ ";

export const RC_FILES = {
  zsh: ".zshrc",
  bash: ".bashrc",
  fish: ".config/fish/config.fish",
  nu: ".config/nushell/config.nu",
  elvish: ".config/elvish/rc.elv",
};

const PLAIN_RC = {
  zsh: `PS1='${PROMPT}'\nbindkey -e\nHISTFILE=~/.zsh_history SAVEHIST=1000 HISTSIZE=1000\n`,
  bash: `PS1='${PROMPT}'\n`,
  fish: `set -g fish_greeting\nset -g fish_autosuggestion_enabled 0\nfunction fish_prompt; printf '${PROMPT}'; end\n`,
  nu: `$env.config.show_banner = false; $env.config.show_hints = false
$env.PROMPT_COMMAND = ''; $env.PROMPT_COMMAND_RIGHT = ''
$env.PROMPT_INDICATOR = '${PROMPT}'; $env.PROMPT_INDICATOR_VI_INSERT = '${PROMPT}'; $env.PROMPT_INDICATOR_VI_NORMAL = '${PROMPT}'\n`,
  // Its own printf knows no escapes.
  elvish: `set edit:prompt = { put '${PROMPT}' }; set edit:rprompt = { }\nvar printf~ = (external printf)\n`,
};

/** Writes an rc file that sets a plain prompt, followed by `extra`. */
export function writeRc(home: Scratch, shell: Shell, extra = "") {
  if (process.env.PATH.startsWith(NEWER_FOLDER) && shell !== "zsh" && shell !== "bash") need(shell, "shells");
  home.write(RC_FILES[shell], `${PLAIN_RC[shell]}${extra}\n`);
  // Without this folder, fish starts a background job that reads every man page.
  home.write(".local/share/fish/generated_completions/.keep");
  home.write(".cache/fish/generated_completions/.keep");
  // Debian's and Ubuntu's own rc files would otherwise run compinit, and print a hint about sudo.
  home.env.skip_global_compinit = "1";
  home.write(".hushlogin");
  // On macOS nushell would look in ~/Library.
  if (shell === "nu") home.env.XDG_CONFIG_HOME = join(home.home, ".config");
  if (shell !== "elvish") return;
  // Its daemon, which holds the history, would otherwise serve every test and the person's own shells at once.
  // The folder has to exist, or elvish prefers one in /tmp that does.
  home.env.XDG_RUNTIME_DIR = home.root;
  mkdirSync(join(home.root, "elvish"), { recursive: true, mode: 0o700 });
}

/** Runs a program in a terminal that is closed when the test ends. */
export function openTerminal(home: Scratch, command: string[], options: Partial<TerminalOptions> = {}) {
  const terminal = new Terminal(command, {
    cwd: home.home,
    ...options,
    env: { ...home.env, ...options.env },
  });
  onTestFinished(() => terminal.close());
  return terminal;
}

/** elvish shows `???>` for a right prompt that it has yet to work out. */
export function firstPrompt(terminal: Terminal) {
  const isDrawn = () =>
    terminal.beforeCursor.endsWith(PROMPT) && !terminal.rows[terminal.cursor.row].includes("???>");
  return terminal.waitFor(isDrawn, "the first prompt");
}

export interface StartOptions extends Partial<TerminalOptions> {
  home?: Scratch;
  /** Added to the rc file. */
  rc?: string;
  /** The text of config.toml. */
  config?: string;
  /** Without ghostline. */
  bare?: boolean;
}

/** The command that reaches this shell through a real ssh server, whose account has the same scratch HOME. */
async function loginTo(home: Scratch, shell: Shell, { env }: Partial<TerminalOptions>) {
  const account = Object.assign(Object.create(home), { root: scratch().root, env: { ...home.env, ...env } });
  // /etc/profile resets PATH, and the stubs must stay first.
  home.write(".bash_profile", `PATH='${account.env.PATH}'; . ~/.bashrc\n`);
  // bash and fish read these for the command that starts them too, and a test's rc may print.
  const guards = { bash: "[[ $- == *i* ]] || return", fish: "status is-interactive; or return" };
  const rc = join(home.home, RC_FILES[shell]);
  home.write(RC_FILES[shell], `${guards[shell] ?? ""}\n${readFileSync(rc, "utf8")}`);
  await startHost(home, { shell }, account);
  return [GHOSTLINE, "ssh", "box"];
}

/** Starts `ghostline --shell SHELL` in a scratch HOME and waits for its prompt. */
export async function startShell(
  shell: Shell,
  { home = scratch(), rc, config, bare, ...options }: StartOptions = {},
) {
  writeRc(home, shell, rc);
  if (config) home.write(".config/ghostline/config.toml", config);
  const local = bare ? [shell] : [GHOSTLINE, "--shell", shell];
  const command = inject("overSsh") && !bare ? await loginTo(home, shell, options) : local;
  const terminal = openTerminal(home, command, options);
  await firstPrompt(terminal);
  return Object.assign(terminal, { home });
}

/** Runs a command line and waits for the next prompt. */
export async function run(terminal: Terminal, commandLine: string) {
  const stamp = `\x1b]777;ran;${terminal.bytes.length}\x07`;
  terminal.type(`${commandLine}; printf '\\33]777;ran;${terminal.bytes.length}\\7'\r`);
  await terminal.waitFor(() => {
    const at = terminal.bytes.indexOf(stamp);
    return at >= 0 && terminal.bytes.includes(PROMPT.trim(), at) && terminal.beforeCursor.endsWith(PROMPT);
  }, `the prompt after ${commandLine}`);
}

/** What the proxy has logged, which is nothing unless there was a fault. */
export function logOf(home: Scratch) {
  const file = join(home.home, ".local/state/ghostline/ghostline.log");
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}
