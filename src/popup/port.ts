import type { LiveConfig } from "../config/live.ts";
import type { RemoteHost } from "../machine/remote.ts";
import type { Mark } from "../parser/marks.ts";
import type { Size } from "../parser/size.ts";
import type { SuggestClient } from "../suggest/worker/client.ts";
import type { Clock } from "./clock.ts";
import type { ShellLink } from "./link.ts";

/** The shell's output, with our marks parsed. */
export type Piece = Buffer | Mark;

/** `replaced` gives what the terminal gets in place of some pieces. */
export type Forward = (before?: string, after?: string, replaced?: ReadonlyMap<Buffer, Buffer>) => void;

/** What a terminal can be asked: its background colour, which terminal it is, and where the cursor is. */
export type Query = "background" | "identity" | "cursor";

/** Goes to the terminal in the same write as a query. Together the two must leave the screen as it was. */
export interface Around {
  before: string;
  after: string;
}

/** A shell on another machine, reached through the program that the proxy runs. */
export interface RemoteShell {
  /** The machine's name, as the person typed it. */
  readonly name: string;
  readonly token: string;
  readonly link: ShellLink;
  readonly host: RemoteHost;
  /** Resolves once the host has said what it is, and a prompt with our hooks is to be expected. */
  readonly ready: Promise<void>;
}

/** What the relay offers the popup. */
export interface RelayPort {
  readonly remote?: RemoteShell;
  /** Empty for a remote shell. */
  readonly sessionDirectory: string;
  readonly shellExecutable: string;
  readonly ptyDescriptor: number;
  readonly config: LiveConfig;
  readonly background: {
    readonly shade: "dark" | "light";
    readonly isKnown: boolean;
    check(): void;
    onChange(listener: () => void): void;
  };
  size(): Size;
  /** `onAnswer` may run late, or never. Returns false if the terminal is not one that answers. */
  askTerminal(query: Query, onAnswer: (answer: string) => void, around?: Around): boolean;
  toTerminal(text: string): void;
  toShell(bytes: Buffer): void;
  log(problem: unknown): void;
}

/** What the popup works with, which differs for a shell on another machine, and in tests. */
export interface PopupParts {
  readonly link: ShellLink;
  readonly client: SuggestClient;
  readonly clock: Clock;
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
