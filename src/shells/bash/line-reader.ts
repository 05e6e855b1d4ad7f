import type { Mark, ShellLine } from "../../parser/marks.ts";
import type { Screen } from "../../parser/screen.ts";
import type { LineReader } from "../line-reader.ts";
import { OpenRow } from "./open-row.ts";

/** Asking bash for its line disturbs its editing, so the line is read from the screen. */
export class BashReader implements LineReader {
  readonly seesViMode = false;
  readonly proofOfEditing = "line";

  private readonly openRow = new OpenRow();
  /** How far along the line's row bash began its prompt, after output with no newline. NaN: unknown. */
  private indent = 0;
  private promptDrawn = false;

  constructor(private readonly screen: Screen) {}

  get line(): ShellLine | undefined {
    const { screen, indent } = this;
    // readline believes that it began at the margin, so it draws a wrapped line wrongly.
    if (indent !== 0 && (Number.isNaN(indent) || screen.cursorRow > 0)) return undefined;
    const before = screen.readBeforeCursor();
    return before === undefined ? undefined : { before, after: screen.readAfterCursor(), earlier: "" };
  }

  output(bytes: Buffer): void {
    this.openRow.add(bytes);
  }

  mark(mark: Mark): void {
    if (mark.kind === "prompt") this.beginPrompt();
    else if (mark.kind === "input") {
      // A redraw starts at the margin, as does a prompt's second row.
      if (this.promptDrawn || this.screen.cursorRow > 0) this.indent = 0;
      this.promptDrawn = true;
    }
  }

  keySent(): void {}

  /** bash erases the whole row before it runs our widget, so the prompt moves off one that holds earlier output. */
  leaveSharedRow(): string {
    if (!(this.indent > 0)) return "";
    const move = `\x1b[${this.indent + 1}G\x1b[J\r\n`;
    this.indent = 0;
    this.screen.write(move);
    return move;
  }

  private beginPrompt(): void {
    const { screen, openRow } = this;
    screen.write(openRow.bytes);
    const column = screen.cursorColumn;
    screen.clear();
    this.indent = column > 0 && openRow.overflowed ? Number.NaN : column % screen.columns;
    this.promptDrawn = false;
    openRow.clear();
    if (this.indent > 0) screen.write(`\x1b[${this.indent}C`);
  }
}
