import type { Mark } from "../parser/marks.ts";

/** Follows the shell from prompt to prompt for the terminal's sake. What it returns is written to the terminal. */
export interface PromptObserver {
  /** The text goes out in the mark's place. */
  mark(mark: Mark): string;
  /** The shell's other output, in a buffer that is used again. A flood comes through here, so keep it cheap. */
  output?(bytes: Buffer): void;
  /** The tab is ending, by whatever way, or is being suspended. */
  leave?(): string;
}
