/** A program that draws a key writes less at a time. macOS hands a flood over in chunks of 1 kB. */
const MIN_CHUNK_BYTES = 512;
const BATCH_BYTES = 64 * 1024;
const LOOK_WITHIN_MS = 20;

/**
 * A command's output that the terminal has, and that nothing else has seen yet. Looking at a flood in batches costs
 * a fraction of looking at each chunk, and what is looked for matters only at the next key or prompt.
 */
export class Flood {
  private readonly batch = Buffer.allocUnsafeSlow(BATCH_BYTES);
  private length = 0;
  private timer: NodeJS.Timeout | undefined;

  /** `look` gets a buffer that is used again. */
  constructor(private readonly look: (bytes: Buffer) => void) {}

  static mayHold({ length }: Buffer): boolean {
    return length >= MIN_CHUNK_BYTES && length <= BATCH_BYTES;
  }

  add(chunk: Buffer): void {
    if (this.length + chunk.length > BATCH_BYTES) this.catchUp();
    this.batch.set(chunk, this.length);
    this.length += chunk.length;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.catchUp();
    }, LOOK_WITHIN_MS);
  }

  /** Call it before dealing with any later output or input. */
  catchUp(): void {
    const { batch, length } = this;
    this.length = 0;
    if (length > 0) this.look(batch.subarray(0, length));
  }
}
