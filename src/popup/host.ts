import type { LiveConfig } from "../config/live.ts";
import type { Mark } from "../parser/marks.ts";
import type { Size } from "../parser/size.ts";

/** The shell's output, with our marks parsed. */
export type Piece = Buffer | Mark;

export type Forward = (before?: string, after?: string) => void;

/** What the relay offers the popup. */
export interface Host {
  readonly sessionDirectory: string;
  readonly shellExecutable: string;
  readonly ptyDescriptor: number;
  readonly config: LiveConfig;
  size(): Size;
  toTerminal(text: string): void;
  toShell(bytes: Buffer): void;
  log(problem: unknown): void;
}

/** What the relay asks of the popup. Any of it may throw; the relay then calls `abandon`. */
export interface Popup {
  /** Looks at the shell's output. It calls `forward` once, as early as it can, with what to write around it. */
  output(pieces: Piece[], forward: Forward): void;
  /** Takes over the chunk, and passes what is not ours to `toShell`. */
  input(chunk: Buffer): void;
  /** Resolves when the shell may learn of the new size. */
  resize(): Promise<void>;
  /** Erases the popup, passes on any keys held, and ends the engine. */
  abandon(): Promise<void>;
}
