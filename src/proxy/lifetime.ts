import { rmSync } from "node:fs";
import { constants } from "node:os";
import { log } from "../base/log.ts";
import { enterRawMode, restoreModes } from "./modes.ts";
import type { ProcessTitle } from "./process-title.ts";
import type { Pty } from "./pty.ts";
import type { Relay } from "./relay.ts";
import { followStops } from "./suspension.ts";
import type { Terminal } from "./terminal.ts";

export interface Ending {
  /** As a shell would report it. */
  status: number;
  /** The proxy was told to stop while its terminal is still there. */
  terminated: boolean;
}

export interface Parts {
  terminal: Terminal;
  pty: Pty;
  relay: Relay;
  title: ProcessTitle;
  modes: string;
  maySuspend: boolean;
  sessionDirectory: string;
}

/** Time for a shell to save its history after a hang-up. One that needs longer goes on by itself. */
const HANG_UP_WAIT_MS = 1500;
/** Longer than the engine's thread is given to end itself. */
const ENGINE_WAIT_MS = 2000;
/** In a pane, `pkill -f vim` also matches the proxy, which ignores a signal that ends vim within this time. */
const SHARED_SIGNAL_WAIT_MS = 300;

/** Undoes what a killed program had switched on: the alternate screen, paste, mouse, focus and key protocols. */
const RESET_MODES =
  "\x18\x1b[?2026l\x1b[<99u\x1b[?1047l\x1b[<99u\x1b[>4m\x1b[?2004l\x1b[?1000l\x1b[?1002l\x1b[?1003l\x1b[?1006l" +
  "\x1b[?1004l\x1b[?1l\x1b>\x1b[?25h\x1b[m";

const after = (milliseconds: number): Promise<undefined> =>
  new Promise((resolve) => setTimeout(() => resolve(undefined), milliseconds));

function stopSignal({ terminal, title }: Parts): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    terminal.onHangUp = () => resolve("SIGHUP");
    process.on("SIGHUP", resolve);
    for (const signal of ["SIGTERM", "SIGINT", "SIGQUIT"] as const) {
      process.on(signal, async () => {
        const name = title.shownCommand;
        if (name !== undefined) await after(SHARED_SIGNAL_WAIT_MS);
        if (name === undefined || name === title.foreground) resolve(signal);
      });
    }
    // One would start Node's debugger and the other would end us.
    for (const signal of ["SIGUSR1", "SIGUSR2"] as const) process.on(signal, () => {});
  });
}

/** Returns after `fg`, or at once if no shell could give it: the kernel then drops the signal. */
function suspend({ relay, modes, maySuspend }: Parts): void {
  if (!maySuspend) return;
  relay.leave();
  if (modes) restoreModes(modes);
  process.kill(0, "SIGTSTP");
  enterRawMode();
  // The window may have changed meanwhile.
  process.kill(process.pid, "SIGWINCH");
}

function drained(terminal: Terminal): Promise<void> {
  return new Promise((resolve) => {
    terminal.onDrain = resolve;
    if (!terminal.backedUp) resolve();
  });
}

/** Waits for the shell to end or for a signal, and leaves the terminal as it was found. */
export async function runToEnd(parts: Parts): Promise<Ending> {
  const { terminal, pty, relay, modes, sessionDirectory } = parts;
  process.on("uncaughtException", (error) => relay.popup.fault(error));
  process.removeAllListeners("warning").on("warning", log);
  process.on("SIGCONT", enterRawMode);
  followStops(
    pty.pid,
    () => !relay.atPrompt,
    () => suspend(parts),
  );

  const stopped = stopSignal(parts);
  const cause = await Promise.race([pty.exited, stopped]);
  await relay.queries.allAnswered();
  // Keys typed from here on are for whatever has the terminal next.
  terminal.pause();
  pty.onDrain = () => {};
  const engineEnded = relay.popup.close().then(() => true);
  const signalled = typeof cause === "string";
  relay.flush();
  // The kernel sends the shell one SIGHUP, as when its own window closes. A second would cut its EXIT trap short.
  pty.close();
  if (signalled) await Promise.race([pty.exited, after(HANG_UP_WAIT_MS)]);
  if (signalled || cause.signal !== 0) terminal.write(RESET_MODES);
  relay.leave();
  await Promise.race([drained(terminal), stopped.then(() => after(HANG_UP_WAIT_MS))]);

  if (modes) restoreModes(modes);
  if (sessionDirectory) rmSync(sessionDirectory, { recursive: true, force: true });
  if (!(await Promise.race([engineEnded, after(ENGINE_WAIT_MS)]))) {
    // Node's exit waits for threads, and this one is stuck in the kernel, as on a dead network mount.
    process.once("exit", () => process.kill(process.pid, "SIGKILL"));
  }
  if (signalled) return { status: 128 + constants.signals[cause], terminated: cause !== "SIGHUP" };
  return { status: cause.signal === 0 ? cause.code : 128 + cause.signal, terminated: false };
}
