/** Red, green and blue, each from 0 to 1. */
export type Rgb = readonly [number, number, number];

/** What the proxy knows of the terminal's own background colour. */
export interface TerminalBackground {
  /** Unknown until the terminal has answered. */
  readonly color: Rgb | undefined;
  readonly shade: "dark" | "light";
  /** Set while a colour of ours covers it, since the terminal would then answer with that one. */
  covered: boolean;
  onChange(listener: () => void): void;
  /** Asks the terminal, unless it was asked lately. Call it only between the shell's sequences. */
  check(options?: { now?: boolean }): void;
}
