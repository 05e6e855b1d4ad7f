/** Many rows of text, and all that a full-screen program sends as it ends. */
const MAX_LENGTH = 2048;
/** A clipboard's text or an image can be any length, and is no text on the row. */
const STRING_BODY = /(\x1b[\]P_])[^\x07\x1b]+/g;

/** Keeps the end of the output since its last newline, which is all that is needed to tell the cursor's column. */
export class OpenRow {
  /** The start is lost. */
  overflowed = false;
  private text = "";

  get bytes(): Buffer {
    return Buffer.from(this.text, "latin1");
  }

  add(output: Buffer): void {
    const start = output.lastIndexOf(0x0a) + 1;
    if (start > 0) this.clear();
    const text = (this.text + output.toString("latin1", start)).replace(STRING_BODY, "$1");
    this.overflowed ||= text.length > MAX_LENGTH;
    this.text = text.slice(-MAX_LENGTH);
  }

  clear(): void {
    this.text = "";
    this.overflowed = false;
  }
}
