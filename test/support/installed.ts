// For tests of the rc block: a HOME that `ghostline install` has been run in, and tabs opened on it.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { family, processTable, survivors } from "./processes.ts";
import { GHOSTLINE, ROOT, type Scratch, scratch } from "./scratch.ts";
import { firstPrompt, openTerminal, type Shell, writeRc } from "./shells.ts";
import { eventually, type Terminal } from "./terminal.ts";

export const OWN_PID = { zsh: "$$", bash: "$$", fish: "$fish_pid" };

export function install(home: Scratch, shell: Shell, launcher = GHOSTLINE, env = {}) {
  const result = home.run(launcher, ["install", "--shell", shell], { env: { ...home.env, ...env } });
  expect(result).toMatchObject({ status: 0, stderr: "" });
}

/** A HOME with a plain prompt and `rc`, where login shells read the same file. */
export function plainHome(shell: Shell, rc = "") {
  const home = scratch();
  writeRc(home, shell, rc);
  if (shell === "bash") home.write(".bash_profile", ". ~/.bashrc\n");
  return home;
}

export function installedHome(shell: Shell, rc = "") {
  const home = plainHome(shell, rc);
  install(home, shell);
  return home;
}

/** A copy of the built package that a test may damage. Returns its launcher. */
export function copyPackage(target: string) {
  mkdirSync(target, { recursive: true });
  const corpus = join(ROOT, "dist/corpus");
  for (const part of ["bin", "config", "dist", "shell", "package.json"]) {
    cpSync(join(ROOT, part), join(target, part), { recursive: true, filter: (path) => path !== corpus });
  }
  symlinkSync(corpus, join(target, "dist/corpus"));
  return join(target, "bin/ghostline");
}

/** A copy of the package that finds no /proc, as on macOS. */
export function copyWithoutProc(home: Scratch) {
  const folder = join(home.root, "package");
  const launcher = copyPackage(folder);
  rmSync(join(folder, "dist/code"), { recursive: true });
  for (const part of ["shell", "dist"]) {
    for (const name of readdirSync(join(folder, part)).filter((file) => /\.(cjs|\w*sh)$/.test(file))) {
      const file = join(folder, part, name);
      writeFileSync(file, readFileSync(file, "utf8").replaceAll("/proc/", "/no-proc/"));
    }
  }
  return launcher;
}

/** Installs from a copy of the package, and returns that copy's folder. */
export function installFromCopy(home: Scratch, shell: Shell, folder = join(home.root, "package")) {
  install(home, shell, copyPackage(folder));
  return folder;
}

/** Starts a shell as a terminal does. The inner shell outlives it by a moment, to save its history. */
export function startTab(home: Scratch, command: string[], options = {}) {
  const tab = openTerminal(home, command, options);
  onTestFinished(() => closeTab(tab));
  return tab;
}

export async function closeTab(tab: Terminal) {
  const pids = tab.exit ? [] : family(tab.pty.pid);
  await tab.close();
  await eventually(() => survivors(pids).length === 0);
}

export async function openTab(home: Scratch, command: string[], options = {}) {
  const tab = startTab(home, command, options);
  await firstPrompt(tab);
  return tab;
}

/** Completes `git ch`, and leaves the line empty. */
export async function expectCompletion(tab: Terminal) {
  tab.type("git chec");
  await tab.waitForPopup("checkout");
  tab.key("tab");
  await tab.waitForLine("git checkout ");
  tab.key("ctrl+u");
  await tab.waitFor(() => !tab.beforeCursor.includes("git checkout"), "an empty line");
  await tab.waitForNoPopup();
}

let questions = 0;

/** What the shell in the tab expands these words to. */
export async function ask(tab: Terminal, words: string) {
  const label = `answer${++questions}`;
  tab.type(`echo "${label}=${words}."\r`);
  const row = await tab.waitFor(() => tab.rows.find((text) => text.startsWith(`${label}=`)), label);
  await tab.waitFor(() => tab.cursor.row > tab.rows.indexOf(row) && /❯ $/.test(tab.beforeCursor), "a prompt");
  return row.slice(label.length + 1, -1);
}

/** Each proxy puts one more terminal between a shell and the process that the tab started. */
export function proxiesBetween(shellPid: number, tabPid: number) {
  const table = new Map(processTable().map((entry) => [entry.pid, entry]));
  const terminals = new Set([table.get(tabPid).tty]);
  for (let pid = shellPid; pid !== tabPid; pid = table.get(pid).parent) terminals.add(table.get(pid).tty);
  return terminals.size - 1;
}

export async function countProxies(tab: Terminal, shell: Shell) {
  return proxiesBetween(Number(await ask(tab, OWN_PID[shell])), tab.pty.pid);
}

export function readIfPresent(home: Scratch, path: string) {
  const file = join(home.home, path);
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}

/** Points the stub that install wrote at a script standing in for Node. */
export function recordNode(home: Scratch, shell: Shell, script: string, path = "node/bin/node") {
  rmSync(join(home.home, dirname(path)), { recursive: true, force: true });
  const node = home.write(path, `#!/bin/sh\n${script}\n`, 0o755);
  const stub = `.local/share/ghostline/init.${shell}`;
  home.write(stub, readIfPresent(home, stub).replace(process.execPath, node));
  return node;
}
