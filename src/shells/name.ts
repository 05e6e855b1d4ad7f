import { basename } from "node:path";

/** Adding a name here makes the compiler list each facet that the new shell lacks. */
export const SHELL_NAMES = ["zsh", "bash", "fish", "nu", "elvish"] as const;

export type ShellName = (typeof SHELL_NAMES)[number];

/** Stands in where no shell is named, and for the language of `sh`. */
export const DEFAULT_SHELL: ShellName = "bash";

/** For messages: "zsh, bash, fish, nu or elvish". */
export const SHELL_LIST = `${SHELL_NAMES.slice(0, -1).join(", ")} or ${SHELL_NAMES.at(-1)}`;

/** The shell that a program's name or path stands for. Names such as `zsh-5.9` and `bash5` count. */
export function shellName(file: string): ShellName | undefined {
  const stem = /^[a-z]+(?=[-.\d]|$)/.exec(basename(file))?.[0];
  return SHELL_NAMES.find((name) => name === stem);
}
