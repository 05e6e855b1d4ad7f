import type { Environment } from "../base/paths.ts";

/** A start of a shell, on this machine or another. */
interface Start {
  file: string;
  login: boolean;
  /** What the shell would have inherited without us. */
  env: Environment;
  /** The folder on that machine that holds the launcher's `scripts`. */
  scripts: string;
  platform: string;
}

/** The options with which a shell is known to start the same way a second time. */
export interface SafeOptions {
  /** Matches a whole argument, or an option and its value with a space between them. */
  flags: RegExp;
  /** Options that are followed by a file to read. */
  withFile?: RegExp;
  /** Options that are followed by code, which runs after the rc files. */
  withCode?: RegExp;
}

/** How a shell is started with our hooks and no edit to any file. */
export interface Launcher {
  /** The files that this start reads, relative to the package's `shell` folder. */
  scripts: string[];
  /** After a resize it draws every row of its prompt again, so a terminal may erase them. */
  redrawsWholePrompt: boolean;
  /** It goes to its rows by number. `AbsoluteRows` says what that takes. */
  drawsAtAbsoluteRows?: boolean;
  /** `variables` go on top of the environment; an undefined one is removed from it. */
  start(start: Start): { args: string[]; variables: Environment };
  safeOptions: SafeOptions;
  /** For a shell whose rc block cannot load the hooks by itself: its arguments, with those that do. */
  addHooks?(args: string[], scripts: string): string[];
}

export const loginFlag = (login: boolean): string[] => (login ? ["-l"] : []);
