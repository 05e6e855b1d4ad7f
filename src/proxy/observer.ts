import type { Mark } from "../parser/marks.ts";

/** Follows the shell from prompt to prompt for the terminal's sake. What it returns is written to the terminal. */
export interface PromptObserver {
  /** The text goes out in the mark's place. */
  mark(mark: Mark): string;
  /** The shell's other output, in a buffer that is used again. A flood comes in batches, a moment late. */
  output?(bytes: Buffer): void;
  /** What the shell is about to be sent. */
  input?(bytes: Buffer): void;
  /** It may write while a command runs, so it has to see each chunk before the terminal does. */
  readonly writesByItself?: boolean;
  /** The tab is ending, by whatever way, or is being suspended. */
  leave?(): string;
}
