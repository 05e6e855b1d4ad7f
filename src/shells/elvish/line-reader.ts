import type { Mark, ShellLine } from "../../parser/marks.ts";
import type { Screen } from "../../parser/screen.ts";
import type { Awaiting, KeyEffect, LineReader } from "../line-reader.ts";

const BEGIN = "\x1b[?25l";
const END = "\x1b[?25h";
/** Such as ` COMPLETING argument ` or ` HISTORY #7 `. Other text below the line is a tip about a mistake in it. */
const MODE_ROW = /^ [A-Z]{3,}( |$)/;

/**
 * elvish reports its line from its right prompt, which is worked out beside the editor after each key. So a
 * report may come before or after the key is drawn, but another draw always follows it.
 */
export class ElvishReader implements LineReader {
  readonly seesViMode = true;
  midDraw = false;

  private reported: ShellLine | undefined;
  private awaitsDraw = false;
  private awaitsReport = false;
  /** Enough of the last output to hold the start of a sequence that was cut. */
  private tail = "";

  constructor(private readonly screen: Screen) {}

  /** In a mode, the report leaves out what the mode shows in the line. */
  get line(): ShellLine | undefined {
    return this.reported && !this.screen.laterRows.some((row) => MODE_ROW.test(row))
      ? this.reported
      : undefined;
  }

  get awaited(): Awaiting | undefined {
    if (this.awaitsReport) return "report";
    return this.awaitsDraw ? "draw" : undefined;
  }

  output(bytes: Buffer): void {
    if (!this.reported) return;
    const output = this.tail + bytes.toString("latin1");
    const [begin, end] = [output.lastIndexOf(BEGIN), output.lastIndexOf(END)];
    this.tail = output.slice(1 - END.length);
    if (begin !== end) this.midDraw = begin > end;
    if (end >= 0) this.awaitsDraw = false;
  }

  mark(mark: Mark): void {
    if (mark.kind === "input") return;
    const line = mark.kind === "line" || mark.kind === "answer" ? mark.line : undefined;
    // After an edit, the widget and the right prompt both report the new line before it is drawn.
    this.awaitsDraw = line !== undefined && (this.awaitsDraw || line.before !== this.reported?.before);
    this.awaitsReport = false;
    this.reported = line;
    if (!line) this.midDraw = false;
  }

  /** A report for the key before Enter may come after Enter was sent. */
  provesEditing(): boolean {
    return false;
  }

  keySent(effect: KeyEffect): void {
    if (effect === "other") this.awaitsReport = true;
  }
}
