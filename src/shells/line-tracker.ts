import type { Mark, PromptMark, ShellLine } from "../parser/marks.ts";
import { columnAfter } from "../parser/row-bound.ts";
import { Screen } from "../parser/screen.ts";
import { SequenceTracker } from "../parser/sequence-tracker.ts";
import { displayWidth } from "../parser/width.ts";
import { BashReader } from "./bash/line-reader.ts";
import { ElvishReader } from "./elvish/line-reader.ts";
import { FishReader } from "./fish/line-reader.ts";
import type { Awaiting, KeyEffect, LineReader } from "./line-reader.ts";
import { type ShellName, shellName } from "./name.ts";
import { NuReader } from "./nu/line-reader.ts";
import { ZshReader } from "./zsh/line-reader.ts";

const READERS: Record<ShellName, new (screen: Screen) => LineReader> = {
  zsh: ZshReader,
  bash: BashReader,
  fish: FishReader,
  nu: NuReader,
  elvish: ElvishReader,
};

/** Where the popup may go, relative to the cursor. */
export interface Placement {
  columns: number;
  cursorColumn: number;
  /** From the cursor's row down to the first free one. */
  offset: number;
  /** Rows that can be had without scrolling the prompt away. */
  rows: number;
}

/** More than any redraw. Past it a background job or a huge paste is flooding, and modelling would slow it. */
const MAX_BYTES_PER_KEY = 128 * 1024;

/** Knows the command line and where it lies on screen, or knows that it does not. */
export class LineTracker {
  phase: "running" | "prompting" | "editing" = "running";
  prompt: PromptMark | undefined;
  /** How many rows the line would have grown by, had the last resize rewrapped it. */
  rowsAddedByRewrap = 0;

  private readonly screen: Screen;
  private reader: LineReader | undefined;
  private sequences = new SequenceTracker();
  private promptRows = 0;
  private bytesSinceKey = 0;

  constructor(columns: number, rows: number) {
    this.screen = new Screen(columns, rows);
  }

  private get flooded(): boolean {
    return this.bytesSinceKey > MAX_BYTES_PER_KEY;
  }

  get awaited(): Awaiting | undefined {
    return this.reader?.awaited;
  }

  /** Whether the line becomes unknown in vi's command mode. If not, it looks there as it does in insert mode. */
  get seesViMode(): boolean {
    return this.reader?.seesViMode ?? false;
  }

  get columns(): number {
    return this.screen.columns;
  }

  /** Counted from the prompt's first row. */
  get cursorRow(): number {
    return this.screen.cursorRow - (this.reader?.firstRow ?? 0);
  }

  /** Blank cells up to a right prompt or the edge. */
  get freeCellsAfterCursor(): number {
    return this.screen.freeCellsAfterCursor;
  }

  /** The line being edited, if it is known. */
  get line(): ShellLine | undefined {
    if (this.phase !== "editing" || this.flooded || this.screen.alternate) return undefined;
    return this.reader?.line;
  }

  /** Past the last column a wrap is pending, which saving and restoring the cursor would lose. */
  get canWrite(): boolean {
    const { alternate, cursorColumn, columns } = this.screen;
    const settled = this.sequences.betweenSequences && !this.reader?.midDraw && cursorColumn < columns;
    return this.phase === "editing" && !this.flooded && !alternate && settled;
  }

  /** `before`: the line up to the cursor, which the caller has read already. */
  placement(before: string): Placement {
    const { columns, rows, cursorColumn, rowsBelowCursor } = this.screen;
    const lineRows = before.split("\n").length - 1 + Math.ceil(displayWidth(before) / columns);
    const rowsAbove = Math.min(this.cursorRow, this.promptRows + lineRows);
    const offset = rowsBelowCursor + 1;
    return { columns, cursorColumn, offset, rows: rows - rowsAbove - offset };
  }

  /** Whether this output, which the model has not seen yet, changes nothing below the cursor's row. */
  keepsToRow(pieces: (Buffer | Mark)[]): boolean {
    let column = this.canWrite ? this.screen.cursorColumn : undefined;
    for (const piece of pieces) {
      if (column === undefined) return false;
      if (Buffer.isBuffer(piece)) column = columnAfter(piece, column, this.columns);
      else if (piece.kind === "prompt" || piece.kind === "command") return false;
    }
    return column !== undefined && this.bytesSinceKey < MAX_BYTES_PER_KEY / 2;
  }

  output(bytes: Buffer): void {
    this.reader?.output(bytes);
    if (this.phase === "running") return;
    this.bytesSinceKey += bytes.length;
    if (this.flooded) return;
    this.sequences.feed(bytes);
    this.screen.write(bytes);
  }

  mark(mark: Mark): void {
    if (mark.kind === "prompt") this.beginPrompt(mark);
    else if (mark.kind === "command") this.phase = "running";
    // A mark printed by a running command, as `echo $PS1` might, starts nothing.
    else if (this.phase === "running") return;
    this.reader?.mark(mark);
    if (mark.kind !== "input") return;
    if (this.phase === "prompting") this.promptRows = this.cursorRow;
    this.phase = "editing";
    this.screen.markInputStart(mark.suffixWidth);
  }

  /** Whether the last mark proves that the shell is editing a line again, which is unknown after Enter. */
  provesEditing(mark: Mark): boolean {
    return this.reader?.provesEditing(mark) ?? false;
  }

  /** The line that an `answer` mark gives, with the parts that the shell's widget cannot see. */
  answeredLine({
    line,
    endsAtCursor,
  }: {
    line: ShellLine | undefined;
    endsAtCursor?: boolean;
  }): ShellLine | undefined {
    if (!line) return undefined;
    const after = endsAtCursor ? (this.line?.after ?? "") : line.after;
    return { before: line.before, after, earlier: this.reader?.earlier ?? line.earlier };
  }

  keySent(effect: KeyEffect): void {
    this.reader?.keySent(effect);
    if (!this.flooded) this.bytesSinceKey = 0;
  }

  /** What the terminal must be sent before the edit key, if the prompt shares its row with earlier output. */
  leaveSharedRow(): string {
    return this.reader?.leaveSharedRow?.() ?? "";
  }

  resize(columns: number, rows: number): void {
    const line = this.screen.cursorLine;
    this.rowsAddedByRewrap = Math.max(0, Math.ceil(line.cells / columns) - line.rows);
    this.screen.resize(columns, rows);
  }

  /** Hooks that we cannot understand get no reader, and their shell counts as a running program. */
  private beginPrompt(mark: PromptMark): void {
    const shell = shellName(mark.shell);
    if (!shell) this.reader = undefined;
    else if (!(this.reader instanceof READERS[shell])) this.reader = new READERS[shell](this.screen);
    this.phase = shell ? "prompting" : "running";
    this.prompt = mark;
    this.bytesSinceKey = 0;
    this.sequences = new SequenceTracker();
    this.screen.clear();
  }
}
