// A host's replies. Each comes in frames: a line `ID STATUS TOTAL LENGTH`, and then LENGTH of the reply's TOTAL bytes.
// Joined, and unpacked if they are gzip, they are a line with the length of the errors, the errors, and the output.
import { gunzipSync } from "node:zlib";
import type { Reply } from "../../machine/remote.ts";

/** shell/remote/channel.sh cuts a job's output at 8 MB, so only a broken or hostile host exceeds this. */
export const MAX_REPLY_BYTES = 9 << 20;
/** Comes before the first frame, and after whatever the host's start-up files have printed. */
const START = "<ghostline replies>\n";
const MAX_BEFORE_START = 256 << 10;
const MAX_HEADER = 48;
const HEADER = /^(\d{1,9}) (\d{1,3}) (\d{1,8}) (\d{1,8})$/;
const NEWLINE = 0x0a;
const GZIP = 0x1f;

export class ProtocolError extends Error {}

export interface Frame {
  id: number;
  status: number;
  total: number;
  bytes: Buffer;
}

/** Cuts a stream into frames. After it has thrown, it is of no further use. */
export class FrameReader {
  private hasStarted = false;
  private skipped = 0;
  private line = "";
  private frame: Frame | undefined;
  private filled = 0;

  constructor(
    /** How many bytes were asked for. The host only ever answers, so any other frame is an error. */
    private readonly allowance: (id: number) => number | undefined,
    private readonly onFrame: (frame: Frame) => void,
  ) {}

  push(chunk: Buffer): void {
    for (let at = 0; at < chunk.length; ) {
      at = this.frame ? this.readBody(this.frame, chunk, at) : this.readLine(chunk, at);
      const { frame } = this;
      if (!frame || this.filled < frame.bytes.length) continue;
      [this.frame, this.filled] = [undefined, 0];
      this.onFrame(frame);
    }
  }

  private readBody({ bytes }: Frame, chunk: Buffer, from: number): number {
    const copied = chunk.copy(bytes, this.filled, from);
    this.filled += copied;
    return from + copied;
  }

  private readLine(chunk: Buffer, from: number): number {
    const end = chunk.indexOf(NEWLINE, from) + 1 || chunk.length;
    const line = this.line + chunk.toString("latin1", from, end);
    this.line = line.endsWith("\n") ? "" : line;
    if (!this.hasStarted) {
      this.hasStarted = line.endsWith(START);
      this.skipped += end - from;
      if (this.skipped > MAX_BEFORE_START) throw new ProtocolError("the host printed too much");
    } else if (line.length > MAX_HEADER) throw new ProtocolError("a frame's header is too long");
    else if (this.line === "") this.frame = this.frameOf(line.slice(0, -1));
    return end;
  }

  private frameOf(header: string): Frame {
    const fields = HEADER.exec(header)?.slice(1).map(Number);
    if (!fields) throw new ProtocolError("a frame has no header");
    const [id = 0, status = 0, total = 0, length = 0] = fields;
    if (length > (this.allowance(id) ?? -1)) throw new ProtocolError("a frame came that was not asked for");
    if (total > MAX_REPLY_BYTES) throw new ProtocolError("a reply is too long");
    return { id, status, total, bytes: Buffer.alloc(length) };
  }
}

/** Throws if the bytes are damaged, or unpack to more than a reply may hold. */
export function decodeReply(status: number, packed: Buffer): Reply {
  const bytes = packed[0] === GZIP ? gunzipSync(packed, { maxOutputLength: MAX_REPLY_BYTES }) : packed;
  const start = bytes.indexOf(NEWLINE) + 1;
  const end = start + Number(/^\d{1,8}/.exec(bytes.toString("latin1", 0, start))?.[0] ?? 0);
  return { status, stderr: bytes.subarray(start, end), stdout: bytes.subarray(end) };
}
