import { type Command, Option } from "commander";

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
    .addOption(new Option("--list", "show the trusted directories").conflicts("remove"))
    .option("--host <name>", "a directory on this host or container; give its real, absolute path")
    .action(async (directory, options, command: Command) => {
      if (options.list && command.args.length > 0) throw new Error("--list takes no directory");
      const { listTrusted, trust } = await import("../trust/run.ts");
      if (options.list) listTrusted(options.host);
      else trust(directory, options);
    });
}
