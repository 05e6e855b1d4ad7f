import {
  type IBuffer,
  type IBufferLine,
  type IMarker,
  type IUnicodeVersionProvider,
  Terminal,
} from "@xterm/headless";
import { codePointWidth } from "./width.ts";

/** `write` parses on a timer, and the line is needed before the next key is looked at. */
type SynchronousTerminal = Terminal & { _core: { writeSync(data: Uint8Array | string): void } };

/** Enough for the start of a 10 kB line to stay in the model at 80 columns. */
const SCROLLBACK = 150;

/** xterm.js wants a character's width in bits 1 and 2, and in bit 0 whether it joins the cell before it. */
const WIDTHS: IUnicodeVersionProvider = {
  version: "ghostline",
  wcwidth: codePointWidth,
  charProperties(codePoint, preceding) {
    const width = codePointWidth(codePoint);
    const precedingWidth = (preceding >> 1) & 3;
    return width === 0 && precedingWidth > 0 ? (precedingWidth << 1) | 1 : width << 1;
  },
};

interface InputStart {
  row: IMarker;
  column: number;
  markColumn: number;
  /** The text left of the mark. If it changes, something has overwritten the prompt. */
  textToLeft: string;
}

function isWritten(line: IBufferLine, column: number): boolean {
  const cell = line.getCell(column);
  return cell !== undefined && (cell.getCode() !== 0 || cell.getWidth() === 0);
}

/** A model of the screen from the prompt's first row down. Its rows are relative: the real ones are unknown. */
export class Screen {
  private readonly terminal: SynchronousTerminal;
  private start: InputStart | undefined;

  constructor(columns: number, rows: number) {
    const options = {
      cols: columns,
      rows,
      scrollback: SCROLLBACK,
      allowProposedApi: true,
      logLevel: "off",
    } as const;
    this.terminal = new Terminal(options) as SynchronousTerminal;
    this.terminal.unicode.register(WIDTHS);
    this.terminal.unicode.activeVersion = WIDTHS.version;
  }

  private get buffer(): IBuffer {
    return this.terminal.buffer.active;
  }

  get columns(): number {
    return this.terminal.cols;
  }

  get rows(): number {
    return this.terminal.rows;
  }

  get cursorColumn(): number {
    return this.buffer.cursorX;
  }

  get cursorRow(): number {
    return this.buffer.baseY + this.buffer.cursorY;
  }

  /** Counted from the top of the window, and not of the scrollback. */
  get visibleCursorRow(): number {
    return this.buffer.cursorY;
  }

  /** The text of each row but the first. */
  get laterRows(): string[] {
    const { buffer } = this;
    return Array.from(
      { length: buffer.length - 1 },
      (_, row) => buffer.getLine(row + 1)?.translateToString(true) ?? "",
    );
  }

  get alternate(): boolean {
    return this.buffer.type === "alternate";
  }

  /** How far below the cursor the shell has written: the rest of the line, an autosuggestion, a listing. */
  get rowsBelowCursor(): number {
    const { buffer, cursorRow } = this;
    let row = buffer.length - 1;
    while (row > cursorRow && !buffer.getLine(row)?.translateToString(true).trim()) row--;
    return row - cursorRow;
  }

  /** The size of the cursor's row together with those that it wraps from and into. */
  get cursorLine(): { rows: number; cells: number } {
    let first = this.cursorRow;
    let last = first;
    while (first > 0 && this.buffer.getLine(first)?.isWrapped) first--;
    while (this.buffer.getLine(last + 1)?.isWrapped) last++;
    const line = this.buffer.getLine(last);
    let end = this.columns;
    while (end > 0 && line?.getCell(end - 1)?.getCode() === 0) end--;
    return { rows: last - first + 1, cells: (last - first) * this.columns + end };
  }

  write(bytes: Uint8Array | string): void {
    this.terminal._core.writeSync(bytes);
  }

  clear(): void {
    this.start?.row.dispose();
    this.start = undefined;
    // Cancels any half-read sequence, then leaves the alternate screen, resets modes and erases.
    this.write("\x18\x1b[?1047l\x1b[!p\x1b[H\x1b[2J\x1b[3J");
  }

  resize(columns: number, rows: number): void {
    this.terminal.resize(columns, rows);
  }

  /** The prompt ends, and the line begins, `suffixWidth` cells after the cursor. */
  markInputStart(suffixWidth = 0): void {
    this.start?.row.dispose();
    const row = this.terminal.registerMarker(0);
    this.start = row && {
      row,
      column: this.cursorColumn + suffixWidth,
      markColumn: this.cursorColumn,
      textToLeft: this.textLeftOf(row.line, this.cursorColumn),
    };
  }

