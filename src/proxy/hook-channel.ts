import { closeSync, mkdtempSync, openSync, readSync, writeFileSync } from "node:fs";
import type { Environment } from "../base/paths.ts";
import { isRunning } from "../base/running.ts";
import { markPrefix } from "../parser/marks.ts";

/** What the proxy shares with its shell's hooks, and with nobody else. */
export interface HookChannel {
  /** Marks that lack it are just output. */
  token: string;
  /** Holds the shell's state and our edits, for the moment between writing and reading. Empty: none could be made. */
  directory: string;
}

/** node:crypto takes milliseconds to load, and the shell is waiting. */
function randomToken(): string {
  const bytes = Buffer.alloc(8);
  const source = openSync("/dev/urandom", "r");
  readSync(source, bytes);
  closeSync(source);
  return bytes.toString("hex");
}

function privateDirectory(env: Environment): string {
  for (const parent of [env.XDG_RUNTIME_DIR, env.TMPDIR, "/tmp", "/dev/shm"]) {
    try {
      if (parent?.startsWith("/")) return mkdtempSync(`${parent.replace(/\/$/, "")}/ghostline-`);
    } catch {
      // The folder is full, gone or another user's, so try the next.
    }
  }
  return "";
}

export function createHookChannel(env: Environment): HookChannel {
  return { token: randomToken(), directory: privateDirectory(env) };
}

export function channelVariables({ token, directory }: HookChannel, env: Environment): Environment {
  return {
    GHOSTLINE_PID: String(process.pid),
    GHOSTLINE_SESSION: directory,
    _GHOSTLINE_TOKEN: token,
    _GHOSTLINE_PANE: env.TMUX_PANE,
  };
}

/** Whether a command with this environment runs in a tab that has a proxy. */
export function isUnderProxy(env: Environment): boolean {
  // A tmux server hands the variables of the tab that started it to every pane.
  return (env._GHOSTLINE_PANE ?? "") === (env.TMUX_PANE ?? "") && isRunning(Number(env.GHOSTLINE_PID));
}

/** The mark travels with the shell's output, so the proxy has it before the next prompt. False if there is no proxy. */
export function switchProxy(position: "off" | "on", env: Environment): boolean {
  if (!env._GHOSTLINE_TOKEN || !isUnderProxy(env)) return false;
  try {
    writeFileSync("/dev/tty", `${markPrefix(env._GHOSTLINE_TOKEN)}${position}\x07`, { flag: "r+" });
    return true;
  } catch {
    // The command has left the tab's terminal.
    return false;
  }
}
