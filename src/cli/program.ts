import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };

const USAGE_ERROR = 2;

const program = new Command("ghostline")
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError("Run with --help for usage.")
  .exitOverride();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  } else {
    process.stderr.write(`ghostline: ${error instanceof Error ? error.message : String(error)}\n`);
    process.exitCode = 1;
  }
}
