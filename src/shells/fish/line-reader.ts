import type { Mark, ShellLine } from "../../parser/marks.ts";
import type { Screen } from "../../parser/screen.ts";
import { displayWidth } from "../../parser/width.ts";
import type { Awaiting, KeyEffect, LineReader } from "../line-reader.ts";

import { fishLanguage } from "./language.ts";

const UNFINISHED = /(\\|\||&&)\s*$|(^|[;|&])\s*(begin|if|for|while|function|switch)(\s|$)|\([^)]*$/;

/** Whether Enter would have started another line of the same command. */
const goesOn = (line: string): boolean =>
  UNFINISHED.test(line) || Boolean(fishLanguage.parse(line).cursor?.word.origins.at(-1)?.quote);

const lastOf = (lines: string[] | undefined): string | undefined => lines?.at(-1)?.trimStart();
const cursorLineOf = (line: ShellLine | undefined): string | undefined => lastOf(line?.before.split("\n"));

/** fish's line is read from the screen. Where that cannot tell, fish 4 reports it when asked. */
export class FishReader implements LineReader {
  readonly seesViMode = false;
  awaited: Awaiting | undefined;

  /** Holds until the next key. `over`: the cursor's line as the screen had it then. */
  private report: { line: ShellLine; over: string | undefined } | undefined;
  /** What follows the cursor, while only typing has happened since it was known. */
  private keptAfter: string | undefined = "";
  private drewSinceKey = false;
  private answersSignal = false;

  constructor(private readonly screen: Screen) {}

  get line(): ShellLine | undefined {
    const shown = this.screen.readLinesBeforeCursor();
    const reported = this.reportOn(shown);
    if (reported) return reported;
    const before = this.joined(shown);
    return before === undefined ? undefined : { before, after: this.after, earlier: "" };
  }

  /** fish may report before it has read the last keys. It then draws a line that is not the one it reported. */
  private reportOn(lines: string[] | undefined): ShellLine | undefined {
    if (!this.report) return undefined;
    const { line, over } = this.report;
    const shown = lastOf(lines);
    const isOutdated = shown !== over && shown !== cursorLineOf(line);
    return isOutdated ? undefined : line;
  }

  /** On screen it may be an autosuggestion or a right prompt, but typing never changes it. */
  private get after(): string {
    const { keptAfter, screen } = this;
    if (keptAfter === "") return "";
    const rest = screen.readAfterCursor();
    // A right prompt ends at the edge or one cell short of it, with a gap before it.
    const reachesEdge = screen.cursorColumn + displayWidth(rest) >= screen.columns - 1;
    const shown = reachesEdge ? rest.replace(/ {2}.*/, "") : rest;
    if (keptAfter === undefined) return screen.sameStyleAcrossCursor ? shown : "";
    // In vi mode a letter may have moved the cursor.
    return shown.trim()[0] === keptAfter.trim()[0] ? keptAfter : "";
  }

  output(): void {
    this.drewSinceKey = true;
    this.awaited = undefined;
  }

  mark(mark: Mark): void {
    if (mark.kind === "prompt") {
      this.report = undefined;
      this.awaited = undefined;
      this.keptAfter = "";
      this.answersSignal = mark.answersSignal;
    } else if (mark.kind === "line") this.takeReport(mark.line);
    else if (mark.kind === "answer") {
      this.keptAfter = mark.line?.after;
      // The widget may have changed the line that fish last reported.
      if (this.report) this.takeEdit(this.report.line, mark.line);
    }
  }

  provesEditing({ kind }: Mark): boolean {
    return kind === "line";
  }

  keySent(effect: KeyEffect): void {
    if (effect === "other") this.keptAfter = undefined;
    else if (this.drewSinceKey) this.keptAfter = this.after;
    this.drewSinceKey = false;
    this.report = undefined;
  }

  private takeEdit(from: ShellLine, to: ShellLine | undefined): void {
    this.takeReport(to);
    const old = cursorLineOf(from);
    if (old !== cursorLineOf(to) && this.report?.over === old) this.awaited = "draw";
  }

  private takeReport(line: ShellLine | undefined): void {
    this.report = line && { line, over: lastOf(this.screen.readLinesBeforeCursor()) };
  }

  /**
   * fish indents the later lines of a command past its prompt. A search field or fzf also puts the cursor
   * below the line, but at the margin, and under a line that needs no more.
   */
  private joined([first, ...later]: string[] = []): string | undefined {
    if (first === undefined || later.length === 0) return first;
    const margin = " ".repeat(this.screen.inputColumn);
    const isIndented = later.every((line) => line === "" || line.startsWith(margin));
    if (this.answersSignal || !isIndented || !goesOn(first)) return undefined;
    return [first, ...later.map((line) => line.trimStart())].join("\n");
  }
}
