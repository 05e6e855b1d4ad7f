// The two ways into the proxy: the bare `ghostline` command, and the rc block by way of shell/launch.sh.
import { rmSync, writeFileSync } from "node:fs";
import { runProxy } from "../proxy/index.ts";
import { findShell, withHooks } from "../shells/launch.ts";

export interface ShellOptions {
  shell?: string;
  login?: boolean;
  record?: string;
}

/** A shell that fails this soon, before any prompt, may have failed because of us. */
const EARLY_FAILURE_S = 2;

/** Reads a variable that a launcher set for us, and keeps it from the shell. */
export function takeVariable(name: string): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value;
}

export async function runShell(
  { shell, login = false, record }: ShellOptions,
  modes: string,
): Promise<number> {
  const file = findShell(shell ?? (process.env.SHELL || "/bin/sh"), process.env);
  const { status } = await runProxy({ shell: withHooks(file, login, { ...process.env }), modes, record });
  return status;
}

/** Any exit but 0 makes the waiting shell go on as a plain one, so the inner shell's status goes in a file. */
export async function runFromRcBlock(command: string[], statusFile: string, modes: string): Promise<number> {
  const watchdog = Number(takeVariable("_GHOSTLINE_WATCHDOG"));
  const level = takeVariable("_GHOSTLINE_SHLVL");
  const [name = "", ...args] = command;
  const shell = { file: findShell(name, process.env), args, env: { ...process.env, SHLVL: level } };
  const onReady = (): void => {
    try {
      if (watchdog > 0) process.kill(watchdog);
    } catch {
      // It could not start, or has been ended already.
    }
  };

  const { status, terminated, prompted } = await runProxy({ shell, modes, onReady });
  if (terminated || (status !== 0 && !prompted && process.uptime() < EARLY_FAILURE_S)) return status;
  try {
    rmSync(statusFile, { force: true });
    if (status !== 0) writeFileSync(statusFile, `${status}\n`, { flag: "wx", mode: 0o600 });
  } catch {
    // The tab then closes with status 0.
  }
  return 0;
}
