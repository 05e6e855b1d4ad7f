// Drives the packed product from outside, beside a bare shell, `script` and inshellisense.
//   --shell NAME, --only MEASURE   narrow the run; both may be repeated
//   --checkout                     use dist/ as it is, without packing
//   --soak                         follow memory through 10,000 keys and 1 GB of output instead
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkout, contenders, installPacked, installPeer, PEER } from "./peers/contenders.mjs";
import { floodText, MEASURES, soak } from "./peers/measures.mjs";

const { values: options } = parseArgs({
  options: {
    shell: { type: "string", multiple: true, default: ["zsh", "bash", "fish"] },
    only: { type: "string", multiple: true, default: Object.keys(MEASURES) },
    checkout: { type: "boolean" },
    soak: { type: "boolean" },
  },
});
const unknown = options.only.find((name) => !(name in MEASURES));
if (unknown)
  throw new Error(`No measure is called ${unknown}. There are: ${Object.keys(MEASURES).join(", ")}`);

const quantile = (samples, share) => samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1];

function print(title, results) {
  const row = (name, ...cells) =>
    console.log(`  ${name.padEnd(44)}${cells.map((cell) => cell.padStart(10)).join("")}`);
  const figure = (value) => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
  row(title, "median", "p95", "× peer", "× script");
  for (const [name, samples] of results) {
    const median = quantile(samples, 0.5);
    const ratio = (other) =>
      (median / quantile(results.get(other) ?? [], 0.5)).toFixed(2).replace(/NaN|Infinity/, "");
    row(`  ${name}`, figure(median), figure(quantile(samples, 0.95)), ratio(PEER), ratio("script"));
  }
}

async function measure({ title, rounds, needsPopups, run }, all) {
  const field = all.filter(({ popups }) => popups || !needsPopups);
  const results = new Map(field.map(({ name }) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const contender of field) results.get(contender.name).push(...(await run(contender)));
  }
  print(title, results);
}

const folder = mkdtempSync(join(tmpdir(), "ghostline-bench-"));
try {
  writeFileSync(join(folder, "flood"), floodText(23_000_000));
  const programs = { ghostline: options.checkout ? checkout() : installPacked(folder), peer: installPeer() };
  for (const shell of options.shell) {
    console.log(`\n${shell}, Node ${process.versions.node}`);
    const field = contenders(shell, folder, programs);
    // Once unmeasured, so that each tool has written its caches.
    for (const contender of field) await MEASURES[contender.popups ? "first" : "start"].run(contender);
    if (options.soak) await soak(field.find(({ name }) => name === "ghostline"));
    else for (const name of options.only) await measure(MEASURES[name], field);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
