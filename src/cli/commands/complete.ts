import { type Command, InvalidArgumentError } from "commander";
import { SHELL_LIST } from "../../shells/name.ts";

function count(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number, 0 or more.");
}

export function addCompleteCommand(program: Command): void {
  program
    .command("complete")
    .summary("print what the popup would offer for a line")
    .description("Print what the popup would offer for a line once its slow sources have ended, best first.")
    .argument("<line>", "the command line, as one argument after --")
    .option("--json", "print JSON, with the line that accepting each suggestion would give")
    .option("--limit <n>", "the most suggestions; 0 is all (default: suggest.max_results)", count)
    .option(
      "--shell <name>",
      `${SHELL_LIST}, by name or path: whose quoting, history and completions to use (default: $SHELL)`,
    )
    .option("--cwd <dir>", "the directory to complete in (default: the current one)")
    .option("--cursor <n>", "how many characters lie before the cursor (default: all)", count)
    .option(
      "--explain",
      "also show the spec and node reached, what ran, and why each row stands where it does",
    )
    .addHelpText(
      "after",
      "\nExamples:\n  ghostline complete -- 'git ch'\n  ghostline complete --explain -- 'git switch '",
    )
    .action(async (line, options, command) =>
      (await import("../complete/run.ts")).complete(line, options, command),
    );
}