  /** The line up to the cursor, or nothing if the screen shows anything but a prompt and one logical line. */
  readBeforeCursor(): string | undefined {
    const lines = this.readLinesBeforeCursor();
    return lines?.length === 1 ? lines[0] : undefined;
  }

  /** The logical lines from the prompt's end to the cursor. One ends at the first gap in a row that is not full. */
  readLinesBeforeCursor(): string[] | undefined {
    const { start, cursorRow, cursorColumn } = this;
    if (!start || start.row.isDisposed || this.alternate) return undefined;
    const firstRow = start.row.line;
    if (cursorRow < firstRow || (cursorRow === firstRow && cursorColumn < start.column)) return undefined;
    if (this.textLeftOf(firstRow, start.markColumn) !== start.textToLeft) return undefined;

    const lines: string[] = [];
    let text = "";
    // `isWrapped` goes wrong after edits, so a row counts as continued when it is full.
    for (let row = firstRow; row < cursorRow; row++) {
      const line = this.buffer.getLine(row);
      if (!line) return undefined;
      const from = row === firstRow ? start.column : 0;
      const end = this.endOfFullRow(line, row);
      text += line.translateToString(false, from, end ?? this.firstGap(line, from));
      if (end !== undefined) continue;
      lines.push(text);
      text = "";
    }
    const from = cursorRow === firstRow ? start.column : 0;
    return [
      ...lines,
      text + (this.buffer.getLine(cursorRow)?.translateToString(false, from, cursorColumn) ?? ""),
    ];
  }

  /** The column at which the prompt ends. */
  get inputColumn(): number {
    return this.start?.column ?? 0;
  }

  /** How many blank cells follow the cursor, up to other text or the edge. */
  get freeCellsAfterCursor(): number {
    const line = this.buffer.getLine(this.cursorRow);
    let column = this.cursorColumn;
    while (column < this.columns && !line?.getCell(column)?.getChars().trim()) column++;
    return column - this.cursorColumn;
  }

  /** The rest of the cursor's row. */
  readAfterCursor(): string {
    return this.buffer.getLine(this.cursorRow)?.translateToString(true, this.cursorColumn).trimEnd() ?? "";
  }

  /** The rest of the cursor's row, and of the rows that it wraps into. */
  readWrappedAfterCursor(): string {
    let text = "";
    for (let row = this.cursorRow, from = this.cursorColumn; ; row++, from = 0) {
      const line = this.buffer.getLine(row);
      const end = line && this.endOfFullRow(line, row);
      text += line?.translateToString(false, from, end) ?? "";
      if (end === undefined) return text.trimEnd();
    }
  }

  /** Whether the cells on both sides of the cursor look alike, as ghost text and typed text do not. */
  get sameStyleAcrossCursor(): boolean {
    const line = this.buffer.getLine(this.cursorRow);
    const left = line?.getCell(this.cursorColumn - 1);
    const right = line?.getCell(this.cursorColumn);
    return left?.getFgColor() === right?.getFgColor() && left?.isDim() === right?.isDim();
  }

  private textLeftOf(row: number, column: number): string {
    const line = this.buffer.getLine(row);
    // With the colour, since fzf may put a prompt of the same text in the same place.
    return column === 0
      ? ""
      : `${line?.getCell(0)?.getFgColor()} ${line?.translateToString(false, 0, column)}`;
  }

  /** The first cell that nothing has written, after any that indent the row. */
  private firstGap(line: IBufferLine, from: number): number {
    let column = from;
    while (column < this.columns && !isWritten(line, column)) column++;
    if (column === this.columns) return from;
    while (isWritten(line, column)) column++;
    return column;
  }

  private endOfFullRow(line: IBufferLine, row: number): number | undefined {
    const last = this.columns - 1;
    // A wide character that did not fit leaves the last cell empty, or padded with a space.
    const wideFollows =
      this.buffer
        .getLine(row + 1)
        ?.getCell(0)
        ?.getWidth() === 2;
    const padded =
      wideFollows && line.getCell(last)?.getWidth() === 1 && !line.getCell(last)?.getChars().trim();
    const end = padded ? last : this.columns;
    const from = row === this.start?.row.line ? this.start.column : 0;
    for (let column = from; column < end; column++) if (!isWritten(line, column)) return undefined;
    return end;
  }
}
