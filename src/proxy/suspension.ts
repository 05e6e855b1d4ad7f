// A shell that stops itself, as with `suspend`, has nothing on its own terminal that could continue it.
import { processStat } from "./process-stat.ts";
import { runSystemProgram } from "./system-program.ts";

/** Lets the shell's last output through, and makes one look serve the signals of several generators. */
const LOOK_AFTER_MS = 50;

const stateFromPs = (pid: number): string =>
  runSystemProgram("ps", ["-o", "stat=", "-p", String(pid)])?.trim() ?? "";

/** Calls `whileStopped` each time that the shell stops during a command, and then continues the shell. */
export function followStops(pid: number, isRunningCommand: () => boolean, whileStopped: () => void): void {
  let timer: NodeJS.Timeout | undefined;
  let ignoresNext = false;
  const look = (): void => {
    timer = undefined;
    if (!isRunningCommand()) return;
    const state = processStat(pid)?.state;
    // The end of `ps` sends a signal too.
    ignoresNext = state === undefined;
    if (!(state ?? stateFromPs(pid)).startsWith("T")) return;
    whileStopped();
    process.kill(pid, "SIGCONT");
  };
  process.on("SIGCHLD", () => {
    if (!ignoresNext && !timer) timer = setTimeout(look, LOOK_AFTER_MS);
    ignoresNext = false;
  });
}
