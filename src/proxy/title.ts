import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import type { Pty } from "./pty.ts";

/** Soon enough for a pane key pressed right after starting vim, and late enough for the program to have started. */
const FIRST_LOOK_MS = 25;
/** A silent command is looked at less and less often, and then left alone, so an idle tab costs nothing. */
const LAST_LOOK_MS = 10_000;
const BUSY_LOOK_MS = 200;

/** Pane keys and close warnings look for these in the kernel's short name, which `pkill` goes by too. */
const SOUGHT_BY_NAME = /^(?:g?(?:view|l?n?vim?x?)(?:diff)?|vim\.\w+|fzf|emacs|hx|kak|zsh|bash|fish)$/;

/** Makes this process look like the foreground program, since it is the one that tmux and terminals see. */
export class Identity {
  private name = "";
  private directory = "";
  private timer: NodeJS.Timeout | undefined;
  private delay = 0;
  private atPrompt = false;

  constructor(private readonly pty: Pty) {}

  /** The name of a command that is running, which a signal to this process may have been meant for. */
  get borrowedName(): string | undefined {
    return this.atPrompt || this.name === "" ? undefined : this.name;
  }

  prompted(shell: string, directory: string): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.atPrompt = true;
    this.rename(shell);
    if (directory === this.directory) return;
    this.directory = directory;
    try {
      process.chdir(directory);
    } catch {
      // Deleted, or not UTF-8. Staying behind would keep a disk from being unmounted.
      process.chdir("/");
    }
  }

  commandStarted(): void {
    this.atPrompt = false;
    this.lookIn(FIRST_LOOK_MS);
  }

  /** Input or output may mean that another program has taken over. */
  activity(): void {
    if (!this.atPrompt && (!this.timer || this.delay > BUSY_LOOK_MS)) this.lookIn(BUSY_LOOK_MS);
  }

  get foregroundName(): string {
    return basename(this.pty.foreground ?? "").replace(/^-/, "");
  }

  private lookIn(delay: number): void {
    clearTimeout(this.timer);
    this.delay = delay;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.rename(this.foregroundName);
      if (delay < LAST_LOOK_MS) this.lookIn(delay * 2);
    }, delay);
  }

  private rename(name: string): void {
    if (name === "" || name === this.name) return;
    this.name = name;
    process.title = name;
    if (process.platform !== "linux" || SOUGHT_BY_NAME.test(name)) return;
    try {
      // Otherwise `pkill -9 python` would take the whole tab with it.
      writeFileSync("/proc/self/comm", "ghostline");
    } catch {
      // No /proc: then nothing can read the name either.
    }
  }
}
