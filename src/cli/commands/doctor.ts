import type { Command } from "commander";
import type { Inheritance } from "../start/inheritance.ts";

export function addDoctorCommand(program: Command, inheritance: Inheritance): void {
  program
    .command("doctor")
    .summary("say why there is no popup, and the fix")
    .description(
      "Check Node, the terminal, the config, custom specs, rc blocks, key clashes and the log. Then start each " +
        "shell with your rc files on a hidden terminal, type into it without pressing Enter, and look for the " +
        "popup. Exit 1 if a check fails.",
    )
    .option("--json", "print a report to attach to a bug; it holds no history, screen or log text")
    .action(async (options) => (await import("../doctor/run.ts")).runDoctor(options, inheritance));
}
