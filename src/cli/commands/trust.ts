import type { Command } from "commander";

export function addTrustCommand(program: Command): void {
  program
    .command("trust")
    .summary("let a project's own code and specs take part in completion")
    .description(
      "Under a trusted directory, typing may run the project's code, such as ./gradlew, rake or php artisan, " +
        "and its .ghostline/specs/ are loaded. Trust only projects whose code you would run anyway.",
    )
    .argument("[dir]", "the directory, with everything under it", ".")
    .option("--remove", "take the trust back")
    .option("--host <name>", "a directory on this host or container; give its real, absolute path")
    .action(async (directory, options) => (await import("../trust/run.ts")).trust(directory, options));
}
