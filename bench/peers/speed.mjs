// Each timing takes a contender and returns samples in milliseconds.
import { execFileSync } from "node:child_process";
import { BARE, NAMES, OURS, PEER, SCRIPT, WITH_BLOCK } from "./contenders.mjs";
import { withHistory } from "./history.mjs";
import { KEY_GAP_MS, withTabs } from "./tab.mjs";

/** @import { Contender } from "./contenders.mjs" */
/** @import { Tab } from "./tab.mjs" */

/** A person reads the prompt before typing. */
const READING_MS = 400;

/** @param {number} bytes */
export function floodText(bytes) {
  /** @param {number} number */
  const row = (number) =>
    `\x1b[3${number % 8}m${String(number).padStart(7)}\x1b[0m \x1b[1msrc/module.ts\x1b[0m: ${"text ".repeat(10)}\n`;
  return Array.from({ length: Math.ceil(bytes / row(0).length) }, (_, number) => row(number)).join("");
}

/** @param {Tab} tab */
export async function flood(tab, times = 1) {
  tab.flooding = true;
  const elapsed = await tab.time(`cat${" .flood".repeat(times)}; printf 'end%s\\n' ed\r`, "ended");
  tab.flooding = false;
  return elapsed;
}

/** Until `pop`, which is among the first rows after `git stash ` in both tools. @param {Tab} tab @param {string} keys */
export const timeStashPopup = (tab, keys) => tab.time(keys, "pop");

/** @param {(tab: Tab) => Promise<number[]>} use @returns {(contender: Contender) => Promise<number[]>} */
const inNewTab = (use) => (contender) => withTabs(contender, 1, ([tab]) => use(/** @type {Tab} */ (tab)));

const firstPopup = inNewTab(async (tab) => {
  await timeStashPopup(tab, "git stash ");
  return [performance.now() - tab.startedAt];
});

const echoes = inNewTab(async (tab) => {
  await tab.quiet(READING_MS);
  await tab.typeSlowly("git commit -m fix");
  const samples = [];
  for (let round = 0; round < 25; round++) {
    await tab.quiet(KEY_GAP_MS);
    samples.push(await tab.time("Q", "Q"));
    await tab.quiet(KEY_GAP_MS);
    tab.type("\x7f");
  }
  return samples;
});

/** The line is typed afresh each time: a space that is merely repeated finds every cache warm. */
const popups = inNewTab(async (tab) => {
  await tab.quiet(READING_MS);
  const samples = [];
  for (let round = 0; round < 12; round++) {
    await tab.typeSlowly("git stash");
    samples.push(await timeStashPopup(tab, " "));
    await tab.quiet(KEY_GAP_MS);
    tab.type("\x15");
    await tab.quiet(KEY_GAP_MS);
  }
  return samples;
});

/**
 * The last letter of each line brings a row into view that neither tool showed before it. A row that was up already
 * would not do: either tool may draw its old popup once more before the new one.
 * @type {[line: string, row: string][]}
 */
const LETTERS = [
  ["git w", "worktree"],
  ["git l", "ls-remote"],
  ["npm o", "outdated"],
  ["git commit --t", "--template"],
  ["docker v", "volume"],
  ["docker run --u", "--userns"],
  ["npm install --n", "--no-audit"],
  ["cat notes/w", "week-1.md"],
  ["cat notes/report-19", "report-19.md"],
];

const letters = inNewTab(async (tab) => {
  await tab.quiet(READING_MS);
  const samples = [];
  for (const [line, row] of LETTERS) {
    await tab.typeSlowly(line.slice(0, -2));
    await tab.time(line.slice(-2, -1), "");
    await tab.quiet(KEY_GAP_MS);
    if (tab.hasShown(row)) throw new Error(`${row} was up before the last letter of ${line}`);
    samples.push(await tab.time(line.slice(-1), row));
    tab.type("\x15");
    await tab.quiet(KEY_GAP_MS);
  }
  return samples;
});

const floods = inNewTab(async (tab) => [await tab.quiet(READING_MS).then(() => flood(tab))]);
const starts = inNewTab(async (tab) => [tab.promptedAt - tab.startedAt]);

/** @param {Contender} contender */
async function completes({ command: [program = ""], place }) {
  const start = performance.now();
  const rows = execFileSync(program, ["complete", "git stash p"], { ...place, encoding: "utf8" });
  if (!rows.includes("pop")) throw new Error(`No "pop" in ${rows}`);
  return [performance.now() - start];
}

/** The rc block changes only how a tab starts. */
const TOOLS = [OURS, PEER];

export const TIMINGS = {
  start: { row: "Start (ms)", rounds: 20, among: NAMES, run: starts },
  first: { row: "First popup (ms)", rounds: 10, among: [...TOOLS, WITH_BLOCK], run: firstPopup },
  echo: { row: "Echo (ms)", rounds: 3, among: [BARE, ...TOOLS], run: echoes },
  space: { row: "Space to popup (ms)", rounds: 2, among: TOOLS, run: popups },
  letter: { row: "Letter to popup (ms)", rounds: 3, among: TOOLS, run: letters },
  history: { row: "Letter, with history (ms)", rounds: 3, among: TOOLS, run: withHistory(letters) },
  complete: { row: "`complete` (ms)", rounds: 10, among: TOOLS, run: completes },
  cat: { row: "`cat` (ms)", rounds: 9, among: [BARE, SCRIPT, ...TOOLS], run: floods },
};
