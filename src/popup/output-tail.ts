import { stripVTControlCharacters } from "node:util";

/** A few screens of text. What a person wants next is nearly always on the last one. */
const MAX_BYTES = 16 << 10;
/** A full-screen program switches to the other screen, or places its cursor by row and column. */
const TAKES_SCREEN = /\x1b\[(?:\?(?:1049|1047|47)[hl]|\d+;\d+H)/g;
/** A title, a link's target or an image. It is not text on the screen, and may never have been ended. */
const STRING = /\x1b[\]P_^X][^\x07\x1b]*(?:\x07|\x1b\\)?/g;

/** The end of what the running command has printed. Nothing looks at it before the command has ended. */
export class OutputTail {
  private bytes: Buffer | undefined;
  private length = 0;
  private isCut = false;

  clear(): void {
    this.bytes = undefined;
    this.length = 0;
    this.isCut = false;
  }

  add(chunk: Buffer): void {
    // With twice the room, the old bytes are moved only once for each `MAX_BYTES` that come.
    this.bytes ??= Buffer.allocUnsafeSlow(2 * MAX_BYTES);
    const added = chunk.subarray(-MAX_BYTES);
    this.isCut ||= this.length + chunk.length > MAX_BYTES;
    if (this.length + added.length > this.bytes.length) {
      this.bytes.copyWithin(0, this.length - (MAX_BYTES - added.length), this.length);
      this.length = MAX_BYTES - added.length;
    }
    this.length += added.copy(this.bytes, this.length);
  }

  /** Whole lines of plain text, as far as they came after any full-screen program. */
  get text(): string {
    let text = this.bytes?.toString("utf8", Math.max(0, this.length - MAX_BYTES), this.length) ?? "";
    if (this.isCut) text = text.slice(text.indexOf("\n") + 1 || text.length);
    const last = [...text.matchAll(TAKES_SCREEN)].at(-1);
    if (last) text = last[0].endsWith("l") ? text.slice(last.index) : "";
    return stripVTControlCharacters(text.replace(STRING, ""))
      .replace(/\r+\n/g, "\n")
      .replace(/[^\P{Cc}\n]/gu, " ");
  }
}
