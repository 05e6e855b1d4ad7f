// tmux, zellij and their plugins ask what runs in a pane, to show it or to run it again in a restored session, and
// find the proxy in the program's place. Simply taking the program's name would let `killall -9 python` or
// `kill -9 $(pidof python)` end the whole tab. So the proxy is called ghostline, and only in a pane does it give hints:
// - Its title is the program's command line and a space. That is one argument, which pidof and killall do not match.
// - An editor gets a decoy, an idle process with the editor's name, for the plugins that search with `ps`. They
//   read the same name as `pkill -9 vim` does, so the proxy cannot carry that one itself.
// On macOS pkill goes by the title, so there it names only the shell.

import { type ChildProcess, spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { attempt } from "../base/attempt.ts";
import { maskedStdio } from "../machine/private-descriptor.ts";
import type { Mark } from "../parser/marks.ts";
import type { PromptObserver } from "./observer.ts";
import { processStat } from "./process-stat.ts";

const OWN_NAME = "ghostline";
/** On macOS setting a title takes 10 ms or more, which the first prompt should not wait for. */
const SLOW_TITLE_AFTER_MS = 500;

/** The programs to which vim-tmux-navigator and its like pass their keys. */
const SOUGHT_BY_PANE_KEYS = /^(?:g?(?:view|l?n?vim?x?)(?:diff)?|vim\.\w+|fzf|emacs|hx|kak)$/;
/** It ends when its input closes, so it cannot outlive the proxy. */
const DECOY = 'printf %s "$1" >/proc/self/comm && read -r line';

function setTitle(title: string, shorter = OWN_NAME): void {
  process.title = title;
  // A title is cut to the room that the arguments took, and half a command line must not be run.
  if (process.title !== title && title !== OWN_NAME) setTitle(shorter);
  attempt(() => writeFileSync("/proc/self/comm", OWN_NAME));
}

export class ProcessTitle implements PromptObserver {
  /** The running command that the title names. `pkill -f` with its words signals this process as well. */
  shownCommand: string | undefined;

  private readonly showsProgram: boolean;
  private title = "";
  private decoy: ChildProcess | undefined;

  constructor(private readonly shell: { pid: number; file: string }) {
    const isInPane = Boolean(process.env.TMUX || process.env.ZELLIJ);
    this.showsProgram = isInPane && process.platform === "linux";
    // The first title holds paths, in which `pkill -f node` would find node_modules.
    const title = isInPane ? `${shell.file} ` : OWN_NAME;
    if (process.platform === "linux") setTitle(title);
    else setTimeout(() => setTitle(title), SLOW_TITLE_AFTER_MS);
  }

  /** The command line of the program in the foreground, unless that is the shell itself. */
  get foreground(): string | undefined {
    const group = Number(processStat(this.shell.pid)?.foregroundGroup);
    if (group === this.shell.pid) return undefined;
    // The first program of a pipeline may have ended.
    return (
      attempt(() => readFileSync(`/proc/${group}/cmdline`, "utf8").replace(/[\0-\x1f\x7f]/g, " ")) ||
      undefined
    );
  }

  mark({ kind }: Mark): string {
    if (kind === "prompt") this.update();
    return "";
  }

  update(): void {
    if (!this.showsProgram) return;
    this.shownCommand = this.foreground;
    // zellij takes a pane whose command is the shell's path for an idle one.
    const title = `${this.shownCommand?.trimEnd() ?? this.shell.file} `;
    if (title === this.title) return;
    this.title = title;
    const name = basename(title.slice(0, title.indexOf(" ")));
    setTitle(title, `${name} `);
    this.decoy?.stdin?.destroy();
    this.decoy = undefined;
    if (!process.env.TMUX || !SOUGHT_BY_PANE_KEYS.test(name)) return;
    const options = { stdio: maskedStdio("pipe", "ignore", "ignore"), env: {}, cwd: "/" };
    this.decoy = spawn("/bin/sh", ["-c", DECOY, OWN_NAME, name], options).on("error", () => {});
  }
}
