import { spawnSync } from "node:child_process";

/** The system's own programs come first: GNU's stty, on macOS, cannot read what the other one saved. */
export const SYSTEM_PATH = "/bin:/usr/bin";
const UTF_8 = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";

/** Runs a program that every system has, on this terminal. Returns what it printed, or nothing if it failed. */
export function runSystemProgram(program: string, args: string[]): string | undefined {
  const { status, stdout } = spawnSync(program, args, {
    stdio: ["inherit", "pipe", "ignore"],
    // In any other locale, ps mangles what is not ASCII.
    env: { PATH: `${SYSTEM_PATH}:${process.env.PATH}`, LC_CTYPE: program === "ps" ? UTF_8 : undefined },
    encoding: "utf8",
    timeout: 2000,
    killSignal: "SIGKILL",
  });
  return status === 0 ? stdout : undefined;
}
