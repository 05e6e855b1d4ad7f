import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { addCompleteCommand } from "./commands/complete.ts";
import { addConfigCommand } from "./commands/config.ts";
import { addDoctorCommand } from "./commands/doctor.ts";
import { addInstallCommand } from "./commands/install.ts";
import { addRemoteCommands } from "./commands/remote.ts";
import { addSpecCommand } from "./commands/spec.ts";
import { addSwitchCommands } from "./commands/switch.ts";
import { addTintCommand } from "./commands/tint.ts";
import { addTrustCommand } from "./commands/trust.ts";
import { becomeOwner } from "./start/home-owner.ts";
import type { Inheritance } from "./start/inheritance.ts";

const USAGE_ERROR = 2;

function createProgram(inheritance: Inheritance): Command {
  const program = new Command("ghostline")
    .description(manifest.description)
    .version(manifest.version)
    // start/index.ts acts on these three itself.
    .option("--shell <name|path>", "the shell to run with popups (default: $SHELL)")
    .option("--login", "run it as a login shell")
    .option("--record <file.cast>", "save the screen as asciicast v2, to show a drawing fault")
    .addHelpText("after", "\nWith no command, ghostline runs your shell with popups, and edits no file.")
    .enablePositionalOptions()
    .showHelpAfterError("Run with --help for usage.")
    .exitOverride()
    // These look at the tab that ran them, which only root may be able to do.
    .hook("preAction", (_, command) =>
      /^(?:doctor|off|on)$/.test(command.name()) ? undefined : becomeOwner(process.env),
    );

  addCompleteCommand(program);
  addSwitchCommands(program);
  addInstallCommand(program);
  addDoctorCommand(program, inheritance);
  addConfigCommand(program);
  addSpecCommand(program);
  addTrustCommand(program);
  addRemoteCommands(program);
  addTintCommand(program);
  return program;
}

export async function runCommand(inheritance: Inheritance): Promise<void> {
  // A reader such as `head` has all that it wants.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") process.exit();
    throw error;
  });

  try {
    await createProgram(inheritance).parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
    } else {
      process.stderr.write(`ghostline: ${error instanceof Error ? error.message : String(error)}\n`);
      process.exitCode = 1;
    }
  }
}
