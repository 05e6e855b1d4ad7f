import { setTimeout as sleep } from "node:timers/promises";
import { OURS, PROMPT } from "./contenders.mjs";
import { flood, TIMINGS, timeStashPopup } from "./speed.mjs";
import { KEY_GAP_MS, openTabs, withTabs } from "./tab.mjs";

/** @import { Contender } from "./contenders.mjs" */
/** @import { Tab } from "./tab.mjs" */
/** @import { Table } from "./table.mjs" */

const REST_MS = 5 * 60_000;
/** The last part of the rest, in which the processor's time is counted. */
const WATCHED_MS = 10_000;
/** V8 tidies its heaps once, some seconds after work ends. */
const SETTLE_MS = 15_000;

export const RESTED_MEMORY = "Private at rest (MB)";
export const RESTED_POPUP = "Popup after rest (ms)";
export const NEW_TAB_POPUP = "New tab beside it (ms)";

/** Six lines with popups, and some output after each. @param {Tab} tab */
async function use(tab) {
  for (const line of ["git stash ap", "ls --co", "cd st", "docker run --rm", "tar --ex", "npm ins"]) {
    await tab.typeSlowly(line);
    await tab.quiet(100);
    tab.type("\x15");
    await tab.quiet(KEY_GAP_MS);
    await tab.time("seq 5000\r", PROMPT);
    await tab.quiet(KEY_GAP_MS);
  }
}

/** Reads each tab straight after a key, with its popup open. @param {Contender[]} field @param {Table} table */
export async function measureMemory(field, table) {
  console.error("Memory");
  /** @param {Contender} contender @param {number} count @param {string} label */
  const measure = (contender, count, label) =>
    withTabs(contender, count, async (tabs) => {
      await Promise.all(tabs.map((tab) => use(tab).then(() => tab.typeSlowly("git stash "))));
      const memory = tabs.map((tab) => tab.memory);
      table.add(
        `Private${label} (MB)`,
        contender.name,
        memory.map(({ own }) => own),
      );
      table.add(
        `PSS${label} (MB)`,
        contender.name,
        memory.map(({ proportional }) => proportional),
      );
    });
  for (let round = 0; round < 3; round++)
    await Promise.all(field.map((contender) => measure(contender, 1, "")));
  for (const contender of field.filter(({ popups }) => popups)) await measure(contender, 10, ", each of ten");
}

/**
 * Uses ten tabs of each contender and leaves them. The function that it returns waits out the rest and measures.
 * @param {Contender[]} field @param {Table} table
 */
export async function startResting(field, table) {
  console.error("Opening the tabs that rest");
  const groups = await Promise.all(
    field.map(async (contender) => ({
      ...contender,
      tabs: await openTabs(contender, contender.popups ? 10 : 1),
    })),
  );
  const all = groups.flatMap(({ tabs }) => tabs);
  await Promise.all(all.map(use));
  const restedAt = performance.now() + REST_MS;

  return async () => {
    console.error("Waiting out the rest");
    await sleep(Math.max(0, restedAt - WATCHED_MS - performance.now()));
    const before = new Map(all.map((tab) => [tab, tab.cpuMs]));
    await sleep(WATCHED_MS);
    for (const { name, tabs } of groups) {
      table.add(
        RESTED_MEMORY,
        name,
        tabs.map((tab) => tab.memory.own),
      );
      table.add(
        "CPU in 10 s at rest (ms)",
        name,
        tabs.map((tab) => tab.cpuMs - (before.get(tab) ?? 0)),
      );
    }
    for (let index = 0; index < 10; index++) {
      for (const contender of groups) {
        const { name, tabs, popups } = contender;
        const tab = popups && tabs[index];
        if (!tab) continue;
        table.add(RESTED_POPUP, name, [await timeStashPopup(tab, "git stash ")]);
        await tab.quiet(100);
        // The machine's speed drifts, so the two times that are compared take turns.
        table.add(NEW_TAB_POPUP, name, await TIMINGS.first.run(contender));
      }
    }
    await Promise.all(all.map((tab) => tab.close()));
  };
}

/** Prints ghostline's private memory through 10,000 keys and 1 GB of output. @param {Contender[]} field */
export async function soak(field) {
  const contender = /** @type {Contender} */ (field.find(({ name }) => name === OURS));
  await withTabs(contender, 1, async (tabs) => {
    const tab = /** @type {Tab} */ (tabs[0]);
    /** @param {string} stage */
    const report = async (stage) => {
      const busy = tab.memory.own.toFixed(1);
      await sleep(SETTLE_MS);
      console.log(`${stage.padEnd(16)}${busy} MB at once, ${tab.memory.own.toFixed(1)} MB after 15 s`);
    };
    await use(tab);
    await report("after use");
    const keys = "git stash apply --index; ls --color ~/st; git log\x15";
    for (let count = 1; count <= 10_000; count++) {
      tab.type(keys.charAt((count - 1) % keys.length));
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
