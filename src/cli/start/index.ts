// The way into dist/start.cjs, which holds the relay. A new tab gets there without loading the argument library.

import { parseArgs } from "node:util";
import { attempt } from "../../base/attempt.ts";
import { loadBundle } from "../../base/bundle.ts";
import { otherOwner } from "./home-owner.ts";
import { type Inheritance, takeInheritance, takeVariable } from "./inheritance.ts";
import { runFromRcBlock, runShell, type ShellOptions } from "./run-shell.ts";

/** Nothing for a subcommand, for help or for a mistake: program.ts answers those. */
function shellOptions(args: string[]): ShellOptions | undefined {
  if (args.length === 0) return {};
  const options = {
    shell: { type: "string" },
    login: { type: "boolean" },
    record: { type: "string" },
  } as const;
  return attempt(() => parseArgs({ args, options }).values);
}

/** Ends the process after running a shell. It returns only if the arguments name a command. */
export async function start(args: string[]): Promise<Inheritance> {
  const watchdog = takeVariable("_GHOSTLINE_WATCHDOG");
  const inheritance = takeInheritance();
  // Only bin/ghostline gives this, before an ssh, docker or kubectl command.
  const [first, ...command] = args;
  if (first === "--remote=ask" || first === "--remote=run") {
    const { takesPart, runRemote } = loadBundle<typeof import("../remote/main.ts")>("remote");
    process.exit(
      first === "--remote=ask"
        ? Number(Boolean(otherOwner(inheritance.env)) || !takesPart(command))
        : await runRemote(command, inheritance),
    );
  }
  if (watchdog !== undefined) process.exit(await runFromRcBlock(args, Number(watchdog), inheritance));
  const options = shellOptions(args);
  if (options) process.exit(await runShell(options, inheritance));
  return inheritance;
}
