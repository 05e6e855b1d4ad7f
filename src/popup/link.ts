import type { Environment } from "../base/paths.ts";
import type { PromptMark, ShellLine } from "../parser/marks.ts";
import type { ShellName } from "../shells/name.ts";
import type { ShellState } from "../shells/state.ts";
import type { Line } from "../suggest/types.ts";

/** What the hooks wrote down for a prompt. */
export interface PromptState {
  state: ShellState;
  /** Where ghostline's own config is to be found: the shell's environment, unless the shell is on another machine. */
  ownEnvironment: Environment;
  viMode: boolean;
  /** The command that bash has run since its last prompt, which its marks cannot name. */
  ran: string | undefined;
  /** bash's newest entry. With ignoredups, running it again adds none. */
  newestEntry?: string;
}

/** `endsInFolder`: a folder's row was inserted, so the slash before the cursor is ours, and zsh may remove it. */
export type EditedLine = Line & { endsInFolder?: boolean };

/** The way to the shell's hooks, other than keys and marks. The shell may be on another machine. */
export interface ShellLink {
  /** A round trip to the shell, in milliseconds. Every wait for the shell or its machine grows by it. */
  readonly delayMs: number;
  /** Reads the state and deletes it. Gives nothing if it cannot be read: the last one may name another history. */
  readState(prompt: PromptMark, shell: ShellName): PromptState | undefined | Promise<PromptState | undefined>;
  /** Deletes a state that nobody will read: it holds the environment, secrets and all. */
  discardState(prompt: PromptMark): void;
  /** Leaves an edit for the widget to find on the next edit key. If this fails, the popup types the edit instead. */
  writeEdit(from: ShellLine, to: EditedLine): void | Promise<void>;
  withdrawEdit(): void;
  /** fish 4 reports its line on SIGURG, which any other program ignores. */
  signal(): void;
}

/** What the edit file holds. The widget changes the line only if it is still `from`. */
export function editRequest(from: ShellLine, to: EditedLine): string {
  const before = to.before.slice(from.earlier.length);
  return `${[from.before, from.after, before, to.after, to.endsInFolder ? "folder" : ""].join("\0")}\0`;
}
