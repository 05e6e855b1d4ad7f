import { type Command, InvalidArgumentError, Option } from "commander";
import type * as Actions from "../spec/actions.ts";

const actions = (): Promise<typeof Actions> => import("../spec/actions.ts");

/** A name that can be a file's too. */
function commandName(name: string): string {
  if (/^[\p{L}\p{N}_@][\p{L}\p{N}_.+@:-]*$/u.test(name)) return name;
  throw new InvalidArgumentError("Give the command's name alone, such as deploy.");
}

function programName(program: string): string {
  commandName(program.slice(program.lastIndexOf("/") + 1));
  return program;
}

function depth(text: string): number {
  if (/^\d$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 9.");
}

const PROJECT_HELP = "write it to .ghostline/specs/ in the current directory";

export function addSpecCommand(program: Command): void {
  const spec = program
    .command("spec")
    .summary("write, check, test and list completion specs")
    .description(
      "A spec tells ghostline a command's subcommands, options and arguments. Your own go in ghostline/specs/ " +
        "under the config home, in paths.spec_dirs, or in .ghostline/specs/ of a trusted project. " +
        "A saved file is live at the next keystroke.",
    );
  spec
    .command("new")
    .summary("start a spec from a working example")
    .description(
      "Write a small working spec, with a JSON Schema and types for your editor, and print its path. A first test is written beside it.",
    )
    .argument("<name>", "the command that it completes", commandName)
    .addOption(
      new Option("--format <format>", "the file's language").choices(["json", "ts", "js"]).default("json"),
    )
    .option("--extend", "add to the learnt or built-in spec of this name, and do not replace it")
    .option("--project", PROJECT_HELP)
    .addHelpText(
      "after",
      '\nExamples:\n  $EDITOR "$(ghostline spec new deploy)"\n  ghostline spec new git --extend --format ts',
    )
    .action(async (name, options) => (await actions()).create(name, options));
  spec
    .command("check")
    .summary("find mistakes in specs")
    .description(
      "List each problem with its file, line, field and fix, and exit 1 unless all are warnings. " +
        "A spec's functions are called once each; the programs that they ask for are not run.",
    )
    .argument("[path...]", "files or directories (default: every custom spec that applies here)")
    .action(async (paths) => (await actions()).check(paths));
  spec
    .command("test")
    .summary("run the cases beside a spec")
    .description(
      "Complete each line in NAME.test.json, show how the rows differ from those that it expects, and exit 1 if any do. " +
        "Like any test, this runs the specs' code and programs, even in a project that is not trusted.",
    )
    .argument(
      "[path...]",
      "test files, specs or directories (default: this project's tests, or else your own)",
    )
    .action(async (paths) => (await import("../spec/test/index.ts")).test(paths));
  spec
    .command("list")
    .summary("show where each spec comes from")
    .description("List every spec that applies here with its source, your own first.")
    .argument("[name...]", "only these commands")
    .option("--json", "print JSON")
    .action(async (names, options) => (await actions()).list(names, options));
  spec
    .command("learn")
    .summary("make a spec from a program's --help")
    .description(
      "Run the program with --help, and each of its subcommands too, then write a JSON spec and print its path. " +
        "A program that does not know --help may do its real work instead: use --depth 0 if in doubt.",
    )
    .argument("<command>", "a program's name or path", programName)
    .option("--depth <levels>", "how many levels of subcommands to run (default: 3, or as last time)", depth)
    .option("--update", "add what the program has gained to its spec, and keep your edits")
    .option("--stdout", "print the spec, and write no file")
    .option("--project", PROJECT_HELP)
    .addHelpText(
      "after",
      "\nExamples:\n  ghostline spec learn rg\n  ghostline spec learn ./manage.py --project\n  ghostline spec learn ./manage.py --update",
    )
    .action(async (command, options) => (await import("../spec/learn/index.ts")).learn(command, options));
}
