// Compares the options read from man pages with what each program's own --help lists.
// --help leaves out real options, so the program is also run with each unlisted name, and must not reject it as it
// rejects a made-up one. None of this code is the reader's.
// Usage: node bench/precision.mjs [--verbose]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sources, { percent } from "./coverage-sources.mjs";

/** Well-known programs whose --help lists their options, and does nothing else. No other is ever run. */
const PROGRAMS = `
  ls cp mv sort du df date cut tail split od join pr stat
  grep sed diff cmp xargs tar gzip bzip2 xz zstd patch make bc file less nano jq
  lsblk findmnt column flock hexdump script taskset free pgrep watch
  objdump readelf nm strings ar bison m4 wget rsync man`
  .trim()
  .split(/\s+/);

const pages = new sources.ManPages(sources.localMachine());
const home = mkdtempSync(join(tmpdir(), "ghostline-precision-"));
const env = {
  PATH: "/usr/bin:/bin:/usr/sbin:/sbin:/opt/homebrew/bin",
  HOME: home,
  LC_ALL: "C",
  COLUMNS: "200",
};

/**
 * Every dashed word in a text. This shares no code with the product, so it cannot share a mistake.
 * @param {string} text
 */
function dashedWords(text) {
  const plain = text.replace(/.\x08/g, "").replace(/--\[(no-?)\](\S+)/g, "--$1$2 --$2");
  return new Set(plain.match(/(?<![\w-])--?[\w?#@](?:[\w+.-]*[\w+])?/g));
}

/**
 * The options that head a row, as against those that a sentence only mentions.
 * @param {string} help
 */
function listedOptions(help) {
  const heads = help.replace(/.\x08/g, "").match(/^\s{0,8}-\S.*?(?=\s{2,}[^\s-]|$)/gm) ?? [];
  return dashedWords(heads.join("\n"));
}

/** @param {string} program @param {string[]} args */
const run = (program, ...args) =>
  spawnSync(program, args, { env, cwd: home, encoding: "utf8", timeout: 5000, input: "" });

/**
 * Many programs leave real options out of --help. The option may take one of the two as its value.
 * @param {string} program @param {string} name
 */
function accepts(program, name) {
  const { stdout, stderr } = run(program, name, "--help", "--help");
  return !/(?:unrecogni[sz]ed|invalid|unknown|illegal) option|bad flag|no \S+ option|incorrect param/i.test(
    stdout + stderr,
  );
}

const totals = { programs: 0, read: 0, confirmed: 0, unlisted: 0, listed: 0, found: 0 };
/** @type {Record<string, object>} */
const rows = {};
for (const program of PROGRAMS) {
  const { error, stdout, stderr } = run(program, "--help");
  const { options } = (await pages.spec([program], env)) ?? {};
  const help = error ? "" : stdout + stderr;
  const [mentioned, listed] = [dashedWords(help), listedOptions(help)];
  // Not installed, without its page, or a BSD program that has no --help.
  if (listed.size === 0 || !options) continue;

  const names = options.flatMap(({ name }) => name);
  const unconfirmed = names.filter((name) => !mentioned.has(name));
  // A program that does not complain of a made-up option proves nothing by its silence.
  const unlisted = accepts(program, "--made-up") ? [] : unconfirmed.filter((name) => accepts(program, name));
  const missed = [...listed].filter((name) => !names.includes(name));
  const counts = {
    read: names.length,
    confirmed: names.length - unconfirmed.length,
    unlisted: unlisted.length,
    listed: listed.size,
    found: listed.size - missed.length,
  };
  rows[program] = counts;
  for (const [key, count] of Object.entries({ ...counts, programs: 1 }))
    totals[/** @type {keyof typeof totals} */ (key)] += count;
  if (process.argv.includes("--verbose") && unconfirmed.length + missed.length > 0) {
    const wrong = unconfirmed.filter((name) => !unlisted.includes(name));
    console.log(program, { unlisted: unlisted.join(" "), wrong: wrong.join(" "), missed: missed.join(" ") });
  }
}
rmSync(home, { recursive: true });

console.table(rows);
console.log(`${totals.programs} programs`);
console.log(
  `Precision: ${percent(totals.confirmed, totals.read)} of ${totals.read} names read are in --help`,
);
console.log(
  `With the unlisted names that the program accepts: ${percent(totals.confirmed + totals.unlisted, totals.read)}`,
);
console.log(`Recall: ${percent(totals.found, totals.listed)} of ${totals.listed} names in --help were read`);
