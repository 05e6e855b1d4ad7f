// What popups cost over a slow link: `node bench/ssh.mjs [SHELL] [ROUND_TRIP_MS]`. docs/performance.md has the method.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { startSshd } from "../scripts/loopback-sshd.mjs";
import { PROMPT } from "./peers/contenders.mjs";
import { Tab } from "./peers/tab.mjs";

const [shell = "zsh", roundTrip = "100"] = process.argv.slice(2);
const ROUND_TRIP_MS = Number(roundTrip);
const LOGINS = Number(process.env.LOGINS ?? 5);
const GHOSTLINE = fileURLToPath(new URL("../bin/ghostline", import.meta.url));

const root = realpathSync(mkdtempSync(join(tmpdir(), "gl-ssh-")));
const [near, far] = [join(root, "near"), join(root, "far")];

function furnish() {
  const files = {
    ".zshrc": `PS1='${PROMPT}'`,
    ".bash_profile": `PS1='${PROMPT}'; unset HISTFILE`,
    ".config/fish/config.fish": `set fish_greeting; set fish_history ''; function fish_prompt; echo -n '${PROMPT}'; end`,
    ".local/share/fish/generated_completions/.keep": "",
    ".hushlogin": "",
    "reports/quarterly.txt": "",
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(far, path)), { recursive: true });
    writeFileSync(join(far, path), text);
  }
  mkdirSync(near);
  const git =
    "git init -q -b main && git -c user.name=t -c user.email=t@t.invalid commit -q --allow-empty -m a";
  execFileSync("sh", ["-c", `${git} && git branch topical`], { cwd: far });
}

/**
 * From the last key to the text, after what went before has settled.
 * @param {Tab} tab @param {string} before @param {string} key @param {string} text
 */
async function timeKey(tab, before, key, text) {
  const settle = () => tab.quiet(3 * ROUND_TRIP_MS + 100);
  tab.type(`\x15${before}`);
  await settle();
  const milliseconds = await tab.time(key, text);
  await settle();
  return milliseconds;
}

/** @type {[name: string, before: string, key: string, text: string][]} */
const KEYS = [
  ["Key to echo", "echo ", "q", "q"],
  ["Key to static rows", "git stash", " ", "drop"],
  ["Key to a folder's files", "cat reports", "/", "quarterly"],
  ["Key to a generator's rows", "git switch", " ", "topical"],
  ["Tab to the new line", "git cherry-p", "\t", "ick"],
];

/** @param {string[]} command @param {typeof KEYS} keys @param {Map<string, number[]>} times */
async function logIn(command, keys, times) {
  const env = { HOME: near, PATH: process.env.PATH ?? "", TERM: "xterm-256color", LANG: "C.UTF-8" };
  const tab = new Tab(command, { env, cwd: near });
  /** @param {string} name @param {number} milliseconds */
  const note = (name, milliseconds) => times.set(name, [...(times.get(name) ?? []), milliseconds]);
  note("Login to first prompt", (await tab.seen(PROMPT)) - tab.startedAt);
  for (const [name, ...rest] of keys) note(name, await timeKey(tab, ...rest));
  tab.type("\x15exit\r");
  await tab.exited;
}

/** @param {number[] | undefined} values */
const median = (values) =>
  values ? `${Math.round(values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0)} ms` : "";

furnish();
const SHELL = execFileSync("sh", ["-c", 'command -v "$1"', "sh", shell], { encoding: "utf8" }).trim();
const env = { HOME: far, SHELL, LANG: "C.UTF-8", skip_global_compinit: "1" };
const sshd = await startSshd({ folder: root, env, delayMs: ROUND_TRIP_MS / 2 });
try {
  writeFileSync(join(root, "config"), sshd.clientConfig);
  const ssh = ["ssh", "-F", join(root, "config"), "box"];
  const [plain, ours] = [new Map(), new Map()];
  for (let round = 0; round < LOGINS; round++) {
    await logIn(ssh, KEYS.slice(0, 1), plain);
    await logIn([GHOSTLINE, ...ssh], KEYS, ours);
  }
  console.log(
    `| Median of ${LOGINS}, ${shell}, ${ROUND_TRIP_MS} ms round trip | ssh | ghostline ssh |\n| --- | --: | --: |`,
  );
  for (const [name, values] of ours)
    console.log(`| ${name} | ${median(plain.get(name))} | ${median(values)} |`);
} finally {
  sshd.close();
  rmSync(root, { recursive: true, force: true });
}
