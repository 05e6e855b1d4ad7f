// How the suggestion engine's time and memory grow with its input: `node bench/growth.mjs [NAME...]`.
// Each run is a fresh process that drives the built worker through the real client, in a scratch HOME.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { CASES } from "./growth/cases.mjs";

const RUNS = 3;
const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** Those that a tab is started with. */
const NODE_FLAGS = readFileSync(join(ROOT, "shell/run-node.sh"), "utf8").match(/--v8-\S+/g) ?? [];
const COLUMNS = {
  first: "First answer (ms)",
  key: "Later key (ms)",
  slowest: "Slowest later key (ms)",
  stall: "Relay thread's longest stall (ms)",
  busy: "Memory while typing (MB)",
  memory: "Memory at rest (MB)",
};

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
/** @param {string[]} cells */
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

const scratch = mkdtempSync(join(tmpdir(), "ghostline-growth-"));
try {
  const probe = join(scratch, "probe.cjs");
  buildSync({
    entryPoints: [join(ROOT, "bench/growth/probe.mjs")],
    outfile: probe,
    bundle: true,
    platform: "node",
    define: { __dirname: JSON.stringify(ROOT) },
  });
  printRow(["Case", ...Object.values(COLUMNS)]);
  printRow(["---", ...Object.values(COLUMNS).map(() => "--:")]);
  const wanted = process.argv.slice(2);
  for (const { name, prepare } of CASES) {
    if (wanted.length > 0 && !wanted.some((part) => name.includes(part))) continue;
    const home = mkdtempSync(join(scratch, "home-"));
    const options = {
      input: JSON.stringify(prepare(home)),
      cwd: home,
      env: { HOME: home, PATH: process.env.PATH },
    };
    const runs = Array.from({ length: RUNS }, () =>
      JSON.parse(execFileSync(process.execPath, [...NODE_FLAGS, probe], options).toString()),
    );
    printRow([
      name,
      ...Object.keys(COLUMNS).map((column) => median(runs.map((run) => run[column])).toFixed(1)),
    ]);
    rmSync(home, { recursive: true });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
