import type { Environment } from "../../base/paths.ts";
import { localMachine } from "../../machine/local.ts";
import { PLAIN_HELP } from "../../specs/learn/ask.ts";

// Cloud CLIs written in Python take a few seconds to print their help.
const TIMEOUT_MS = 10_000;
// Each is several times the longest help known.
const MAX_OUTPUT_LENGTH = 2_000_000;
const MAX_OUTPUT_LINES = 100_000;

/** What a program prints for `--help`, on either stream and with any exit status. It gets no terminal or input. */
export async function runHelp(
  program: string,
  args: string[],
  env: Environment,
  stop: AbortSignal,
): Promise<string> {
  const argv = [program, ...args, "--help"];
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const failure = (reason: string): Error => new Error(`${argv.join(" ")} ${reason}`);
  const command = { argv, cwd: process.cwd(), env: { ...(env as Record<string, string>), ...PLAIN_HELP } };
  const { stdout, stderr } = await localMachine()
    .run(command, AbortSignal.any([timeout, stop]))
    .catch(({ code }: NodeJS.ErrnoException) => {
      if (timeout.aborted) throw failure(`did not end in ${TIMEOUT_MS / 1000} s`);
      throw failure(
        code === "ENOENT"
          ? "could not run: no such program. Aliases and functions do not count"
          : `could not run (${code})`,
      );
    });
  const text = `${stdout}\n${stderr}`;
  if (text.length > MAX_OUTPUT_LENGTH || text.split("\n", MAX_OUTPUT_LINES).length === MAX_OUTPUT_LINES)
    throw failure("printed far more than any help text");
  return text;
}
