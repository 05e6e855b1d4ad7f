// The two ways into the proxy: the bare `ghostline` command, and the rc block by way of shell/launch.sh.

import { statSync, writeSync } from "node:fs";
import { attempt } from "../../base/attempt.ts";
import { packageFile } from "../../base/paths.ts";
import { runProxy } from "../../proxy/index.ts";
import { findShell, LAUNCHERS, withHooks } from "../../shells/launch.ts";
import type { ShellName } from "../../shells/name.ts";
import type { Inheritance } from "./inheritance.ts";
import { withoutPackageManagers } from "./package-managers.ts";
import { type RecordedStart, recordedStart } from "./recorded.ts";
import { whyNotAtHome, whyPlain } from "./rule.ts";

export interface ShellOptions {
  shell?: string;
  login?: boolean;
  record?: string;
}

/** A shell that fails this soon, before it has reached its rc block, has failed because of us. */
const EARLY_FAILURE_S = 2;
/** Standard output is the pipe that shell/launch.sh describes, so the terminal is written through standard error. */
const TO_WAITING_SHELL = 1;
const TO_TERMINAL = 2;

export async function runShell(
  { shell, login = false, record }: ShellOptions,
  { env: inherited, descriptors, ...terminal }: Inheritance,
): Promise<number> {
  const refusal = whyNotAtHome(inherited);
  if (refusal) throw new Error(`${refusal}. Use "sudo -i" or "su -".`);
  const env = withoutPackageManagers(inherited);
  const file = findShell(shell ?? (env.SHELL || "/bin/sh"), env);
  const { status } = await runProxy({
    ...terminal,
    shell: { ...withHooks(file, login, env), descriptors },
    record,
  });
  return status;
}

/** A failed write is ignored: that shell has ended, so the tab is closing. */
const tellWaitingShell = (line: string): unknown => attempt(() => writeSync(TO_WAITING_SHELL, `${line}\n`));

const endWatchdog = (pid: number): unknown => pid > 0 && attempt(() => process.kill(pid));

/** The shell's own idea of its file may be wrong, but is the better name: `ps` shows `zsh`, and not `zsh-5.9`. */
function executable(named: string, recorded: string | undefined): string {
  const inode = (file: string): number | undefined => statSync(file, { throwIfNoEntry: false })?.ino;
  return recorded === undefined || (named.includes("/") && inode(named) === inode(recorded))
    ? named
    : recorded;
}

/** `words` are those that shell/launch.sh lists after NODE. */
export async function runFromRcBlock(
  words: string[],
  watchdog: number,
  inheritance: Inheritance,
): Promise<number> {
  const [shell, pid, level, named] = words as [ShellName, string, string, string];
  const { safeOptions, addHooks } = LAUNCHERS[shell];
  const { env: current, descriptors, ...terminal } = inheritance;
  // An sh has taken elvish's place, so the system's record is not elvish's.
  const start: RecordedStart =
    shell === "elvish" ? { argv: [named] } : recordedStart(Number(pid), safeOptions, current);
  if (whyPlain({ ...start, shell, pid: Number(pid), streamsOf: process.pid }, inheritance)) {
    endWatchdog(watchdog);
    tellWaitingShell("plain");
    return 0;
  }

  const env = start.env ?? { ...current, SHLVL: String(Number(level) - 1) };
  const file = findShell(executable(named, start.file), env);
  const [argv0, ...args] = start.argv;
  const { status, terminated, hasStarted } = await runProxy({
    ...terminal,
    shell: { file, argv0, args: addHooks?.(args, packageFile("shell")) ?? args, env, descriptors },
    output: TO_TERMINAL,
    // The waiting shell would take a stopped proxy for a failed one.
    maySuspend: false,
    onReady: () => endWatchdog(watchdog),
    onFolder: (folder) => tellWaitingShell(folder.includes("\n") ? "/" : folder),
  });
  const failedEarly = status !== 0 && !hasStarted && process.uptime() < EARLY_FAILURE_S;
  if (!terminated && !failedEarly) tellWaitingShell("ended");
  return status;
}
