import type { Mark, ShellLine } from "../../parser/marks.ts";
import type { Screen } from "../../parser/screen.ts";
import type { KeyEffect, LineReader } from "../line-reader.ts";
import { OpenRow } from "./open-row.ts";

/** After such a line, bash's parser expects a pattern, a test or a keyword, and would misread our widget's text. */
const CONFUSES_WIDGET =
  /\bcase\s|\[\[(?!.*\]\])|\(\((?!.*\)\))|<<(?!<)|\b(for|select|function)(\s+\w+)?[\s\\]*$/s;

/** Asking bash for its line disturbs its editing, so the line is read from the screen. */
export class BashReader implements LineReader {
  readonly seesViMode = false;
  /** Undefined when the screen did not show one of them plainly. */
  earlier: string | undefined = "";

  private readonly openRow = new OpenRow();
  /** How far along the line's row bash began its prompt, after output with no newline. NaN: unknown. */
  private indent = 0;
  private promptDrawn = false;
  private continuation = 0;
  private beganLine = false;
  /** What followed the cursor when the widget last answered, if only typing has happened since. */
  private answeredAfter: string | undefined;

  constructor(private readonly screen: Screen) {}

  get line(): ShellLine | undefined {
    const { screen, indent, earlier } = this;
    if (earlier === undefined || CONFUSES_WIDGET.test(earlier)) return undefined;
    // readline believes that it began at the margin, so it draws a wrapped line wrongly.
    if (indent !== 0 && (Number.isNaN(indent) || screen.cursorRow > 0)) return undefined;
    const before = screen.readBeforeCursor();
    return before === undefined ? undefined : { before, after: this.after, earlier };
  }

  /** The screen shows neither tabs nor spaces at the end, so the widget's text is used while the two agree. */
  private get after(): string {
    const shown = this.screen.readWrappedAfterCursor();
    return shown.replace(/\s/g, "") === this.answeredAfter?.replace(/\s/g, "") ? this.answeredAfter : shown;
  }

  output(bytes: Buffer): void {
    this.openRow.add(bytes);
  }

  mark(mark: Mark): void {
    if (mark.kind === "prompt") this.beginPrompt();
    else if (mark.kind === "answer") this.answeredAfter = mark.line?.after;
    else if (mark.kind === "input") {
      const { continuation = 0 } = mark;
      this.beganLine = continuation !== this.continuation;
      if (this.beganLine) this.keepFinishedLine();
      this.continuation = continuation;
      // A redraw starts at the margin, as does a prompt's second row.
      if (this.promptDrawn || this.screen.cursorRow > 0) this.indent = 0;
      this.promptDrawn = true;
    }
  }

  provesEditing({ kind }: Mark): boolean {
    return kind === "input" && this.beganLine;
  }

  keySent(effect: KeyEffect): void {
    if (effect === "other") this.answeredAfter = undefined;
  }

  /** bash erases the whole row before it runs our widget, so the prompt moves off one that holds earlier output. */
  leaveSharedRow(): string {
    if (!(this.indent > 0)) return "";
    const move = `\x1b[${this.indent + 1}G\x1b[J\r\n`;
    this.indent = 0;
    this.screen.write(move);
    return move;
  }

  /** The screen holds that line, and under it the prompt for the next. */
  private keepFinishedLine(): void {
    const lines = this.screen.readLinesBeforeCursor();
    const isPlain = lines?.length === 2 && this.earlier !== undefined;
    this.earlier = isPlain ? `${this.earlier}${lines[0]}\n` : undefined;
  }

  private beginPrompt(): void {
    const { screen, openRow } = this;
    screen.write(openRow.bytes);
    const column = screen.cursorColumn;
    screen.clear();
    this.indent = column > 0 && openRow.overflowed ? Number.NaN : column % screen.columns;
    this.promptDrawn = false;
    this.continuation = 0;
    this.earlier = "";
    this.answeredAfter = undefined;
    openRow.clear();
    if (this.indent > 0) screen.write(`\x1b[${this.indent}C`);
  }
}
