// Types one case from standard input, and prints its figures as JSON.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { defaultConfig } from "../../src/config/defaults.ts";
import { createSuggestClient } from "../../src/suggest/worker/client.ts";

/** A person reads the prompt before typing. */
const PROMPT_PAUSE_MS = 1200;
/** A quick typist. The cases of many rounds go without it, or they would take minutes. */
const KEY_GAP_MS = 60;
/** The worker compacts its heap within this time of the last key. */
const REST_MS = 1500;

/** The process's own pages: on Linux, without the program's code, which all tabs share. */
function megabytes() {
  if (process.platform !== "linux") return process.memoryUsage.rss() / 2 ** 20;
  return Number(/RssAnon:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]) / 1024;
}

/** @param {import("./cases.mjs").Typing} typing */
async function measure({ words, searches = [], rounds = 1, folder = "." }) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  const before = megabytes();
  const client = createSuggestClient((message) => {
    throw new Error(message);
  });
  const settings = defaultConfig();
  // The shell's own completions are another process, and their cost is the shell's.
  settings.suggest.providers.shell = false;
  const lists = { aliases: [], functions: [], builtins: [], variables: [], completionPath: [] };
  /** @type {import("../../src/shells/state.ts").ShellState} */
  const state = {
    shell: "zsh",
    executable: "zsh",
    cwd: resolve(folder),
    env: /** @type {Record<string, string>} */ ({ ...process.env }),
    ...lists,
  };

  /** @param {string} text @param {string} [search] @returns {Promise<{ top?: { label: string }, prediction?: string, shown: number, done: number }>} */
  const type = (text, search) =>
    new Promise((finish) => {
      const start = performance.now();
      /** @type {number | undefined} */
      let shown;
      client.suggest(
        { before: text, after: "" },
        ({ items, prediction, loading }) => {
          shown ??= performance.now() - start;
          if (!loading) finish({ top: items[0], prediction, shown, done: performance.now() - start });
        },
        { search },
      );
    });

  client.update(state, settings);
  await sleep(PROMPT_PAUSE_MS);
  delays.enable();
  const firsts = [];
  const keys = [];
  for (let round = 0; round < rounds; round++) {
    for (const [start, word] of words) {
      let answer = await type(start + (start === "" || word.startsWith("-") ? word[0] : ""));
      firsts.push(answer.done);
      for (let length = 1; length <= word.length; length++) {
        if (rounds === 1) await sleep(KEY_GAP_MS);
        answer = await type(start + word.slice(0, length));
        keys.push(answer.shown);
      }
      const offered = answer.top?.label ?? (answer.prediction && word + answer.prediction);
      if (!offered?.includes(word)) throw new Error(`${word} gave ${offered}`);
    }
    for (const [line, query, wanted] of searches) {
      let answer = await type(line, "");
      firsts.push(answer.done);
      for (let length = 1; length <= query.length; length++) {
        await sleep(KEY_GAP_MS);
        answer = await type(line, query.slice(0, length));
        keys.push(answer.done);
      }
      if (!answer.top?.label.includes(wanted)) throw new Error(`${query} gave ${answer.top?.label}`);
      // A new prompt, so that each search builds its index.
      client.update(state, settings);
    }
    client.update(state, settings);
  }
  delays.disable();
  const busy = megabytes() - before;
  await sleep(REST_MS);
  const memory = megabytes() - before;
  await client.close();
  /** @param {number[]} values */
  const sorted = (values) => values.sort((a, b) => a - b);
  return {
    first: sorted(firsts)[firsts.length >> 1],
    key: sorted(keys)[keys.length >> 1],
    slowest: keys.at(-1),
    stall: delays.max / 1e6,
    busy,
    memory,
  };
}

measure(JSON.parse(readFileSync(0, "utf8"))).then((figures) => console.log(JSON.stringify(figures)));
