type State = "ground" | "escape" | "control" | "string";

/** SGR, and the sequences that move or erase within one row. */
const ROW_FINALS = new Set(Buffer.from("mKCDGP@X"));

/** Follows the shell's output just far enough to know when the popup may write between its bytes. */
export class SequenceTracker {
  private state: State = "ground";
  private continuationBytes = 0;

  /** No sequence or character is half written. */
  get betweenSequences(): boolean {
    return this.state === "ground" && this.continuationBytes === 0;
  }

  /** Returns whether the bytes hold nothing, wrapping aside, that reaches beyond the cursor's row. */
  feed(bytes: Buffer): boolean {
    let withinRow = true;
    for (const byte of bytes) {
      if (byte === 0x1b) this.state = "escape";
      else if (byte === 0x18 || byte === 0x1a) this.state = "ground";
      else if (this.state === "string") this.state = byte === 0x07 ? "ground" : "string";
      else if (byte >= 0x0a && byte <= 0x0c) withinRow = false;
      else if (this.state === "escape") withinRow = this.afterEscape(byte) && withinRow;
      else if (this.state === "control" && byte >= 0x40) {
        this.state = "ground";
        withinRow &&= ROW_FINALS.has(byte);
      }
      if (byte >= 0xc0) this.continuationBytes = byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : 1;
      else this.continuationBytes = byte >= 0x80 ? Math.max(0, this.continuationBytes - 1) : 0;
    }
    return withinRow;
  }

  private afterEscape(byte: number): boolean {
    if (byte < 0x30) return true;
    const character = String.fromCharCode(byte);
    if (character === "[") this.state = "control";
    else this.state = "]PX^_k".includes(character) ? "string" : "ground";
    // B ends `ESC ( B`, which terminfo's attribute reset begins with.
    return "[]\\B".includes(character);
  }
}
