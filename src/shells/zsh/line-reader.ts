import type { Mark, ShellLine } from "../../parser/marks.ts";
import type { Screen } from "../../parser/screen.ts";
import type { KeyEffect, LineReader } from "../line-reader.ts";

/** zsh reports its line before each redraw. */
export class ZshReader implements LineReader {
  readonly seesViMode = true;
  line: ShellLine | undefined;
  awaitingRedraw = false;

  constructor(private readonly screen: Screen) {}

  output(): void {
    this.awaitingRedraw = false;
  }

  mark(mark: Mark): void {
    if (mark.kind === "prompt") {
      this.line = undefined;
      this.awaitingRedraw = false;
    } else if (mark.kind === "line" || mark.kind === "answer") {
      const { line } = mark;
      // A plugin such as zsh-autosuggestions may have drawn the line already.
      if (line && this.line && line.before !== this.line.before) {
        this.awaitingRedraw = line.before !== this.screen.readBeforeCursor();
      }
      this.line = line;
    }
  }

  provesEditing({ kind }: Mark): boolean {
    return kind === "input";
  }

  keySent(effect: KeyEffect): void {
    if (effect === "other") this.line = undefined;
  }
}
