import { execFileSync } from "node:child_process";
import { readFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { spawn } from "node-pty";

const DEADLINE_MS = 60_000;
const SEQUENCES = /\x1b(?:\[[\x20-\x3f]*[\x40-\x7e]|\][^\x07\x1b]*(?:\x07|\x1b\\))/g;
/** fish 4 and the peer wait for these. */
const REPLIES = [
  [/\x1b\[0?c/, "\x1b[?62c"],
  [/\x1b\[6n/, "\x1b[1;1R"],
  [/\x1b\[\?6n/, "\x1b[?1;1R"],
];
/** Only the end of a flood is searched, so that the benchmark is not what it measures. */
const FLOOD_TAIL = 400;

/** A program on a 120×40 PTY, watched from outside. */
export class Tab {
  flooding = false;
  #recent = "";
  #onOutput = () => {};
  #lastOutputAt = 0;

  constructor([file, ...args], { env, cwd }) {
    this.startedAt = performance.now();
    this.pty = spawn(file, args, { env: { ...env }, cwd, cols: 120, rows: 40, encoding: null });
    this.exited = new Promise((resolve) => this.pty.onExit(resolve));
    this.pty.onData((chunk) => {
      this.#lastOutputAt = performance.now();
      const text = chunk.toString("latin1", this.flooding ? Math.max(0, chunk.length - FLOOD_TAIL) : 0);
      this.#recent = (this.flooding ? this.#recent.slice(-FLOOD_TAIL) : this.#recent) + text;
      for (const [query, reply] of this.flooding ? [] : REPLIES) if (query.test(text)) this.type(reply);
      this.#onOutput();
    });
  }

  type(text) {
    writeSync(this.pty.fd, text);
  }

  /** Resolves with the time at which the text came. */
  seen(text) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`No "${text}" in ${JSON.stringify(this.#recent)}`)),
        DEADLINE_MS,
      );
      this.#onOutput = () => {
        if (!(this.flooding ? this.#recent : this.#recent.replace(SEQUENCES, "")).includes(text)) return;
        clearTimeout(timer);
        this.#onOutput = () => {};
        resolve(this.#lastOutputAt);
      };
      this.#onOutput();
    });
  }

  /** Milliseconds from typing `keys` to seeing `text`. */
  async time(keys, text) {
    this.#recent = "";
    const start = performance.now();
    this.type(keys);
    return (await this.seen(text)) - start;
  }

  async quiet(milliseconds) {
    do await sleep(milliseconds);
    while (performance.now() - this.#lastOutputAt < milliseconds);
  }

  #pids() {
    const table = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" }).trim().split("\n");
    const pairs = table.map((row) => row.trim().split(/\s+/).map(Number));
    const pids = [this.pty.pid];
    for (const pid of pids)
      pids.push(...pairs.filter(([, parent]) => parent === pid).map(([child]) => child));
    return pids;
  }

  #sum(file, read) {
    return this.#pids().reduce((total, pid) => {
      try {
        return total + read(readFileSync(`/proc/${pid}/${file}`, "utf8"));
      } catch {
        return total;
      }
    }, 0);
  }

  /** The PSS of all its processes. Linux only. */
  get megabytes() {
    return this.#sum("smaps_rollup", (text) => Number(/^Pss: +(\d+)/m.exec(text)[1]) / 1024);
  }

  /** User and system time of all its processes, in ticks of 10 ms. Linux only. */
  get cpuMs() {
    return this.#sum("stat", (text) => {
      const [user, system] = text.slice(text.lastIndexOf(")")).split(" ").slice(12, 14);
      return (Number(user) + Number(system)) * 10;
    });
  }

  async close() {
    const pids = this.#pids();
    this.pty.destroy();
    await Promise.race([this.exited, sleep(1000)]);
    for (const pid of pids) {
      try {
        process.kill(pid, "SIGKILL");
      } catch {
        // It ended by itself.
      }
    }
  }
}
