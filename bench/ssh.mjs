// What popups cost over a slow link: `node bench/ssh.mjs [SHELL] [ROUND_TRIP_MS]`. docs/remote.md has the method.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { startSshd } from "../scripts/loopback-sshd.mjs";
import { PROMPT } from "./peers/contenders.mjs";
import { Tab } from "./peers/tab.mjs";

const [shell = "zsh", roundTrip = "100"] = process.argv.slice(2);
const ROUND_TRIP_MS = Number(roundTrip);
const LOGINS = Number(process.env.LOGINS ?? 3);
const GHOSTLINE = process.env.GHOSTLINE ?? fileURLToPath(new URL("../bin/ghostline", import.meta.url));

const THIN_BITS_PER_SECOND = 1_000_000;

const root = realpathSync(mkdtempSync(join(tmpdir(), "gl-ssh-")));
const [near, far] = [join(root, "near"), join(root, "far")];

/** @param {string} path @param {string} text */
function write(path, text = "") {
  mkdirSync(dirname(join(far, path)), { recursive: true });
  writeFileSync(join(far, path), text);
}

function furnish() {
  write(".zshrc", `PS1='${PROMPT}'; HISTFILE=~/.zsh_history`);
  write(".bash_profile", `PS1='${PROMPT}'; HISTSIZE=-1 HISTFILESIZE=-1`);
  write(".config/fish/config.fish", `set fish_greeting; function fish_prompt; echo -n '${PROMPT}'; end`);
  for (const path of [".local/share/fish/generated_completions/.keep", ".hushlogin", "reports/quarterly.txt"])
    write(path);
  mkdirSync(near);
  const git =
    "git init -q -b main && git -c user.name=t -c user.email=t@t.invalid commit -q --allow-empty -m a";
  execFileSync("sh", ["-c", `${git} && git branch topical`], { cwd: far });
}

/** A megabyte of history and 30,000 files. Each line and name has a random part, so that they do not pack too well. */
function addBulk() {
  /** @param {number} seed @param {number} length */
  const random = (seed, length) => createHash("sha1").update(String(seed)).digest("hex").slice(0, length);
  const verbs = [
    "git show",
    "docker logs --tail 50",
    "kubectl describe pod",
    "less /var/log/app",
    "grep -rn",
  ];
  let history = "";
  for (let line = 0; history.length < 1 << 20; line++) {
    const command = `${verbs[line % verbs.length]} ${random(line, 8)} --since ${line % 97}m`;
    history += shell === "fish" ? `- cmd: ${command}\n  when: ${1700000000 + line}\n` : `${command}\n`;
  }
  const last = shell === "fish" ? "- cmd: deploy --far-away\n  when: 1700100000\n" : "deploy --far-away\n";
  write(shell === "fish" ? ".local/share/fish/fish_history" : `.${shell}_history`, history + last);
  for (let file = 0; file < 30_000; file++) write(`big/photo-${file}-${random(file, 4)}.jpg`);
}

/** @typedef {(name: string, milliseconds: number) => void} Note */

/** @type {[name: string, before: string, key: string, text: string][]} */
const KEYS = [
  ["Key to echo", "echo ", "q", "q"],
  ["Key to static rows", "git stash", " ", "drop"],
  ["Key to a folder's files", "cat reports", "/", "quarterly"],
  ["Key to a generator's rows", "git switch", " ", "topical"],
  ["Tab to the new line", "git cherry-p", "\t", "ick"],
];

/** Each key is sent after what went before has settled. @param {Tab} tab @param {Note} note @param {boolean} isOurs */
async function timeKeys(tab, note, isOurs) {
  const settle = () => tab.quiet(3 * ROUND_TRIP_MS + 100);
  for (const [name, before, key, text] of isOurs ? KEYS : KEYS.slice(0, 1)) {
    tab.type(`\x15${before}`);
    await settle();
    note(name, await tab.time(key, text));
    await settle();
  }
}

/**
 * Commands are sent while the history, and then the big folder, are on their way. The pauses differ, so that
 * some meet a transfer at its full speed.
 * @param {Tab} tab @param {Note} note @param {boolean} isOurs
 */
async function timeCommands(tab, note, isOurs) {
  const timeCommand = () => tab.time("\x15printf %s-%s\\\\n it ran\r", "it-ran");
  for (const pause of [0, 150, 300, 450, 600]) {
    await sleep(pause);
    note("A command, soon after login", await timeCommand());
  }
  await sleep(150);
  if (isOurs) note("Then, to a row from history", await tab.time("deploy -", "far-away"));
  for (const pause of [400, 700, 1000]) {
    tab.type("\x15ls big/");
    await sleep(pause);
    note("A command, after `ls big/` and Ctrl-U", await timeCommand());
    await sleep(150);
  }
  // The history has come by then.
  await sleep(isOurs ? 3000 : 0);
  if (isOurs) note("Later, to the rows of `ls big/`", await tab.time("ls big/", "photo-"));
}

/** @param {number[] | undefined} values */
function summary(values) {
  const sorted = values?.map(Math.round).sort((a, b) => a - b);
  return sorted ? `${sorted[sorted.length >> 1]} ms (${sorted.at(-1)})` : "";
}

/** Logins alternate between plain ssh and ours. @param {string} title @param {number} bitsPerSecond @param {typeof timeKeys} measure */
async function compare(title, bitsPerSecond, measure) {
  const SHELL = execFileSync("sh", ["-c", 'command -v "$1"', "sh", shell], { encoding: "utf8" }).trim();
  const account = { HOME: far, SHELL, LANG: "C.UTF-8", skip_global_compinit: "1" };
  const env = { HOME: near, PATH: process.env.PATH ?? "", TERM: "xterm-256color", LANG: "C.UTF-8" };
  const sshd = await startSshd({ folder: root, env: account, delayMs: ROUND_TRIP_MS / 2, bitsPerSecond });
  writeFileSync(join(root, "config"), sshd.clientConfig);
  const ssh = ["ssh", "-F", join(root, "config"), "box"];
  const [plain, ours] = [new Map(), new Map()];
  try {
    for (let login = 0; login < 2 * LOGINS; login++) {
      const times = login % 2 ? ours : plain;
      /** @type {Note} */
      const note = (name, milliseconds) => times.set(name, [...(times.get(name) ?? []), milliseconds]);
      const tab = new Tab(times === ours ? [GHOSTLINE, ...ssh] : ssh, { env, cwd: near });
      note("Login to first prompt", (await tab.seen(PROMPT)) - tab.startedAt);
      await measure(tab, note, times === ours);
      tab.type("\x15exit\r");
      await tab.exited;
    }
  } finally {
    sshd.close();
  }
  console.log(`| ${title}: median (worst) | ssh | ghostline ssh |\n| --- | --: | --: |`);
  for (const [name, values] of ours)
    console.log(`| ${name} | ${summary(plain.get(name))} | ${summary(values)} |`);
  console.log();
}

try {
  furnish();
  if (!process.env.THIN_ONLY) await compare(`${shell}, ${ROUND_TRIP_MS} ms`, Infinity, timeKeys);
  addBulk();
  await compare(`${shell}, ${ROUND_TRIP_MS} ms, 1 Mbit/s`, THIN_BITS_PER_SECOND, timeCommands);
} finally {
  rmSync(root, { recursive: true, force: true });
}
