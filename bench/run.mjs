// Drives the packed product from outside, beside a bare shell, `script` and inshellisense, and prints the tables of
// docs/performance.md. Memory needs Linux.
//   --shell NAME, --only MEASURE   narrow the run; both may be repeated
//   --checkout                     use dist/ as it is, without packing
//   --soak                         follow memory through 10,000 keys and 1 GB of output instead
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkout, contenders, installPacked, installPeer } from "./peers/contenders.mjs";
import { measureMemory, soak, startResting } from "./peers/memory.mjs";
import { floodText, TIMINGS } from "./peers/speed.mjs";
import { Table } from "./peers/table.mjs";

/** @import { Contender } from "./peers/contenders.mjs" */

const MEASURES = [...Object.keys(TIMINGS), "memory", "rest"];

const { values: options } = parseArgs({
  options: {
    shell: { type: "string", multiple: true, default: ["zsh", "bash", "fish"] },
    only: { type: "string", multiple: true, default: MEASURES },
    checkout: { type: "boolean" },
    soak: { type: "boolean" },
  },
});
const unknown = options.only.find((name) => !MEASURES.includes(name));
if (unknown) throw new Error(`No measure is called ${unknown}. There are: ${MEASURES.join(", ")}`);

/** Each has run once, so that it has written its caches. @param {Parameters<typeof contenders>} args */
async function warmContenders(...args) {
  const field = contenders(...args);
  for (const contender of field) await TIMINGS[contender.popups ? "first" : "start"].run(contender);
  return field;
}

/** Contenders take turns, so that a slow spell falls on all. @param {Contender[]} field @param {Table} table */
async function measureSpeed(field, table) {
  for (const [name, { row, rounds, among, run }] of Object.entries(TIMINGS)) {
    if (!options.only.includes(name)) continue;
    console.error(row);
    for (let round = 0; round < rounds; round++) {
      for (const contender of field.filter(({ name }) => among.includes(name))) {
        table.add(row, contender.name, await run(contender));
      }
    }
  }
}

const folder = mkdtempSync(join(tmpdir(), "ghostline-bench-"));
try {
  const flood = join(folder, "flood");
  writeFileSync(flood, floodText(23_000_000));
  const files = {
    ghostline: options.checkout ? checkout() : installPacked(folder),
    peer: installPeer(),
    flood,
  };
  for (const shell of options.shell) {
    const field = await warmContenders(shell, join(folder, shell), files);
    if (options.soak) {
      await soak(field);
      continue;
    }
    const table = new Table(shell);
    // The resting tabs have programs of their own, so they share no pages with the tabs measured meanwhile.
    const finishRest = options.only.includes("rest")
      ? await startResting(await warmContenders(shell, join(folder, shell, "resting"), files), table)
      : undefined;
    await measureSpeed(field, table);
    if (options.only.includes("memory")) await measureMemory(field, table);
    await finishRest?.();
    table.print();
    rmSync(join(folder, shell), { recursive: true, force: true });
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
