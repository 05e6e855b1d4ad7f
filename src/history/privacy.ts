// A tab remembers its own lines, as the shell may write them late. It must not outlast the shell's memory of them.
import type { ShellState } from "../shells/state.ts";

/** Whether the command takes lines out of the shell's history. */
export const editsHistory = (words: string[]): boolean =>
  /^(builtin )?(history (.* )?(-[a-z]*[cd]\d*|-*delete|-*clear(-session)?)|fc (.* )?-[a-z]*[pP])( |$)/s.test(
    words.join(" "),
  );

/** Whether the person's own rule decides which lines are kept. Then only the file tells. */
export const filtersHistory = ({ functions, variables }: ShellState): boolean =>
  functions.some((name) => name === "zshaddhistory" || name === "fish_should_add_to_history") ||
  variables.some((name) => name === "zshaddhistory_functions" || name === "HISTORY_IGNORE");
