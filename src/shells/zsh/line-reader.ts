import type { Mark, ShellLine } from "../../parser/marks.ts";
import type { Screen } from "../../parser/screen.ts";
import type { Awaiting, KeyEffect, LineReader } from "../line-reader.ts";

/** zsh reports its line before each redraw. */
export class ZshReader implements LineReader {
  readonly seesViMode = true;
  line: ShellLine | undefined;
  awaited: Awaiting | undefined;

  constructor(private readonly screen: Screen) {}

  output(): void {
    this.awaited = undefined;
  }

  mark(mark: Mark): void {
    if (mark.kind === "prompt") {
      this.line = undefined;
      this.awaited = undefined;
    } else if (mark.kind === "line" || mark.kind === "answer") {
      const { line } = mark;
      if (line && this.line && line.before !== this.line.before)
        this.awaited = this.awaitedFor(line, this.line);
      this.line = line;
    }
  }

  provesEditing({ kind }: Mark): boolean {
    return kind === "input";
  }

  keySent(effect: KeyEffect): void {
    if (effect === "other") this.line = undefined;
  }

  /** A plugin such as zsh-autosuggestions may have drawn the line already. */
  private awaitedFor(line: ShellLine, previous: ShellLine): Awaiting | undefined {
    const shown = this.screen.readLinesBeforeCursor()?.join("\n");
    if (shown === line.before) return undefined;
    return shown === previous.before || this.awaited === "draw" ? "draw" : "maybe-draw";
  }
}
