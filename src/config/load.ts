import { loadBundle } from "../base/bundle.ts";
import { configFile, type Environment, homeDirectory } from "../base/paths.ts";
import { defaultConfig } from "./defaults.ts";
import { readConfigFile } from "./file.ts";
import type { LoadedConfig } from "./problem.ts";

/** A blank line, a comment, or one of the default file's headers. */
const IDLE_LINE =
  /^\s*(#|$|\[(trigger|popup|keybindings|theme|suggest|suggest\.providers|paths|remote|tint)\]\s*$)/;

export function setsNothing(text: string): boolean {
  return text.split(/[\r\n]/).every((line) => IDLE_LINE.test(line));
}

/** The TOML parser and the validator are a bundle of their own, which a tab with nothing configured never reads. */
const loadReader = (): typeof import("./read.ts") => loadBundle("config-reader");

/** Never throws: whatever cannot be used is a problem in the result, and its default holds. */
export function loadConfig(env: Environment): LoadedConfig {
  const file = configFile(env);
  const defaults = (...messages: string[]): LoadedConfig => ({
    config: defaultConfig(),
    problems: messages.map((message) => ({ file, message })),
    files: [file],
  });
  const contents = readConfigFile(file);
  if (contents.kind === "unusable") return defaults(contents.reason);
  if (contents.kind === "absent" || setsNothing(contents.text)) return defaults();
  try {
    const { config, problems, files } = loadReader().readConfig(file, contents.text, homeDirectory(env));
    return { config, problems, files };
  } catch (error) {
    return defaults(`could not be read (${String(error).split("\n")[0]}); reinstall ghostline.`);
  }
}
