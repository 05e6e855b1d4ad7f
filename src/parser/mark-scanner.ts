import { type Mark, markPrefix, parseMark } from "./marks.ts";

export interface MarkSink {
  bytes(bytes: Buffer): void;
  mark(mark: Mark): void;
}

const BEL = 0x07;
const ESC = 0x1b;
const NOTHING: Buffer = Buffer.alloc(0);
const STRING_TERMINATOR = Buffer.from("\x1b\\");
/** The longest report is 16,384 characters of up to 4 bytes, each escaped to 3. */
const MAX_PAYLOAD = 256 * 1024;

/** Hooks escape these, so one inside a mark means that Ctrl-C or another writer cut the mark short. */
const endsPayload = (byte: number): boolean => byte === BEL || byte === ESC || byte === 0x0a || byte === 0x0d;

/** Takes our marks out of the shell's output and passes every other byte on, in order. */
export class MarkScanner {
  private readonly prefix: Buffer;
  /** Coloured output is full of ESC, so searching from the `]` is several times quicker. */
  private readonly afterEscape: Buffer;
  /** The end of the last chunk, which may be the start of a mark. */
  private carry = NOTHING;
  /** How much of `carry` has been passed on all the same. */
  private released = 0;
  private payload: Buffer | undefined;

  constructor(
    token: string,
    private readonly sink: MarkSink,
  ) {
    this.prefix = Buffer.from(markPrefix(token));
    this.afterEscape = this.prefix.subarray(1);
  }

  get holding(): boolean {
    return this.carry.length > this.released;
  }

  /** Whether `push` would only pass this on as it is, and so need not be called. */
  passesWhole(chunk: Buffer): boolean {
    if (this.carry.length > 0 || this.payload) return false;
    // Looking for one byte is quicker still, and rules out most of a flood.
    if (chunk[chunk.length - 1] !== ESC && !chunk.includes(this.afterEscape[0] as number)) return true;
    return this.findPrefix(chunk, 0) === chunk.length;
  }

  push(chunk: Buffer): void {
    const data = this.carry.length > 0 ? Buffer.concat([this.carry, chunk]) : chunk;
    const released = this.released;
    this.carry = NOTHING;
    this.released = 0;
    const pass = (from: number, to: number): void => {
      if (to > Math.max(from, released)) this.sink.bytes(data.subarray(Math.max(from, released), to));
    };

    let position = 0;
    while (position < data.length) {
      if (this.payload) {
        position = this.readPayload(this.payload, data, position);
        continue;
      }
      const start = this.findPrefix(data, position);
      pass(position, start);
      if (start + this.prefix.length > data.length) {
        if (start < data.length) this.carry = Buffer.from(data.subarray(start));
        this.released = Math.max(0, released - start);
        return;
      }
      // The terminal has seen how this mark begins, and would wait for its end.
      if (start < released) this.sink.bytes(STRING_TERMINATOR.subarray(released === 1 ? 1 : 0));
      this.payload = NOTHING;
      position = start + this.prefix.length;
    }
  }

  /** Passes on the held bytes, when no more are coming soon. */
  release(): void {
    if (!this.holding) return;
    const held = this.carry.subarray(this.released);
    this.released = this.carry.length;
    this.sink.bytes(held);
  }

  /** Where a prefix starts, whole or cut off by the end of the data; else the data's length. */
  private findPrefix(data: Buffer, from: number): number {
    const rest = this.afterEscape;
    for (let at = data.indexOf(rest, from + 1); at >= 0; at = data.indexOf(rest, at + 1)) {
      if (data[at - 1] === ESC) return at - 1;
    }
    const last = data.lastIndexOf(ESC);
    const kept = data.length - last;
    // One byte rules out most sequences, and costs far less than the call that compares the rest.
    const mayBeCut = last >= from && kept <= rest.length && (kept === 1 || data[last + 1] === rest[0]);
    return mayBeCut && data.compare(this.prefix, 0, kept, last) === 0 ? last : data.length;
  }

  private readPayload(earlier: Buffer, data: Buffer, from: number): number {
    const limit = Math.min(data.length, from + MAX_PAYLOAD - earlier.length);
    let end = from;
    while (end < limit && !endsPayload(data[end] as number)) end++;
    const payload = Buffer.concat([earlier, data.subarray(from, end)]);
    this.payload = end === data.length ? payload : undefined;
    if (data[end] !== BEL) return end;
    const mark = parseMark(payload);
    if (mark) this.sink.mark(mark);
    return end + 1;
  }
}
