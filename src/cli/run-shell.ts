// The two ways into the proxy: the bare `ghostline` command, and the rc block by way of shell/launch.sh.
import { writeSync } from "node:fs";
import { packageFile } from "../base/paths.ts";
import { runProxy } from "../proxy/index.ts";
import { findShell, withHooks } from "../shells/launch.ts";
import type { Inheritance } from "./inheritance.ts";
import { withoutPackageManagers } from "./package-managers.ts";

export interface ShellOptions {
  shell?: string;
  login?: boolean;
  record?: string;
}

/** A shell that fails this soon, before any prompt, may have failed because of us. */
const EARLY_FAILURE_S = 2;
/** The pipe that shell/launch.sh describes. */
const TO_WAITING_SHELL = 3;

export async function runShell(
  { shell, login = false, record }: ShellOptions,
  { env: inherited, ...terminal }: Inheritance,
): Promise<number> {
  const env = withoutPackageManagers(inherited, packageFile());
  const file = findShell(shell ?? (env.SHELL || "/bin/sh"), env);
  const { status } = await runProxy({ ...terminal, shell: withHooks(file, login, env), record });
  return status;
}

function tellWaitingShell(line: string): void {
  try {
    writeSync(TO_WAITING_SHELL, `${line}\n`);
  } catch {
    // It has gone, and the tab is about to follow.
  }
}

function endWatchdog(pid: number): void {
  try {
    if (pid > 0) process.kill(pid);
  } catch {
    // It could not start, or has been ended already.
  }
}

/** `words` are NAME=VALUE for each variable to set, `--`, and the shell's command. */
export async function runFromRcBlock(
  words: string[],
  watchdog: number,
  { env: inherited, ...terminal }: Inheritance,
): Promise<number> {
  const divider = words.indexOf("--");
  const [name = "", ...args] = words.slice(divider + 1);
  const settings = Object.fromEntries(words.slice(0, divider).map((pair) => pair.split(/=(.*)/s)));
  const env = { ...inherited, ...settings, SHLVL: settings._GHOSTLINE_SHLVL, _GHOSTLINE_SHLVL: undefined };

  const { status, terminated, prompted } = await runProxy({
    ...terminal,
    shell: { file: findShell(name, env), args, env },
    // The waiting shell would take a stopped proxy for a failed one.
    maySuspend: false,
    onReady: () => endWatchdog(watchdog),
    onFolder: (folder) => tellWaitingShell(folder.includes("\n") ? "/" : folder),
  });
  const failedEarly = status !== 0 && !prompted && process.uptime() < EARLY_FAILURE_S;
  if (!terminated && !failedEarly) tellWaitingShell("ended");
  return status;
}
