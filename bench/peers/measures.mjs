// Each measure takes a contender and returns samples. The runner interleaves the contenders.
import { setTimeout as sleep } from "node:timers/promises";
import { PROMPT } from "./contenders.mjs";
import { Tab } from "./tab.mjs";

/** A quick typist's gap between keys. */
const KEY_GAP_MS = 40;
/** V8 tidies its heaps once, some seconds after work ends. */
const REST_MS = 15_000;
/** Among the first rows after `git stash ` in both tools. */
const STASH_ROW = "pop";

export function floodText(bytes) {
  const row = (number) =>
    `\x1b[3${number % 8}m${String(number).padStart(7)}\x1b[0m \x1b[1msrc/module.ts\x1b[0m: ${"text ".repeat(10)}\n`;
  return Array.from({ length: Math.ceil(bytes / row(0).length) }, (_, number) => row(number)).join("");
}

async function withTabs({ command, place }, count, use) {
  const tabs = [];
  try {
    for (let opened = 0; opened < count; opened++) {
      const tab = new Tab(command, place);
      tabs.push(tab);
      tab.promptedAt = await tab.seen(PROMPT);
    }
    return await use(...tabs);
  } finally {
    await Promise.all(tabs.map((tab) => tab.close()));
  }
}

async function typeSlowly(tab, text) {
  for (const character of text) {
    tab.type(character);
    await sleep(KEY_GAP_MS);
  }
}

/** Times `key` again and again at the end of `line`. */
const repeatKey = (line, key, text) => (contender) =>
  withTabs(contender, 1, async (tab) => {
    await tab.quiet(400);
    await typeSlowly(tab, line);
    const samples = [];
    for (let round = 0; round < 25; round++) {
      await tab.quiet(KEY_GAP_MS);
      samples.push(await tab.time(key, text));
      await tab.quiet(KEY_GAP_MS);
      tab.type("\x7f");
    }
    return samples;
  });

async function flood(tab, times = 1) {
  tab.flooding = true;
  const elapsed = await tab.time(`cat${" .flood".repeat(times)}; printf 'end%s\\n' ed\r`, "ended");
  tab.flooding = false;
  return elapsed;
}

async function use(tab) {
  for (const line of ["git stash ap", "ls --co", "cd st", "docker run --rm", "tar --ex", "npm ins"]) {
    await typeSlowly(tab, line);
    await tab.quiet(100);
    tab.type("\x15");
    await tab.quiet(KEY_GAP_MS);
    await tab.time("seq 5000\r", PROMPT);
    await tab.quiet(KEY_GAP_MS);
  }
}

const afterUse = (count, read) => (contender) =>
  withTabs(contender, count, async (...tabs) => {
    await Promise.all(tabs.map(use));
    await sleep(2000);
    return [await read(tabs)];
  });

const memoryEach = (tabs) => tabs.reduce((total, tab) => total + tab.megabytes, 0) / tabs.length;

async function idleCpu([tab]) {
  await sleep(REST_MS);
  const before = tab.cpuMs;
  await sleep(10_000);
  return tab.cpuMs - before;
}

export const MEASURES = {
  start: {
    title: "Start to first prompt (ms)",
    rounds: 20,
    run: (contender) => withTabs(contender, 1, (tab) => [tab.promptedAt - tab.startedAt]),
  },
  first: {
    title: "Start to first popup, typing at once (ms)",
    rounds: 10,
    needsPopups: true,
    run: (contender) =>
      withTabs(contender, 1, async (tab) => {
        await sleep(KEY_GAP_MS);
        await tab.time("git stash ", STASH_ROW);
        return [performance.now() - tab.startedAt - KEY_GAP_MS];
      }),
  },
  echo: { title: "Key to echo (ms)", rounds: 4, run: repeatKey("git commit -m fix", "Q", "Q") },
  popup: {
    title: "Key to popup (ms)",
    rounds: 4,
    needsPopups: true,
    run: repeatKey("git stash", " ", STASH_ROW),
  },
  cat: {
    title: "cat of 23 MB (ms)",
    rounds: 5,
    run: (contender) => withTabs(contender, 1, async (tab) => [await tab.quiet(400).then(() => flood(tab))]),
  },
  memory: { title: "Memory after use (MB)", rounds: 2, run: afterUse(1, memoryEach) },
  tabs: {
    title: "Memory a tab, with ten open (MB)",
    rounds: 1,
    needsPopups: true,
    run: afterUse(10, memoryEach),
  },
  idle: { title: "CPU in 10 idle seconds (ms)", rounds: 1, needsPopups: true, run: afterUse(1, idleCpu) },
};

/** Prints ghostline's memory through 10,000 keys and 1 GB of output. */
export function soak(contender) {
  return withTabs(contender, 1, async (tab) => {
    const report = async (stage) => {
      const busy = tab.megabytes.toFixed(1);
      await sleep(REST_MS);
      console.log(`  ${stage.padEnd(16)}${busy} MB at once, ${tab.megabytes.toFixed(1)} MB at rest`);
    };
    await use(tab);
    await report("after use");
    const keys = [..."git stash apply --index; ls --color ~/st; git log\x15"];
    for (let count = 1; count <= 10_000; count++) {
      tab.type(keys[(count - 1) % keys.length]);
      await sleep(5);
      if (count % 2500 === 0) await report(`${count} keys`);
    }
    for (let quarter = 1; quarter <= 4; quarter++) {
      await tab.quiet(200);
      await flood(tab, 11);
      await report(`${quarter * 11 * 23} MB out`);
    }
  });
}
