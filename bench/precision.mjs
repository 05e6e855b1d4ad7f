// Compares the options read from man pages with what each program's own --help lists.
// Usage: node bench/precision.mjs [--verbose]
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sources, { percent } from "./coverage-sources.mjs";

/** Well-known programs whose --help is meant to be complete, and does nothing else. No other is ever run. */
const PROGRAMS = `
  ls cp mv sort du df date cut tail split od join pr stat
  grep sed diff cmp xargs tar gzip bzip2 xz zstd patch make bc file less nano jq
  lsblk findmnt column flock hexdump script taskset free pgrep watch
  objdump readelf nm strings ar bison m4 wget rsync man`
  .trim()
  .split(/\s+/);

const home = mkdtempSync(join(tmpdir(), "ghostline-precision-"));
const env = {
  PATH: "/usr/bin:/bin:/usr/sbin:/sbin:/opt/homebrew/bin",
  HOME: home,
  LC_ALL: "C",
  COLUMNS: "200",
};

/** Every dashed word in a text. This shares no code with the product, so it cannot share a mistake. */
function dashedWords(text) {
  const plain = text.replace(/.\x08/g, "").replace(/--\[(no-?)\](\S+)/g, "--$1$2 --$2");
  return new Set(plain.match(/(?<![\w-])--?[\w?#@](?:[\w+.-]*[\w+])?/g));
}

/** The options that head a row, as against those that a sentence only mentions. */
function listedOptions(help) {
  const heads = help.replace(/.\x08/g, "").match(/^\s{0,8}-\S.*?(?=\s{2,}[^\s-]|$)/gm) ?? [];
  return dashedWords(heads.join("\n"));
}

/** Many programs leave real options out of --help. A long one still shows as a string in the executable. */
function namesInExecutable(program, names) {
  const path = env.PATH.split(":")
    .map((directory) => join(directory, program))
    .find(existsSync);
  const bytes = readFileSync(path);
  return names.filter((name) => /^--.{4}/.test(name) && bytes.includes(`${name.slice(2)}\0`));
}

const totals = { programs: 0, read: 0, confirmed: 0, unlisted: 0, listed: 0, found: 0 };
const rows = {};
for (const program of PROGRAMS) {
  const run = spawnSync(program, ["--help"], { env, cwd: home, encoding: "utf8", timeout: 5000, input: "" });
  const { options } = (await sources.manSpec([program], env)) ?? {};
  const help = run.error ? "" : run.stdout + run.stderr;
  const [mentioned, listed] = [dashedWords(help), listedOptions(help)];
  // Not installed, without its page, or a BSD program that has no --help.
  if (listed.size === 0 || !options) continue;

  const names = options.flatMap(({ name }) => name);
  const unconfirmed = names.filter((name) => !mentioned.has(name));
  const missed = [...listed].filter((name) => !names.includes(name));
  const counts = {
    read: names.length,
    confirmed: names.length - unconfirmed.length,
    unlisted: namesInExecutable(program, unconfirmed).length,
    listed: listed.size,
    found: listed.size - missed.length,
  };
  rows[program] = counts;
  for (const [key, count] of Object.entries({ ...counts, programs: 1 })) totals[key] += count;
  if (process.argv.includes("--verbose") && unconfirmed.length + missed.length > 0) {
    console.log(`${program}\n  not in --help: ${unconfirmed.join(" ")}\n  not read: ${missed.join(" ")}`);
  }
}
rmSync(home, { recursive: true });

console.table(rows);
console.log(`${totals.programs} programs`);
console.log(
  `Precision: ${percent(totals.confirmed, totals.read)} of ${totals.read} names read are in --help`,
);
console.log(
  `With the unlisted names that the executable holds: ${percent(totals.confirmed + totals.unlisted, totals.read)}`,
);
console.log(`Recall: ${percent(totals.found, totals.listed)} of ${totals.listed} names in --help were read`);
