// tmux and its plugins ask what runs on the pane's terminal, and find the proxy there in place of the program.
// Simply taking the program's name would let `killall -9 python` or `kill -9 $(pidof python)` end the whole tab.
// So the proxy is called ghostline, and only inside tmux on Linux does it give two hints:
// - Its title is "python (ghostline)". tmux shows the first word, while pidof, pkill and killall find no match.
// - An editor gets a stand-in, an idle process with the editor's name, for the plugins that search with `ps`.
// On macOS tmux reads the name of the executable, which nothing can change.
import { type ChildProcess, spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import type { Mark } from "../parser/marks.ts";
import type { PromptObserver } from "./observer.ts";
import type { Pty } from "./pty.ts";

const OWN_NAME = "ghostline";
/** On macOS setting a title takes 10 ms or more, which the first prompt should not wait for. */
const SLOW_TITLE_AFTER_MS = 500;
/** Soon enough for a pane key pressed right after starting vim, and late enough for the program to have started. */
const FIRST_LOOK_MS = 25;
/** A silent command is looked at less and less often, and then left alone, so an idle tab costs nothing. */
const LAST_LOOK_MS = 10_000;
const BUSY_LOOK_MS = 200;

/** The programs to which vim-tmux-navigator and its like pass their keys. */
const SOUGHT_BY_PANE_KEYS = /^(?:g?(?:view|l?n?vim?x?)(?:diff)?|vim\.\w+|fzf|emacs|hx|kak)$/;
/** It ends when its input closes, so it cannot outlive the proxy. */
const STAND_IN = 'printf %s "$1" >/proc/self/comm && read -r line';

function setTitle(title: string): void {
  process.title = title;
  // A title is cut to the room that the arguments took, and what is left might be the program's bare name.
  if (process.title !== title) process.title = OWN_NAME;
  try {
    writeFileSync("/proc/self/comm", OWN_NAME);
  } catch {
    // No /proc: then nothing can read the name either.
  }
}

export class ProcessTitle implements PromptObserver {
  private readonly showsProgram = process.platform === "linux" && Boolean(process.env.TMUX);
  private name = "";
  private standIn: ChildProcess | undefined;
  private timer: NodeJS.Timeout | undefined;
  private delay = 0;
  private atPrompt = false;

  constructor(private readonly pty: Pty) {
    if (process.platform === "linux") setTitle(OWN_NAME);
    else if (process.argv0 !== OWN_NAME) setTimeout(() => setTitle(OWN_NAME), SLOW_TITLE_AFTER_MS);
  }

  /** The running command that the title names. `pkill -f` with that name signals this process as well. */
  get shownCommand(): string | undefined {
    return this.atPrompt || this.name === "" ? undefined : this.name;
  }

  get foregroundName(): string {
    return basename(this.pty.foreground ?? "").replace(/^-/, "");
  }

  mark(mark: Mark): string {
    if (!this.showsProgram) return "";
    if (mark.kind === "prompt") {
      clearTimeout(this.timer);
      this.timer = undefined;
      this.atPrompt = true;
      this.show(mark.shell);
    } else if (mark.kind === "command") {
      this.atPrompt = false;
      this.lookIn(FIRST_LOOK_MS);
    }
    return "";
  }

  /** Output may mean that another program has taken over. */
  output(): void {
    if (!this.showsProgram || this.atPrompt) return;
    if (!this.timer || this.delay > BUSY_LOOK_MS) this.lookIn(BUSY_LOOK_MS);
  }

  private lookIn(delay: number): void {
    clearTimeout(this.timer);
    this.delay = delay;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.show(this.foregroundName);
      if (delay < LAST_LOOK_MS) this.lookIn(delay * 2);
    }, delay);
  }

  private show(name: string): void {
    if (name === "" || name === this.name) return;
    this.name = name;
    setTitle(`${name} (${OWN_NAME})`);
    this.standIn?.stdin?.destroy();
    this.standIn = undefined;
    if (!SOUGHT_BY_PANE_KEYS.test(name)) return;
    this.standIn = spawn("/bin/sh", ["-c", STAND_IN, OWN_NAME, name], {
      stdio: ["pipe", "ignore", "ignore"],
      env: {},
      cwd: "/",
    });
    this.standIn.on("error", () => {});
  }
}
