import { spawnSync } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import xterm from "@xterm/headless";
import { killGroup } from "../../machine/process.ts";
import { Pty } from "../../proxy/pty.ts";
import type { Program } from "../../shells/program.ts";

const SIZE = { columns: 100, rows: 30 };
const POLL_MS = 20;
/** Longer than the proxy gives its shell to save its history. */
const HANG_UP_WAIT_MS = 2500;

/** Each process that has not ended, with its parent. */
function processes(): { pid: number; parent: number }[] {
  const table = spawnSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).stdout ?? "";
  return Array.from(table.matchAll(/^ *(\d+) +(\d+) +[^Z ]/gm), ([, pid, parent]) => ({
    pid: Number(pid),
    parent: Number(parent),
  }));
}

/** The processes below this one. A shell may put a subshell between itself and the proxy. */
function childrenOf(pid: number, all = processes()): number[] {
  return all.flatMap((child) => (child.parent === pid ? [child.pid, ...childrenOf(child.pid, all)] : []));
}

const stillRunning = (pids: number[]): unknown[] => processes().filter(({ pid }) => pids.includes(pid));

/** A terminal tab that nobody sees. It answers queries, as rc files and fish 4 wait for replies. */
export class TrialTab {
  /** A prompt mark has come, so typing reaches a line editor, and not a question that an rc file asks. */
  prompted = false;
  ended = false;
  readonly #screen = new xterm.Terminal({ cols: SIZE.columns, rows: SIZE.rows, allowProposedApi: true });
  readonly #pty: Pty;

  constructor(program: Program) {
    for (const code of [133, 633]) {
      this.#screen.parser.registerOscHandler(code, (body) => {
        this.prompted ||= /^[AB]/.test(body);
        return true;
      });
    }
    this.#screen.onData((reply) => this.type(reply));
    this.#pty = new Pty(program, SIZE, (chunk) => this.#screen.write(Buffer.from(chunk)));
    void this.#pty.exited.then(() =>
      this.#screen.write("", () => {
        this.ended = true;
      }),
    );
  }

  get fullScreen(): boolean {
    return this.#screen.buffer.active.type === "alternate";
  }

  /** The rows that hold text: all of them, or those under the cursor. */
  rows(part: "all" | "below" = "all"): string[] {
    const buffer = this.#screen.buffer.active;
    const rows = Array.from(
      { length: SIZE.rows },
      (_, row) => buffer.getLine(buffer.baseY + row)?.translateToString(true) ?? "",
    );
    return rows.slice(part === "all" ? 0 : buffer.cursorY + 1).filter((row) => row.trim() !== "");
  }

  type(text: string): void {
    this.#pty.write(Buffer.from(text));
  }

  async waitUntil(condition: () => boolean, limitMs: number): Promise<boolean> {
    const deadline = performance.now() + limitMs;
    while (!condition() && !this.ended && performance.now() < deadline) await pause(POLL_MS);
    return condition();
  }

  /** Resolves once the proxy has ended too: it outlives the shell that waits for it, and may still be writing. */
  async close(): Promise<void> {
    const children = childrenOf(this.#pty.pid);
    this.#pty.close();
    const deadline = performance.now() + HANG_UP_WAIT_MS;
    const hasEnded = (): boolean => this.ended && stillRunning(children).length === 0;
    while (!hasEnded() && performance.now() < deadline) await pause(POLL_MS);
    if (!this.ended) killGroup(this.#pty.pid);
  }
}
