// nushell remembers the row on which its prompt starts, and goes there by number on each key. Once a popup has
// scrolled the window to make room, that row is wrong: nushell would paint over the popup, or take the move for a
// cleared screen and push everything into the scrollback.
//
// So from that scroll to the end of the line, nushell is left believing in the old rows. A model of the screen
// that it believes in turns each of its "go to row 20" into "go up 2", which holds wherever the prompt really is,
// and the terminal's reports of the cursor are given the model's row.
import { Screen } from "../parser/screen.ts";

const ASK_CURSOR = "\x1b[6n";
const CLEAR = "\x1b[2J";
const CONCERNS_ROWS = /(\x1b\[(?:[\d;]*H|6n|2J))/;
const CUT_SEQUENCE = /\x1b(?:\[[\d;]{0,12})?$/;
const CURSOR_REPORT = /\x1b\[\d+;(\d+)R/;
const CUT_REPORT = /\x1b\[[\d;]{0,12}$/;
/** How the popup makes room: each moves down a row, and scrolls on the last. */
const INDEXES = /(?:\x1bD)+/g;

export class AbsoluteRows {
  private readonly believed: Screen;
  private scrolled = false;
  private awaitingReport = false;
  /** The end of the last output, which may be the start of a sequence, and how much of it has gone out. */
  private cutOutput = "";
  private sentOfCut = 0;
  private cutInput = "";

  constructor(columns: number, rows: number) {
    this.believed = new Screen(columns, rows);
  }

  /** A full-screen editor, opened on the line, knows the real rows. */
  private get translating(): boolean {
    return this.scrolled && !this.believed.alternate;
  }

  /** Takes in what the popup has sent to the terminal. */
  popupWrote(text: string): void {
    const room = this.believed.rows - 1 - this.believed.visibleCursorRow;
    this.scrolled ||= (text.match(INDEXES) ?? []).some((run) => run.length / 2 > room);
  }

  /** What the terminal gets for this output of the shell's. It is the same buffer until the popup has scrolled. */
  fromShell(bytes: Buffer): Buffer {
    const untouched = !this.scrolled && this.cutOutput.length === this.sentOfCut;
    const output = this.cutOutput + bytes.toString("latin1");
    const cut = CUT_SEQUENCE.exec(output)?.[0] ?? "";
    const parts = output.slice(0, output.length - cut.length).split(CONCERNS_ROWS);
    const translated = parts.map((part, index) => this.follow(part, index % 2 === 1)).join("");
    const sent = this.sentOfCut;
    this.cutOutput = cut;
    this.sentOfCut = untouched ? cut.length : parts.join("") === "" ? sent : 0;
    return untouched ? bytes : Buffer.from(translated.slice(sent), "latin1");
  }

  /** What the shell gets for this input of the terminal's. */
  fromTerminal(chunk: Buffer): Buffer {
    if (!this.awaitingReport) return chunk;
    let input = this.cutInput + chunk.toString("latin1");
    this.awaitingReport = !CURSOR_REPORT.test(input);
    if (this.translating)
      input = input.replace(CURSOR_REPORT, `\x1b[${this.believed.visibleCursorRow + 1};$1R`);
    // The shell does nothing until the report comes, so waiting for the rest of one costs no time.
    this.cutInput = (this.awaitingReport && CUT_REPORT.exec(input)?.[0]) || "";
    return Buffer.from(input.slice(0, input.length - this.cutInput.length), "latin1");
  }

  /** The shell is about to ask where its prompt is, and must get the real row. */
  startAfresh(): void {
    this.scrolled = false;
  }

  resize(columns: number, rows: number): void {
    this.believed.resize(columns, rows);
    this.startAfresh();
  }

  private follow(text: string, concernsRows: boolean): string {
    const { believed } = this;
    const from = believed.visibleCursorRow;
    believed.write(Buffer.from(text, "latin1"));
    if (!concernsRows || believed.alternate) return text;
    if (text === ASK_CURSOR) this.awaitingReport = true;
    else if (text === CLEAR) this.startAfresh();
    else if (this.translating) {
      const rows = believed.visibleCursorRow - from;
      const move = rows === 0 ? "" : `\x1b[${Math.abs(rows)}${rows < 0 ? "A" : "B"}`;
      return `${move}\x1b[${believed.cursorColumn + 1}G`;
    }
    return text;
  }
}
