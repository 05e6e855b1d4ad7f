import { type Command, InvalidArgumentError, Option } from "commander";
import { INSTALLERS } from "../../shells/installers.ts";
import { SHELL_NAMES, type ShellName, shellName } from "../../shells/name.ts";
import type { InstallOptions } from "../install/run.ts";

function collectShell(value: string, earlier: ShellName[] = []): ShellName[] {
  const shell = shellName(value);
  if (!shell) throw new InvalidArgumentError(`Use one of ${SHELL_NAMES.join(", ")}.`);
  return [...new Set([...earlier, shell])];
}

function addCommand(program: Command, name: "install" | "uninstall", byDefault: string): Command {
  const shell = new Option("--shell <name>", `only this shell; may be repeated (default: ${byDefault})`);
  return program
    .command(name)
    .addOption(shell.choices(SHELL_NAMES).argParser(collectShell))
    .option("--dry-run", "say what would change, and change nothing")
    .option("-y, --yes", "do not ask first; nothing is asked when there is no terminal")
    .action(async (options: InstallOptions) => {
      const commands = await import("../install/run.ts");
      await commands[name](options, process.env);
    });
}

export function addInstallCommand(program: Command): void {
  addCommand(program, "install", "each one that is installed")
    .summary("start ghostline in every new tab")
    .description(
      "Put a three-line block at the top of each shell's first start-up file, after backing it up, and write " +
        "the default config if there is none. Running it again is safe, and points the block at this copy of " +
        "ghostline and Node.",
    )
    .addHelpText(
      "after",
      `
Files:
${SHELL_NAMES.map((name) => `  ${name.padEnd(8)}${INSTALLERS[name].rcFilesHelp}`).join("\n")}

For one shell without popups, start it with GHOSTLINE_DISABLE=1.`,
    );
  addCommand(program, "uninstall", "all")
    .summary("stop starting ghostline in new tabs")
    .description(
      "Take the block out of each start-up file, leaving every other byte. Settings, custom specs and what " +
        "ghostline has learnt stay, unless you give --purge.",
    )
    .addOption(new Option("--purge", "also delete all that ghostline has stored").conflicts("shell"));
}
