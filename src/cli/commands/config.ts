import type { Command } from "commander";
import { configFile } from "../../base/paths.ts";
import { loadConfig } from "../../config/load.ts";
import { describeProblem, type LoadedConfig } from "../../config/problem.ts";

const listProblems = ({ problems }: LoadedConfig): string =>
  problems.map((problem) => `${describeProblem(problem)}\n`).join("");

async function show(): Promise<void> {
  const { printConfig } = await import("../../config/print.ts");
  const loaded = loadConfig(process.env);
  process.stdout.write(printConfig(loaded.config));
  process.stderr.write(listProblems(loaded));
}

function check(): void {
  const loaded = loadConfig(process.env);
  if (loaded.problems.length > 0) process.exitCode = 1;
  process.stdout.write(listProblems(loaded) || `No problems in ${configFile(process.env)}\n`);
}

async function edit(): Promise<void> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw new Error(`config edit needs a terminal. The file to edit by hand is ${configFile(process.env)}`);
  }
  const { runEditor } = await import("../editor/run.tsx");
  await runEditor(process.env);
}

export function addConfigCommand(program: Command): void {
  const config = program
    .command("config")
    .summary("show, check or edit the settings")
    .description("Print the settings in force, as TOML that reads back. Mistakes go to standard error.")
    .action(show);
  config
    .command("path")
    .description("print where the config file is, whether or not it exists")
    .action(() => {
      process.stdout.write(`${configFile(process.env)}\n`);
    });
  config
    .command("check")
    .description("list each mistake with its file, line, key and fix; exit 1 if there is one")
    .action(check);
  config
    .command("edit")
    .description("change settings with a live preview of the popup, keeping the file's comments")
    .action(edit);
}
