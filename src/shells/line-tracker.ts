import type { Mark, PromptMark, Report } from "../parser/marks.ts";
import { columnAfter } from "../parser/row-bound.ts";
import { Screen } from "../parser/screen.ts";
import { SequenceTracker } from "../parser/sequence-tracker.ts";
import { OpenRow } from "./bash/open-row.ts";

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
  /** zsh reports a line before it draws it, unless a plugin such as zsh-autosuggestions has drawn it already. */
  awaitingRedraw = false;
  /** How many rows the line would have grown by, had the last resize rewrapped it. */
  rowsAddedByRewrap = 0;

  private readonly screen: Screen;
  private readonly openRow = new OpenRow();
  /** How far along the line's row bash began its prompt, after output with no newline. NaN: unknown. */
  private indent = 0;
  private sequences = new SequenceTracker();
  private report: Report | undefined;
  private promptRows = 0;
  private bytesSinceKey = 0;
  /** What follows fish's cursor, while only typing has happened since it was known. */
  private keptAfter: string | undefined = "";

  constructor(columns: number, rows: number) {
    this.screen = new Screen(columns, rows);
  }

  private get flooded(): boolean {
    return this.bytesSinceKey > MAX_BYTES_PER_KEY;
  }

  /** On screen it may be an autosuggestion or a right prompt, but typing never changes it. */
  private get afterInFish(): string {
    const { keptAfter, screen } = this;
    if (keptAfter === "") return "";
    const shown = screen.readAfterCursor();
    if (keptAfter === undefined) return screen.sameStyleAcrossCursor ? shown : "";
    // In vi mode a letter may have moved the cursor.
    return shown.trim()[0] === keptAfter.trim()[0] ? keptAfter : "";
  }

  get columns(): number {
    return this.screen.columns;
  }

  /** The line being edited, if it is known. */
  get line(): Report | undefined {
    if (this.phase !== "editing" || this.flooded || this.screen.alternate) return undefined;
    if (this.report || this.prompt?.shell === "zsh") return this.report;
    // readline believes that it began at the margin, so it draws a wrapped line wrongly.
    if (this.indent !== 0 && (Number.isNaN(this.indent) || this.screen.cursorRow > 0)) return undefined;
    const before = this.screen.readBeforeCursor();
    if (before === undefined) return undefined;
    const after = this.prompt?.shell === "fish" ? this.afterInFish : this.screen.readAfterCursor();
    return { before, after, earlier: "" };
  }

  /** Past the last column a wrap is pending, which saving and restoring the cursor would lose. */
  get canWrite(): boolean {
    const { alternate, cursorColumn, columns } = this.screen;
    const settled = this.sequences.betweenSequences && cursorColumn < columns;
    return this.phase === "editing" && !this.flooded && !alternate && settled;
  }

  placement(lineWidth: number): Placement {
    const { columns, rows, cursorColumn, cursorRow, rowsBelowCursor } = this.screen;
    const reportedRows = this.report ? this.report.before.split("\n").length - 1 : 0;
    const rowsAbove = Math.min(cursorRow, this.promptRows + reportedRows + Math.ceil(lineWidth / columns));
    const offset = rowsBelowCursor + 1;
    return { columns, cursorColumn, offset, rows: rows - rowsAbove - offset };
  }

  /** Whether these, which have not been taken in yet, leave alone everything below the cursor's row. */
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
    if (this.prompt?.shell === "bash") this.openRow.add(bytes);
    if (this.phase === "running") return;
    this.bytesSinceKey += bytes.length;
    if (this.flooded) return;
    this.awaitingRedraw = false;
    this.sequences.feed(bytes);
    this.screen.write(bytes);
  }

  mark(mark: Mark): void {
    if (mark.kind === "prompt") this.beginPrompt(mark);
    else if (mark.kind === "command") this.phase = "running";
    // A mark printed by a running command, as `echo $PS1` might, starts nothing.
    else if (this.phase === "running") return;
    else if (mark.kind === "input") {
      if (this.phase === "prompting") this.promptRows = this.screen.cursorRow;
      // A redraw starts at the margin, as does a prompt's second row.
      if (this.phase === "editing" || this.promptRows > 0) this.indent = 0;
      this.phase = "editing";
      this.screen.markInputStart();
    } else if (this.prompt?.shell === "zsh") {
      const { report } = mark;
      if (report && this.report && report.before !== this.report.before) {
        this.awaitingRedraw = report.before !== this.screen.readBeforeCursor();
      }
      this.report = report;
    } else if (mark.kind === "line") this.report = mark.report;
    else {
      this.keptAfter = mark.report?.after;
      // The widget may have changed the line that fish last reported.
      this.report &&= mark.report;
    }
  }

  /** A key went to the shell: one that types or deletes, or one that may do anything. */
  keySent(effect: "typing" | "other"): void {
    if (effect === "other") this.keptAfter = undefined;
    else if (this.bytesSinceKey > 0 && this.prompt?.shell === "fish") this.keptAfter = this.afterInFish;
    if (!this.flooded) this.bytesSinceKey = 0;
    if (effect === "other" || this.prompt?.shell !== "zsh") this.report = undefined;
  }

  /**
   * bash erases the whole row before it runs our widget. If earlier output shares that row, this returns what
   * moves the prompt to a fresh one instead, and takes it as sent.
   */
  leaveSharedRow(): string {
    if (!(this.indent > 0)) return "";
    const move = `\x1b[${this.indent + 1}G\x1b[J\r\n`;
    this.indent = 0;
    this.screen.write(move);
    return move;
  }

  resize(columns: number, rows: number): void {
    const line = this.screen.cursorLine;
    this.rowsAddedByRewrap = Math.max(0, Math.ceil(line.cells / columns) - line.rows);
    this.screen.resize(columns, rows);
  }

  private beginPrompt(mark: PromptMark): void {
    this.phase = "prompting";
    this.prompt = mark;
    this.report = undefined;
    this.awaitingRedraw = false;
    this.keptAfter = "";
    this.bytesSinceKey = 0;
    this.sequences = new SequenceTracker();
    this.screen.clear();
    this.indent = mark.shell === "bash" ? this.measureOpenRow() : 0;
    this.openRow.clear();
    if (this.indent > 0) this.screen.write(`\x1b[${this.indent}C`);
  }

  private measureOpenRow(): number {
    const { screen, openRow } = this;
    screen.write(openRow.bytes);
    const column = screen.cursorColumn;
    screen.clear();
    return column > 0 && openRow.overflowed ? Number.NaN : column % screen.columns;
  }
}
