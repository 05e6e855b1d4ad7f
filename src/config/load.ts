import { configFile, type Environment } from "./paths.ts";
import type { Config } from "./schema.ts";

export interface ConfigProblem {
  file: string;
  line?: number;
  key?: string;
  /** The cause and the likely fix. */
  message: string;
}

export interface LoadedConfig {
  config: Config;
  problems: ConfigProblem[];
  /** Every file that was looked for, present or not: a change to one of them changes the config. */
  files: string[];
}

export function describeProblem({ file, line, key, message }: ConfigProblem): string {
  return `${file}${line ? `:${line}` : ""}: ${key ? `${key}: ` : ""}${message}`;
}

export function loadConfig(env: Environment): LoadedConfig {
  const config: Config = {
    trigger: { auto_trigger: true, delay_ms: 0, auto_chars: [" ", "/", "-", "."] },
    popup: { max_visible: 10, min_width: 20, max_width: 72, borders: true, spinner: true, icons: "plain" },
    keybindings: {
      accept: ["tab"],
      accept_and_enter: ["enter"],
      dismiss: ["escape"],
      navigate_up: ["up"],
      navigate_down: ["down"],
      trigger: ["ctrl+/"],
    },
    theme: { preset: "terminal" },
    suggest: {
      max_results: 200,
      max_history_results: 3,
      generator_timeout_ms: 5000,
      network: false,
      disabled_commands: [],
      providers: {
        commands: true,
        filesystem: true,
        specs: true,
        git: true,
        history: true,
        shell: true,
        man: true,
      },
    },
    paths: { spec_dirs: [] },
  };
  return { config, problems: [], files: [configFile(env)] };
}
