// Asks the built engine about every program in the system's bin folders, one source at a time.
// A program counts if it gets at least one option or subcommand with a description, so this shows reach and not
// completeness. The home is empty, the shells are asked only for options, and programs that would contact a server are
// stubbed. An "all" row is the union of its sources. A page has options if `man` prints a line that starts with one
// outside the synopsis and the examples. It takes about six minutes.
// Usage: node scripts/build.mjs && node bench/coverage.mjs [--verbose]
import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import sources, { percent } from "./coverage-sources.mjs";

/** @import { ShellName } from "../src/shells/name.ts" */
/** @import { Suggestion, Suggestions } from "../src/suggest/types.ts" */

const BIN_FOLDERS = ["/usr/local/sbin", "/usr/local/bin", "/usr/sbin", "/usr/bin", "/sbin", "/bin"];
/** Completion scripts and generators would ask these programs' servers. */
const CLIENTS =
  `curl wget ssh gh docker kubectl helm aws gcloud gsutil bq az psql mysql redis-cli pkcon nmcli lpstat
  systemctl journalctl loginctl busctl machinectl networkctl resolvectl hostnamectl timedatectl localectl
  dbus-send gdbus gsettings gapplication gio tmux`.split(/\s+/);
const SHELLS = /** @type {const} */ (["zsh", "bash", "fish"]).filter(
  (shell) => !spawnSync(shell, ["--version"]).error,
);

const root = mkdtempSync(join(tmpdir(), "ghostline-coverage-"));
const [home, stubs] = [join(root, "home"), join(root, "stubs")];
for (const folder of [home, stubs]) mkdirSync(folder);
for (const name of CLIENTS) writeFileSync(join(stubs, name), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
const env = { HOME: home, PATH: [stubs, ...BIN_FOLDERS].join(":"), LC_ALL: "C.UTF-8" };

/** @param {string} folder */
function programsIn(folder) {
  /** @param {string} path */
  const stat = (path) => statSync(path, { throwIfNoEntry: false });
  /** @param {string} name */
  const isProgram = (name) =>
    stat(join(folder, name))?.isFile() && (stat(join(folder, name))?.mode ?? 0) & 0o111;
  return stat(folder) ? readdirSync(folder).filter(isProgram) : [];
}
const programs = [...new Set(BIN_FOLDERS.flatMap(programsIn))].sort();

/**
 * Judged from what `man` prints, so that the product's reader does not pick its own denominator.
 * @param {string} program
 */
async function hasPageWithOptions(program) {
  const options = { env: { ...env, MANWIDTH: "200" }, maxBuffer: 1e8 };
  const { stdout } = await promisify(execFile)("man", ["-P", "cat", "--", program], options).catch(() => ({
    stdout: "",
  }));
  const text = stdout.replace(/.\x08/g, "").replace(/^(?:SYNOPSIS|EXAMPLES?)\n(?: .*\n|\n)*/gm, "");
  return /^ {1,14}[-–]-?[A-Za-z][\w-]*(?:$|[,= [])/m.test(text);
}

/**
 * The programs for which these sources give a described option or subcommand.
 * @param {ShellName} shell @param {string[]} wanted
 */
async function covered(shell, wanted) {
  const settings = sources.defaultConfig();
  const { providers } = settings.suggest;
  for (const name of Object.keys(providers)) Object.assign(providers, { [name]: wanted.includes(name) });
  const lists = { aliases: [], functions: [], builtins: [], variables: [], completionPath: [] };
  const client = sources.createSuggestClient(console.error);
  client.update({ shell, executable: shell, cwd: home, env, ...lists }, settings);
  /** @param {string} before @returns {Promise<Suggestions>} */
  const ask = (before) =>
    new Promise((resolve) =>
      client.suggest({ before, after: "" }, (result) => result.loading || resolve(result)),
    );
  /** @param {Suggestion} suggestion */
  const isDescribed = ({ kind, description }) => description && (kind === "option" || kind === "subcommand");
  const found = new Set();
  for (const program of programs) {
    // The shells do not tell subcommands from other words, so they are asked only for options.
    const lines = wanted.includes("shell")
      ? [`${program} -`, `${program} --`]
      : [`${program} -`, `${program} `];
    for (const line of lines) {
      if (!found.has(program) && (await ask(line)).items.some(isDescribed)) found.add(program);
    }
  }
  await client.close();
  return found;
}

/** @type {string[]} */
const documented = [];
for (const program of programs) if (await hasPageWithOptions(program)) documented.push(program);

/** @type {Record<string, Set<string>>} */
const results = {
  "built-in specs": await covered("bash", ["specs"]),
  "man pages": await covered("bash", ["man"]),
};
for (const shell of SHELLS) {
  results[`${shell}'s completions`] = await covered(shell, ["shell"]);
}
for (const shell of SHELLS) {
  const parts = ["built-in specs", "man pages", `${shell}'s completions`];
  results[`all, in ${shell}`] = new Set(parts.flatMap((part) => [...(results[part] ?? [])]));
}
rmSync(root, { recursive: true });

/** @param {Set<string>} found @param {string[]} among */
const share = (found, among) => {
  const count = among.filter((program) => found.has(program)).length;
  return `${count} (${percent(count, among.length)})`;
};
const corpus = new Set(
  [...(results["built-in specs"] ?? [])].filter(
    (name) => sources.isPacked("fig", name) || sources.isPacked("fig", `${name}/index`),
  ),
);
console.table(
  Object.entries({ "the Fig corpus alone": corpus, ...results }).map(([source, found]) => ({
    source,
    [`of ${programs.length} programs`]: share(found, programs),
    [`of ${documented.length} with options in a man page`]: share(found, documented),
  })),
);
if (process.argv.includes("--verbose")) {
  const all = results[`all, in ${SHELLS[0]}`];
  console.log(`Not covered: ${documented.filter((program) => !all?.has(program)).join(" ")}`);
}
