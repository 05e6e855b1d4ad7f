import { BARE, NAMES, OURS, PEER, SCRIPT, WITH_BLOCK } from "./contenders.mjs";
import { NEW_TAB_POPUP, RESTED_MEMORY, RESTED_POPUP } from "./memory.mjs";
import { TIMINGS } from "./speed.mjs";

/** @param {number[]} samples @param {number} share */
const quantile = (samples, share) =>
  samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1] ?? Number.NaN;

/** @param {number} value */
const figure = (value) => (Number.isFinite(value) ? value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0) : "");

/** @param {string[][]} rows The first is the head. */
function printMarkdown([head = [], ...body]) {
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((row) => row[column]?.length ?? 0)));
  const rule = widths.map((width, column) =>
    column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`,
  );
  for (const row of [head, rule, ...body]) {
    const cells = widths.map((width, column) =>
      (row[column] ?? "")[column === 0 ? "padEnd" : "padStart"](width),
    );
    console.log(`| ${cells.join(" | ")} |`);
  }
  console.log();
}

/** One shell's samples, by row and contender. */
export class Table {
  /** @type {Map<string, Record<string, number[]>>} */
  #rows = new Map();

  /** @param {string} shell */
  constructor(shell) {
    this.shell = shell;
  }

  /** @param {string} row @param {string} contender @param {number[]} samples */
  add(row, contender, samples) {
    const cells = this.#rows.get(row) ?? {};
    this.#rows.set(row, { ...cells, [contender]: [...(cells[contender] ?? []), ...samples] });
  }

  print() {
    const rows = [...this.#rows.keys()].map((row) => [
      row,
      ...NAMES.map((name) => this.#cell(row, name)),
      figure(this.#median(row, OURS) / this.#median(row, PEER)),
    ]);
    printMarkdown([[this.shell, ...NAMES, "Ratio"], ...rows]);

    /** @type {[string, (name: string) => number][]} */
    const derived = [
      [
        "Private memory added at rest (MB)",
        (name) => this.#median(RESTED_MEMORY, name) - this.#median(RESTED_MEMORY, BARE),
      ],
      [
        "Popup after rest ÷ a new tab's",
        (name) => this.#median(RESTED_POPUP, name) / this.#median(NEW_TAB_POPUP, name),
      ],
      [
        "`cat` ÷ `script`'s",
        (name) => this.#median(TIMINGS.cat.row, name) / this.#median(TIMINGS.cat.row, SCRIPT),
      ],
    ];
    const names = [OURS, WITH_BLOCK, PEER];
    const known = derived.filter(([, value]) => Number.isFinite(value(OURS)));
    if (known.length === 0) return;
    printMarkdown([
      [this.shell, ...names],
      ...known.map(([row, value]) => [row, ...names.map(value).map(figure)]),
    ]);
  }

  /** @param {string} row @param {string} name */
  #median(row, name) {
    return quantile(this.#rows.get(row)?.[name] ?? [], 0.5);
  }

  /** A time also has its 95th percentile. @param {string} row @param {string} name */
  #cell(row, name) {
    const samples = this.#rows.get(row)?.[name];
    if (!samples) return "";
    const median = figure(quantile(samples, 0.5));
    return row.endsWith("(ms)") ? `${median} (${figure(quantile(samples, 0.95))})` : median;
  }
}
