import type { Mark, ShellLine } from "../parser/marks.ts";

/** A key went to the shell: one that types or deletes, or one that may do anything. */
export type KeyEffect = "typing" | "other";

/**
 * How a reported line and the screen differ. `draw`: the line is yet to be drawn. `maybe-draw`: the same, unless it has
 * been, which the screen cannot tell. `report`: a key may have changed the line, and its report is yet to come.
 */
export type Awaiting = "draw" | "maybe-draw" | "report";

/** How one shell's line is known: from its hooks' reports, from the screen that `LineTracker` models, or both. */
export interface LineReader {
  /** Undefined when it is not known. */
  readonly line: ShellLine | undefined;
  /** The line becomes unknown in vi's command mode. */
  readonly seesViMode: boolean;
  readonly awaited?: Awaiting;
  /** The shell is partway through drawing, and may have saved the cursor, so nothing of ours may be written. */
  readonly midDraw?: boolean;
  /** The row of the screen on which the prompt starts, if that is not the first. */
  readonly firstRow?: number;
  /** The finished lines of the command, for a shell that does not report them. */
  readonly earlier?: string;
  /** All output, a running command's too, before the screen has it. */
  output(bytes: Buffer): void;
  /** At a `prompt` the screen is blank. At an `input` it still has the start of the previous line. */
  mark(mark: Mark): void;
  /** Whether the shell sends the mark just taken in only while keys go into its line. */
  provesEditing(mark: Mark): boolean;
  keySent(effect: KeyEffect): void;
  /** What the terminal must be sent before the edit key. It is taken as sent. */
  leaveSharedRow?(): string;
}
