/** Many rows of text, and all that a full-screen program sends as it ends. */
const MAX_BYTES = 2048;

/** Keeps the end of the output since its last newline, which is all that is needed to tell the cursor's column. */
export class OpenRow {
  /** The start is lost. */
  overflowed = false;
  private readonly buffer = Buffer.allocUnsafeSlow(MAX_BYTES);
  private length = 0;

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  add(output: Buffer): void {
    const start = output.lastIndexOf(0x0a) + 1;
    if (start > 0) this.clear();
    const added = Math.min(output.length - start, MAX_BYTES);
    const kept = Math.min(this.length, MAX_BYTES - added);
    this.overflowed ||= this.length + output.length - start > MAX_BYTES;
    this.buffer.copyWithin(0, this.length - kept, this.length);
    this.length = kept + output.copy(this.buffer, kept, output.length - added);
  }

  clear(): void {
    this.length = 0;
    this.overflowed = false;
  }
}
