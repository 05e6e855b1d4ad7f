// tmux and terminals open a new pane or tab in the folder of this process or of the waiting shell, so both follow
// the shell. But a process keeps its folder's disk from being unmounted, and in `cd ~ && umount DISK` no prompt
// comes in between. So both go to / before a line that may do that is run.

import { readlinkSync } from "node:fs";
import { attempt } from "../base/attempt.ts";
import type { Mark } from "../parser/marks.ts";
import type { PromptObserver } from "./observer.ts";

/** In an echo, a word may follow the `m` that ends a colour. */
const MOVES = /(?:\b|m)(?:cd|pushd|popd)\b/;
const UNMOUNTS = /umount|unmount|fusermount|eject\b/;
/** Of what was typed or echoed. A line that is longer is searched from its end. */
const KEPT_CHARACTERS = 2048;
/** The waiting shell needs a millisecond, unless the machine is busy. */
const LEAVE_WAIT_MS = 100;

/** Only Linux tells. */
const folderOf = (pid: number): string | undefined => attempt(() => readlinkSync(`/proc/${pid}/cwd`));

const appended = (text: string, bytes: Buffer): string =>
  (text + bytes.toString("latin1", Math.max(0, bytes.length - KEPT_CHARACTERS))).slice(-KEPT_CHARACTERS);

/** Blocks, so that Enter goes on only after the waiting shell has moved too. nushell and elvish never do. */
function waitForParentToLeave(): void {
  const isThere = (): boolean => (folderOf(process.ppid) ?? "/") !== "/";
  const deadline = performance.now() + LEAVE_WAIT_MS;
  while (isThere() && performance.now() < deadline)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

export class WorkingFolder implements PromptObserver {
  private folder = "";
  private prompt = { pid: 0, cwd: "" };
  /** Absent while a command runs. A line from history is only echoed, and a pasted one may not have been yet. */
  private line: { typed: string; echoed: string } | undefined;
  private staysAway = false;

  constructor(private readonly onChange?: (folder: string) => void) {}

  mark(mark: Mark): string {
    if (mark.kind === "prompt") {
      this.prompt = mark;
      this.line = { typed: "", echoed: "" };
      this.staysAway = false;
      // Even to the same path, since the folder may have been deleted and made again.
      this.moveTo(mark.cwd);
    } else if (mark.kind === "input" && this.line) this.line.echoed = "";
    else if (mark.kind === "command") {
      this.leaveFor(mark.text);
      this.line = undefined;
    }
    return "";
  }

  input(bytes: Buffer): void {
    if (!this.line) return;
    this.line.typed = appended(this.line.typed, bytes);
    if (bytes.includes("\r") || bytes.includes("\n")) this.leaveFor("");
  }

  output(bytes: Buffer): void {
    if (this.line) this.line.echoed = appended(this.line.echoed, bytes);
  }

  /** Goes where the shell is in the middle of a command. */
  follow(): void {
    const folder = folderOf(this.prompt.pid) ?? this.prompt.cwd;
    if (!this.staysAway && folder !== this.folder) this.moveTo(folder);
  }

  private leaveFor(command: string): void {
    const text = `${command} ${this.line?.typed} ${this.line?.echoed}`;
    this.staysAway = UNMOUNTS.test(text);
    if (this.folder === "/" || !(this.staysAway || MOVES.test(text))) return;
    this.moveTo("/");
    if (this.staysAway && this.onChange) waitForParentToLeave();
  }

  private moveTo(folder: string): void {
    this.folder = folder;
    try {
      process.chdir(folder);
      this.onChange?.(folder);
    } catch {
      // Deleted, or not UTF-8.
      if (folder !== "/") this.moveTo("/");
    }
  }
}
