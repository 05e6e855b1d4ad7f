import type { Environment } from "../../../base/paths.ts";
import { localMachine } from "../../../machine/local.ts";
import type { Output } from "../../../machine/machine.ts";
import { type Describe, PLAIN_HELP } from "../../../specs/learn/ask.ts";

// Cloud CLIs written in Python take a few seconds to print their help.
const TIMEOUT_MS = 10_000;
// Each is several times the longest help known.
const MAX_OUTPUT_LENGTH = 2_000_000;
const MAX_OUTPUT_LINES = 100_000;

async function run(argv: string[], env: Environment, stop: AbortSignal, cwd?: string): Promise<Output> {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const failure = (reason: string): Error => new Error(`${argv.join(" ")} ${reason}`);
  const command = { argv, cwd, env: { ...(env as Record<string, string>), ...PLAIN_HELP } };
  const output = await localMachine()
    .run(command, AbortSignal.any([timeout, stop]))
    .catch(({ code }: NodeJS.ErrnoException) => {
      if (timeout.aborted) throw failure(`did not end in ${TIMEOUT_MS / 1000} s`);
      throw failure(`could not run (${code})`);
    });
  const text = `${output.stdout}\n${output.stderr}`;
  if (text.length > MAX_OUTPUT_LENGTH || text.split("\n", MAX_OUTPUT_LINES).length === MAX_OUTPUT_LINES)
    throw failure("printed far more than any help text");
  return output;
}

/** Runs the program with no terminal or input, once for the same arguments. Without `cwd`, the folder is empty. */
export function programRunner(program: string, env: Environment, cwd?: string): Describe {
  // The programs have no terminal, so Ctrl-C does not reach them by itself.
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      stop.abort();
      process.kill(process.pid, signal);
    });
  }
  const outputs = new Map<string, Promise<Output>>();
  return (args) => {
    const key = args.join("\0");
    if (!outputs.has(key)) outputs.set(key, run([program, ...args], env, stop.signal, cwd));
    return outputs.get(key) as Promise<Output>;
  };
}
