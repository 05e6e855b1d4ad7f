import type { Mark, ShellLine } from "../../parser/marks.ts";
import type { Screen } from "../../parser/screen.ts";
import type { KeyEffect, LineReader } from "../line-reader.ts";

/** fish's line is read from the screen. Where that cannot tell, fish 4 reports it when asked. */
export class FishReader implements LineReader {
  readonly seesViMode = false;
  readonly proofOfEditing = "line";

  /** Holds until the next key. */
  private reported: ShellLine | undefined;
  /** What follows the cursor, while only typing has happened since it was known. */
  private keptAfter: string | undefined = "";
  private drewSinceKey = false;

  constructor(private readonly screen: Screen) {}

  get line(): ShellLine | undefined {
    if (this.reported) return this.reported;
    const before = this.screen.readBeforeCursor();
    return before === undefined ? undefined : { before, after: this.after, earlier: "" };
  }

  /** On screen it may be an autosuggestion or a right prompt, but typing never changes it. */
  private get after(): string {
    const { keptAfter, screen } = this;
    if (keptAfter === "") return "";
    const shown = screen.readAfterCursor();
    if (keptAfter === undefined) return screen.sameStyleAcrossCursor ? shown : "";
    // In vi mode a letter may have moved the cursor.
    return shown.trim()[0] === keptAfter.trim()[0] ? keptAfter : "";
  }

  output(): void {
    this.drewSinceKey = true;
  }

  mark(mark: Mark): void {
    if (mark.kind === "prompt") {
      this.reported = undefined;
      this.keptAfter = "";
    } else if (mark.kind === "line") this.reported = mark.line;
    else if (mark.kind === "answer") {
      this.keptAfter = mark.line?.after;
      // The widget may have changed the line that fish last reported.
      this.reported &&= mark.line;
    }
  }

  keySent(effect: KeyEffect): void {
    if (effect === "other") this.keptAfter = undefined;
    else if (this.drewSinceKey) this.keptAfter = this.after;
    this.drewSinceKey = false;
    this.reported = undefined;
  }
}
