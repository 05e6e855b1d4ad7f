// Runs the person's ssh, docker or kubectl.
import { spawn, spawnSync } from "node:child_process";
import { constants } from "node:os";

/** Enough for a cluster's list of pods. */
const MAX_OUTPUT_BYTES = 32 << 20;
/** The terminal sends these to the child as well, and it decides what they mean. */
const FROM_KEYS = ["SIGINT", "SIGQUIT"] as const;
const PASSED_ON = ["SIGTERM", "SIGHUP"] as const;
const NOT_FOUND = 127;

/** Undefined if it fails. */
export function outputOf([program = "", ...args]: string[]): string | undefined {
  const { status, stdout } = spawnSync(program, args, {
    stdio: ["ignore", "pipe", "ignore"],
    encoding: "utf8",
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  return status === 0 ? stdout : undefined;
}

/** Gives it the person's terminal, and resolves with its status as a shell would report it. */
export function runAttached([program = "", ...args]: string[]): Promise<number> {
  const child = spawn(program, args, { stdio: "inherit" });
  const ignore = (): void => {};
  const passOn = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of FROM_KEYS) process.on(signal, ignore);
  for (const signal of PASSED_ON) process.on(signal, passOn);
  return new Promise<number>((resolve) => {
    child.on("exit", (code, signal) => resolve(signal ? 128 + constants.signals[signal] : (code ?? 1)));
    child.on("error", (error: NodeJS.ErrnoException) => {
      process.stderr.write(`ghostline: cannot run ${program}: ${error.code}\n`);
      resolve(NOT_FOUND);
    });
  }).finally(() => {
    for (const signal of FROM_KEYS) process.off(signal, ignore);
    for (const signal of PASSED_ON) process.off(signal, passOn);
  });
}
