// Completes a case's line with the real engine, on this machine with canned programs. The engine sees a new home
// in which the spec's project is trusted, so that neither the tester's config nor their history changes a result.
import { parentPort } from "node:worker_threads";
import { defaultConfig } from "../../../config/defaults.ts";
import { localMachine } from "../../../machine/local.ts";
import type { Machine } from "../../../machine/machine.ts";
import { writeTrusted } from "../../../machine/trust.ts";
import { assumedState } from "../../../shells/assumed-state.ts";
import { DEFAULT_SHELL } from "../../../shells/name.ts";
import { Engine } from "../../../suggest/engine.ts";
import type { Suggestions } from "../../../suggest/types.ts";
import type { Case } from "./cases.ts";

export interface Request extends Case {
  specDirectory: string;
  /** The folder to trust. */
  root: string;
  /** An empty folder for ghostline's own files. */
  scratch: string;
}

export interface Reply {
  result: Suggestions;
  /** The canned outputs that no command asked for. */
  unused: string[];
}

const XDG_HOMES = ["XDG_CONFIG_HOME", "XDG_STATE_HOME"];

function cannedMachine(output: Case["output"], unused: Set<string>): Machine {
  const local = localMachine();
  const longestFirst = Object.entries(output).sort(([a], [b]) => b.length - a.length);
  return {
    ...local,
    async run(command, signal) {
      const [words, canned] =
        longestFirst.find(([start]) => `${command.argv.join(" ")} `.startsWith(`${start} `)) ?? [];
      unused.delete(words as string);
      // A real program needs the tester's own config, such as their login.
      const homes = Object.fromEntries(XDG_HOMES.map((name) => [name, process.env[name] as string]));
      return canned ?? local.run({ ...command, env: { ...command.env, ...homes } }, signal);
    },
  };
}

function complete({ line, cwd, output, specDirectory, root, scratch }: Request): void {
  const env = {
    ...(process.env as Record<string, string>),
    ...Object.fromEntries(XDG_HOMES.map((name) => [name, scratch])),
  };
  writeTrusted(env, [root]);
  const settings = defaultConfig();
  settings.paths.spec_dirs = [specDirectory];
  settings.suggest.max_results = Number.MAX_SAFE_INTEGER;
  Object.assign(settings.suggest.providers, { history: false, shell: false, man: false, help: false });

  const unused = new Set(Object.keys(output));
  const engine = new Engine(
    {
      answer: (_id, result) =>
        result.loading || parentPort?.postMessage({ result, unused: [...unused] } satisfies Reply),
      log(error) {
        throw error;
      },
      enterSpec() {},
      trackProcessGroup: () => () => {},
    },
    cannedMachine(output, unused),
  );
  engine.update(assumedState(DEFAULT_SHELL, DEFAULT_SHELL, cwd, env), settings);
  engine.suggest({ id: 0, line: { before: line, after: "" }, explain: true });
}

parentPort?.on("message", complete);
