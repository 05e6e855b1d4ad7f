// A host's replies. Each is a line `ID STATUS OUT ERR`, then that many bytes of output and of errors.
import type { Reply } from "../../machine/remote.ts";

/** shell/remote/channel.sh cuts a job's output at these lengths, so only a broken or hostile host exceeds them. */
export const MAX_STDOUT = 8 << 20;
export const MAX_STDERR = 64 << 10;
const MAX_HEADER = 48;
const HEADER = /^(\d{1,9}) (\d{1,3}) +(\d{1,8}) +(\d{1,8})$/;
const NEWLINE = 0x0a;

export class ProtocolError extends Error {}

interface Body {
  id: number;
  status: number;
  stdoutLength: number;
  bytes: Buffer;
  filled: number;
}

/** Cuts a stream into replies. After it has thrown, it is of no further use. */
export class FrameReader {
  private header = "";
  private body: Body | undefined;

  constructor(
    /** The host only ever answers, so a reply that nobody waits for is an error. */
    private readonly isAwaited: (id: number) => boolean,
    private readonly onReply: (id: number, reply: Reply) => void,
  ) {}

  push(chunk: Buffer): void {
    for (let at = 0; at < chunk.length; ) {
      at = this.body ? this.readBody(this.body, chunk, at) : this.readHeader(chunk, at);
      const { body } = this;
      if (!body || body.filled < body.bytes.length) continue;
      this.body = undefined;
      const { id, status, stdoutLength, bytes } = body;
      this.onReply(id, {
        status,
        stdout: bytes.subarray(0, stdoutLength),
        stderr: bytes.subarray(stdoutLength),
      });
    }
  }

  private readBody(body: Body, chunk: Buffer, from: number): number {
    const copied = chunk.copy(body.bytes, body.filled, from);
    body.filled += copied;
    return from + copied;
  }

  private readHeader(chunk: Buffer, from: number): number {
    const newline = chunk.indexOf(NEWLINE, from);
    const end = newline < 0 ? chunk.length : newline;
    if (this.header.length + end - from > MAX_HEADER) throw new ProtocolError("a reply's header is too long");
    this.header += chunk.toString("latin1", from, end);
    if (newline < 0) return end;

    const fields = HEADER.exec(this.header)?.slice(1).map(Number);
    this.header = "";
    if (!fields) throw new ProtocolError("a reply has no header");
    const [id = 0, status = 0, stdoutLength = 0, stderrLength = 0] = fields;
    if (!this.isAwaited(id)) throw new ProtocolError("a reply came that was not asked for");
    if (stdoutLength > MAX_STDOUT || stderrLength > MAX_STDERR)
      throw new ProtocolError("a reply is too long");
    this.body = { id, status, stdoutLength, bytes: Buffer.alloc(stdoutLength + stderrLength), filled: 0 };
    return end + 1;
  }
}
