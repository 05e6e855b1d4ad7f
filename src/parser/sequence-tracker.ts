type State = "ground" | "escape" | "control" | "string";

const STRING_OPENERS = new Set(Buffer.from("]PX^_k"));

/** Follows the shell's output just far enough to know when the popup may write between its bytes. */
export class SequenceTracker {
  private state: State = "ground";
  private continuationBytes = 0;

  /** No sequence or character is half written. */
  get betweenSequences(): boolean {
    return this.state === "ground" && this.continuationBytes === 0;
  }

  feed(bytes: Buffer): void {
    for (const byte of bytes) {
      if (byte === 0x1b) this.state = "escape";
      else if (byte === 0x18 || byte === 0x1a) this.state = "ground";
      else if (this.state === "string" && byte === 0x07) this.state = "ground";
      else if (this.state === "control" && byte >= 0x40) this.state = "ground";
      else if (this.state === "escape" && byte >= 0x30) {
        this.state = byte === 0x5b ? "control" : STRING_OPENERS.has(byte) ? "string" : "ground";
      }
      if (byte >= 0xc0) this.continuationBytes = byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : 1;
      else this.continuationBytes = byte >= 0x80 ? Math.max(0, this.continuationBytes - 1) : 0;
    }
  }
}
