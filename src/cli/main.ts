// Every new tab starts here, so the proxy is reached without loading the argument library.
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { loadBundle } from "../base/bundle.ts";
import { packageFile } from "../base/paths.ts";
import { otherOwner } from "./start/home-owner.ts";
import { takeInheritance, takeVariable } from "./start/inheritance.ts";
import { runFromRcBlock, runShell, type ShellOptions } from "./start/run-shell.ts";

/** Nothing for a subcommand, for help or for a mistake: program.ts answers those. */
function shellOptions(args: string[]): ShellOptions | undefined {
  if (args.length === 0) return {};
  try {
    const options = {
      shell: { type: "string" },
      login: { type: "boolean" },
      record: { type: "string" },
    } as const;
    return parseArgs({ args, options }).values;
  } catch {
    return undefined;
  }
}

async function main(args: string[]): Promise<void> {
  const watchdog = takeVariable("_GHOSTLINE_WATCHDOG");
  const inheritance = takeInheritance();
  // Only bin/ghostline gives this, before an ssh, docker or kubectl command.
  const [first, ...command] = args;
  if (first === "--remote=ask" || first === "--remote=run") {
    const { takesPart, runRemote } = loadBundle<typeof import("./remote/main.ts")>("remote");
    process.exit(
      first === "--remote=ask"
        ? Number(Boolean(otherOwner(inheritance.env)) || !takesPart(command))
        : await runRemote(command, inheritance),
    );
  }
  if (watchdog !== undefined) process.exit(await runFromRcBlock(args, Number(watchdog), inheritance));
  const options = shellOptions(args);
  if (options) process.exit(await runShell(options, inheritance));
  const program: typeof import("./program.ts") = await import(
    pathToFileURL(packageFile("dist/cli/program.js")).href
  );
  await program.runCommand(inheritance);
}

main(process.argv.slice(2)).catch((error: Error) => {
  process.stderr.write(`ghostline: ${error.message}\n`);
  process.exit(1);
});
