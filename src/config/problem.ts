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

/** One line, safe to print: what it quotes from the file may hold control characters. */
export function describeProblem({ file, line, key, message }: ConfigProblem): string {
  const text = `${file}${line ? `:${line}` : ""}: ${key ? `${key}: ` : ""}${message}`;
  return text.replace(/[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, "?");
}
