// nushell paints its whole prompt and line again on each key:
//
//   hide cursor, go to the prompt's row, erase, PROMPT, our mark, [save, right prompt, restore],
//   TEXT BEFORE THE CURSOR, save, TEXT AFTER IT, [hint], restore, show cursor
//
// So the line is read from those bytes, which keep what the screen loses: tabs, combining marks and line ends.
// Menus, the history search and vi's normal mode draw another prompt, without our mark.
import type { Mark, ShellLine } from "../../parser/marks.ts";
import type { Screen } from "../../parser/screen.ts";
import type { KeyEffect, LineReader } from "../line-reader.ts";

const BEGIN = "\x1b[?25l";
const END = "\x1b[?25h";
/** Stands in for our mark among the bytes, where a NUL never comes. */
const INPUT = "\0";
const PROMPT_ROW = /\x1b\[(\d+);1H\x1b\[J/;
const LINE = /^(?:\x1b\[[\d;]*m)*(?:\x1b7.*?\x1b8(?=.*\x1b7))?(.*)\x1b7(.*)\x1b8/s;
/** A later line of the command begins with a prompt of its own, which ends in our mark. */
const LATER_PROMPT = /\r\n[^\0\n]*\0/g;
const LAST_RUN = /(\x1b\[[\d;]*m)[^\x1b]+\x1b\[0m$/;
const SEQUENCE = /\x1b(?:\[[\d;]*m|\][^\x07\x1b]*(?:\x07|\x1b\\))/g;
/** As much as zsh reports, with room for its colours. */
const MAX_PAINT = 128 * 1024;

function plainText(painted: string): string {
  const text = painted.replace(LATER_PROMPT, "\n").replace(SEQUENCE, "").replaceAll("\r\n", "\n");
  return Buffer.from(text, "latin1").toString();
}

export class NuReader implements LineReader {
  readonly seesViMode = true;
  line: ShellLine | undefined;
  firstRow = 0;

  /** The output since the last paint ended. */
  private pending = "";
  private atPrompt = false;
  /** Only typing has happened since the cursor was at the end, so whatever follows it is the hint. */
  private atEnd = true;
  private hintStyle = "\x1b[90m";

  constructor(private readonly screen: Screen) {}

  get midDraw(): boolean {
    return this.pending.includes(BEGIN);
  }

  output(bytes: Buffer): void {
    if (!this.atPrompt) return;
    const output = this.pending + bytes.toString("latin1");
    const end = output.lastIndexOf(END);
    this.pending = (end < 0 ? output : output.slice(end + END.length)).slice(-MAX_PAINT);
    if (end >= 0) this.read(output.slice(output.lastIndexOf(BEGIN, end), end));
    // Enter has ended the line, or a background job has written over it.
    if (this.pending.includes("\n") && !this.midDraw) this.line = undefined;
  }

  mark(mark: Mark): void {
    if (mark.kind === "input") {
      const row = PROMPT_ROW.exec(this.pending.slice(this.pending.lastIndexOf(BEGIN)))?.[1];
      if (row) this.firstRow = this.screen.cursorRow - this.screen.visibleCursorRow + Number(row) - 1;
      this.pending += INPUT;
    } else if (mark.kind === "prompt" || mark.kind === "command") {
      this.atPrompt = mark.kind === "prompt";
      this.atEnd = true;
      this.pending = "";
      this.line = undefined;
    }
  }

  /** The paint that follows Enter carries our mark too. */
  provesEditing(): boolean {
    return false;
  }

  keySent(effect: KeyEffect): void {
    if (effect === "other") this.atEnd = false;
  }

  private read(paint: string): void {
    const start = paint.indexOf(INPUT);
    const [, before, rest] = (start >= 0 && LINE.exec(paint.slice(start + 1))) || [];
    this.line = undefined;
    if (before === undefined || rest === undefined) return;
    const line = { before: plainText(before), after: plainText(this.withoutHint(rest)), earlier: "" };
    // A menu with no prompt of its own is drawn between the same save and restore.
    if (!(line.before + line.after).includes("\x1b")) this.line = line;
  }

  private withoutHint(rest: string): string {
    const run = LAST_RUN.exec(rest);
    if (run && this.atEnd) this.hintStyle = run[1] as string;
    if (this.atEnd) return "";
    return run?.[1] === this.hintStyle ? rest.slice(0, run.index) : rest;
  }
}
