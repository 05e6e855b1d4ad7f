import { resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { Command } from "commander";
import { isDirectory } from "../../base/directory.ts";
import { loadConfig } from "../../config/load.ts";
import { describeProblem } from "../../config/problem.ts";
import type { Settings } from "../../config/settings.ts";
import { assumedState } from "../../shells/assumed-state.ts";
import { DEFAULT_SHELL, SHELL_LIST, shellName } from "../../shells/name.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Line, Suggestions } from "../../suggest/types.ts";
import { createSuggestClient } from "../../suggest/worker/client.ts";
import { printable } from "../output.ts";
import { asJson, asText, describeExplanation } from "./print.ts";

interface Options {
  json?: boolean;
  limit?: number;
  shell?: string;
  cwd?: string;
  cursor?: number;
  explain?: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** A worker that is stuck on a dead mount must not keep back the answer. */
const CLOSE_WAIT_MS = 2000;

function directoryOf({ cwd = "." }: Options, command: Command): string {
  if (isDirectory(cwd)) return resolve(cwd);
  return command.error(
    `error: ${cwd === "." ? "the current directory is gone" : `--cwd: no such directory: ${printable(cwd)}`}`,
  );
}

function stateOf(options: Options, command: Command): ShellState {
  const env = { ...process.env } as Record<string, string>;
  const executable = options.shell ?? (env.SHELL && shellName(env.SHELL) ? env.SHELL : DEFAULT_SHELL);
  const shell = shellName(executable);
  if (!shell) command.error(`error: --shell: give ${SHELL_LIST}, not ${printable(executable)}`);
  const file = executable.includes("/") ? resolve(executable) : executable;
  return assumedState(shell, file, directoryOf(options, command), env);
}

async function ask(
  line: Line,
  state: ShellState,
  settings: Settings,
  explain?: boolean,
): Promise<Suggestions> {
  const client = createSuggestClient((message) => process.stderr.write(`ghostline: ${printable(message)}\n`));
  const close = (): Promise<void> =>
    Promise.race([client.close(), delay(CLOSE_WAIT_MS, undefined, { ref: false })]);
  // Generators have process groups of their own, which a signal to ours does not reach.
  for (const signal of SIGNALS)
    process.once(signal, () => close().then(() => process.kill(process.pid, signal)));
  client.update(state, settings);
  const result = await new Promise<Suggestions>((finish) => {
    client.suggest(line, (latest) => latest.loading || finish(latest), { explain });
  });
  await close();
  return result;
}

export async function complete(text: string, options: Options, command: Command): Promise<void> {
  const characters = [...text];
  const { cursor = characters.length } = options;
  if (cursor > characters.length)
    command.error(`error: --cursor: the line has only ${characters.length} characters`);
  const line = { before: characters.slice(0, cursor).join(""), after: characters.slice(cursor).join("") };
  const state = stateOf(options, command);
  const { config, problems } = loadConfig(state.env);
  for (const problem of problems) process.stderr.write(`ghostline: ${describeProblem(problem)}\n`);
  const limit = options.limit === 0 ? Number.MAX_SAFE_INTEGER : (options.limit ?? config.suggest.max_results);
  const settings = { paths: config.paths, suggest: { ...config.suggest, max_results: limit } };

  const result = await ask(line, state, settings, options.explain);
  if (options.json) {
    process.stdout.write(asJson(result, line));
    return;
  }
  if (result.notice) process.stderr.write(`ghostline: ${printable(result.notice)}\n`);
  process.stdout.write((options.explain ? describeExplanation(result.explanation) : "") + asText(result));
}
