// Every new tab starts here, so the proxy is reached without loading the argument library.
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { packageFile } from "../base/paths.ts";
import { runFromRcBlock, runShell, type ShellOptions, takeVariable } from "./run-shell.ts";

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
  for (const name of ["NODE_OPTIONS", "NODE_EXTRA_CA_CERTS"]) {
    const value = takeVariable(`_GHOSTLINE_${name}`);
    if (value !== undefined) process.env[name] = value;
  }
  if (takeVariable("_GHOSTLINE_MALLOC")) takeVariable("MALLOC_TRIM_THRESHOLD_");
  const modes = takeVariable("_GHOSTLINE_MODES") ?? "";
  const statusFile = takeVariable("_GHOSTLINE_STATUS_FILE");
  if (statusFile) process.exit(await runFromRcBlock(args, statusFile, modes));
  const options = shellOptions(args);
  if (options) process.exit(await runShell(options, modes));
  await import(pathToFileURL(packageFile("dist/cli/program.js")).href);
}

main(process.argv.slice(2)).catch((error: Error) => {
  process.stderr.write(`ghostline: ${error.message}\n`);
  process.exit(1);
});
