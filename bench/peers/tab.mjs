import { execFileSync } from "node:child_process";
import { readFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { spawn } from "node-pty";
import { PROMPT } from "./contenders.mjs";

/** @import { Contender, Place } from "./contenders.mjs" */

/** A quick typist's gap between keys. */
export const KEY_GAP_MS = 40;
const DEADLINE_MS = 60_000;
const SEQUENCES = /\x1b(?:\[[\x20-\x3f]*[\x40-\x7e]|\][^\x07\x1b]*(?:\x07|\x1b\\))/g;
/**
 * What a real terminal answers. fish 4 and the peer wait for it.
 * @type {[RegExp, string][]}
 */
const REPLIES = [
  [/\x1b\[0?c/, "\x1b[?62c"],
  [/\x1b\[6n/, "\x1b[1;1R"],
  [/\x1b\[\?6n/, "\x1b[?1;1R"],
  [/\x1b\]11;\?/, "\x1b]11;rgb:0000/0000/0000\x1b\\"],
];
/** Only the end of a flood is searched, so that the benchmark is not what it measures. */
const FLOOD_TAIL = 400;

/** A program on a 120×40 PTY, watched from outside. */
export class Tab {
  flooding = false;
  promptedAt = 0;
  #recent = "";
  #onOutput = () => {};
  #lastOutputAt = 0;

  /** @param {string[]} command @param {Place} place */
  constructor([file = "", ...args], { env, cwd }) {
    this.startedAt = performance.now();
    this.pty = spawn(file, args, { env: { ...env }, cwd, cols: 120, rows: 40, encoding: null });
    this.exited = new Promise((resolve) => this.pty.onExit(resolve));
    this.pty.onData((data) => {
      const chunk = /** @type {Buffer} */ (/** @type {unknown} */ (data));
      this.#lastOutputAt = performance.now();
      const text = chunk.toString("latin1", this.flooding ? Math.max(0, chunk.length - FLOOD_TAIL) : 0);
      this.#recent = (this.flooding ? this.#recent.slice(-FLOOD_TAIL) : this.#recent) + text;
      for (const [query, reply] of this.flooding ? [] : REPLIES) if (query.test(text)) this.type(reply);
      this.#onOutput();
    });
  }

  /** @param {string} text */
  type(text) {
    writeSync(Reflect.get(this.pty, "fd"), text);
  }

  /** @param {string} text */
  async typeSlowly(text) {
    for (const character of text) {
      this.type(character);
      await sleep(KEY_GAP_MS);
    }
  }

  /** Since the last timed keys. @param {string} text */
  hasShown(text) {
    return (this.flooding ? this.#recent : this.#recent.replace(SEQUENCES, "")).includes(text);
  }

  /**
   * Resolves with the time at which the text came.
   * @param {string} text @returns {Promise<number>}
   */
  seen(text) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`No "${text}" in ${JSON.stringify(this.#recent)}`)),
        DEADLINE_MS,
      );
      this.#onOutput = () => {
        if (!this.hasShown(text)) return;
        clearTimeout(timer);
        this.#onOutput = () => {};
        resolve(this.#lastOutputAt);
      };
      this.#onOutput();
    });
  }

  /**
   * Milliseconds from typing `keys` to seeing `text`.
   * @param {string} keys @param {string} text
   */
  async time(keys, text) {
    this.#recent = "";
    const start = performance.now();
    this.type(keys);
    return (await this.seen(text)) - start;
  }

  /** @param {number} milliseconds */
  async quiet(milliseconds) {
    do await sleep(milliseconds);
    while (performance.now() - this.#lastOutputAt < milliseconds);
  }

  #pids() {
    const table = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" }).trim().split("\n");
    const pairs = table.map((row) => row.trim().split(/\s+/).map(Number));
    const pids = [this.pty.pid];
    for (const pid of pids)
      pids.push(...pairs.filter(([, parent]) => parent === pid).map(([child = 0]) => child));
    return pids;
  }

  /** @param {number[]} pids @param {string} file @param {(text: string) => number} read */
  #sum(pids, file, read) {
    return pids.reduce((total, pid) => {
      try {
        return total + read(readFileSync(`/proc/${pid}/${file}`, "utf8"));
      } catch {
        return total;
      }
    }, 0);
  }

  /** Of all its processes, in MB. `own` is what no file backs and no other tab shares. Linux only. */
  get memory() {
    const pids = this.#pids();
    /** @param {string} field */
    const total = (field) =>
      this.#sum(
        pids,
        "smaps_rollup",
        (text) => Number(new RegExp(`^${field}: +(\\d+)`, "m").exec(text)?.[1]) / 1024,
      );
    const swapped = total("SwapPss");
    return { own: total("Pss_Anon") + swapped, proportional: total("Pss") + swapped };
  }

  /** User and system time of all its processes, in ticks of 10 ms. Linux only. */
  get cpuMs() {
    return this.#sum(this.#pids(), "stat", (text) => {
      const [user, system] = text.slice(text.lastIndexOf(")")).split(" ").slice(12, 14);
      return (Number(user) + Number(system)) * 10;
    });
  }

  async close() {
    const pids = this.#pids();
    Reflect.get(this.pty, "destroy").call(this.pty);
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

/** @param {Contender} contender @param {number} count */
export async function openTabs({ command, place }, count) {
  const tabs = [];
  while (tabs.length < count) {
    const tab = new Tab(command, place);
    tabs.push(tab);
    tab.promptedAt = await tab.seen(PROMPT);
  }
  return tabs;
}

/** @template Result @param {Contender} contender @param {number} count @param {(tabs: Tab[]) => Promise<Result>} use */
export async function withTabs(contender, count, use) {
  const tabs = await openTabs(contender, count);
  try {
    return await use(tabs);
  } finally {
    await Promise.all(tabs.map((tab) => tab.close()));
  }
}
