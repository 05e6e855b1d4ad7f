import { spawn } from "node:child_process";
import type { Writable } from "node:stream";
import { encodeBytes } from "../../base/raw-bytes.ts";
import type { Call, Reply } from "../../machine/remote.ts";
import { decodeReply, type Frame, FrameReader, MAX_REPLY_BYTES, ProtocolError } from "./frames.ts";
import { Pacer } from "./pacer.ts";
import { callOf } from "./quote.ts";

/** A long PATH and a few generators. A host that never answers must not make the queue grow for ever. */
const MAX_PENDING = 256;
/** Calls that have no reply are dropped while the host leaves this much unread. */
const MAX_UNSENT = 1 << 20;

interface Request {
  id: number;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
  /** The call, until it has been sent. */
  unsent?: readonly string[];
  /** The frames that are on their way, oldest first. */
  awaited: { maxBytes: number; askedAt: number }[];
  /** Known from the first frame on. `offset`: the bytes before it have been asked for. */
  reply?: { status: number; total: number; offset: number; pieces: Buffer[] };
  isCancelled?: boolean;
}

const bytesLeft = ({ reply }: Request): number => (reply ? reply.total - reply.offset : 0);

/** The side channel: a second command on the host, with no terminal, which answers calls. */
export class Channel {
  private input: Writable | undefined;
  private readonly pending = new Map<number, Request>();
  private readonly pacer = new Pacer();
  private readonly uploads: string[] = [];
  private timer: NodeJS.Timeout | undefined;
  private lastId = 0;

  /** Starts the command. Once that has ended, each call rejects with the end of what it printed as errors. */
  open([program = "", ...args]: string[]): void {
    // In a session of its own, so that it cannot read the terminal and Ctrl-C does not reach it.
    const child = spawn(program, args, { detached: true });
    const frames = new FrameReader(
      (id) => this.pending.get(id)?.awaited[0]?.maxBytes,
      (frame) => this.receive(frame),
    );
    let errors = "";
    this.input = child.stdin.on("error", () => {});
    child.stderr.on("data", (chunk) => {
      errors = `${errors}${chunk}`.slice(-1000);
    });
    child.stdout.on("data", (chunk: Buffer) => {
      try {
        if (this.input) frames.push(chunk);
      } catch (error) {
        this.close(error as Error);
      }
    });
    child.on("error", (error) => this.close(error)).on("close", () => this.close(new Error(errors)));
  }

  /** The end of its input makes the host clean up. Nothing waits for that, since the link may be dead. */
  close(error = new Error("the side channel was closed")): void {
    this.input?.end();
    this.input = undefined;
    clearTimeout(this.timer);
    for (const { reject } of this.pending.values()) reject(error);
    this.pending.clear();
    this.uploads.length = 0;
  }

  /** Runs beside other calls, and gives way to the terminal. */
  readonly job: Call = (words, signal) => {
    let cancel = (): void => {};
    return new Promise<Reply>((resolve, reject) => {
      signal?.throwIfAborted();
      // A word that cannot be quoted fails here, and not later in the queue.
      callOf(words);
      const request = this.add({ resolve, reject, unsent: words });
      cancel = () => this.cancel(request, signal?.reason);
      signal?.addEventListener("abort", cancel);
      this.sendWhatIsDue();
    }).finally(() => signal?.removeEventListener("abort", cancel));
  };

  /** Goes at once, ends before any later call begins, and comes back whole. It is for what a key waits on. */
  readonly step: Call = (words) =>
    new Promise((resolve, reject) => {
      const request = this.add({ resolve, reject });
      this.ask(request, MAX_REPLY_BYTES, ["step", request.id, MAX_REPLY_BYTES, ...words]);
    });

  /** A call that has no reply. */
  tell(words: readonly string[]): void {
    if (this.input && this.input.writableLength < MAX_UNSENT) this.write(callOf(words));
  }

  write(script: string): void {
    this.input?.write(encodeBytes(script));
  }

  /** For short calls that have no reply and can wait. They keep their order. */
  writeWhenQuiet(calls: string[]): void {
    this.uploads.push(...calls);
    this.sendWhatIsDue();
  }

  /** A key has gone to the host, or output has come from it. */
  noteTerminalActivity(): void {
    this.pacer.noteTerminalActivity(performance.now());
  }

  private add(parts: Omit<Request, "id" | "awaited">): Request {
    if (!this.input) throw new Error("the side channel is closed");
    if (this.pending.size >= MAX_PENDING) throw new Error("the host does not answer");
    const request = { ...parts, id: ++this.lastId, awaited: [] };
    this.pending.set(request.id, request);
    return request;
  }

  /** Returns the length of the call. */
  private ask(request: Request, maxBytes: number, words: (string | number)[]): number {
    const call = callOf(words);
    request.awaited.push({ maxBytes, askedAt: performance.now() });
    this.write(call);
    return call.length;
  }

  private cancel(request: Request, reason: unknown): void {
    if (!this.pending.has(request.id)) return;
    request.reject(reason);
    request.isCancelled = true;
    if (request.unsent) this.pending.delete(request.id);
    else if (!request.reply) this.tell(["cancel", String(request.id)]);
    else this.skipRest(request);
  }

  /** An empty last piece makes the host drop the reply. */
  private skipRest(request: Request): void {
    if (!request.reply || bytesLeft(request) === 0) return;
    request.reply.offset = request.reply.total;
    this.askForPiece(request, 0);
  }

  private askForPiece(request: Request, length: number): void {
    const { id, reply } = request;
    if (!reply) return;
    this.ask(request, length, ["more", id, reply.total, reply.offset, length]);
    reply.offset += length;
  }

  /** New calls go first, then pieces of the reply that is nearest its end. Uploads go the other way, beside them. */
  private sendWhatIsDue(): void {
    const { pacer } = this;
    clearTimeout(this.timer);
    for (;;) {
      const requests = [...this.pending.values()];
      const inFlight = requests.reduce((sum, { reply, awaited }) => sum + (reply ? awaited.length : 0), 0);
      const unfinished = inFlight < pacer.maxPiecesInFlight ? requests.filter(bytesLeft) : [];
      const next =
        requests.find(({ unsent }) => unsent) ?? unfinished.sort((a, b) => bytesLeft(a) - bytesLeft(b))[0];
      if (!next && this.uploads.length === 0) return;
      const now = performance.now();
      const wait = (next?.unsent ? pacer.nextCallAt : pacer.nextPieceAt) - now;
      if (wait > 0) {
        this.timer = setTimeout(() => this.sendWhatIsDue(), wait);
        return;
      }
      if (next?.unsent) {
        const maxBytes = pacer.firstPieceBytes(now);
        const length = this.ask(next, maxBytes, ["job", next.id, maxBytes, ...next.unsent]);
        next.unsent = undefined;
        pacer.noteSent(Math.max(length, maxBytes), now);
        continue;
      }
      const length = next ? Math.min(pacer.pieceBytes, bytesLeft(next)) : 0;
      // After a pause, an empty piece measures the bare round trip.
      if (next && inFlight === 0) this.askForPiece(next, 0);
      if (next) this.askForPiece(next, length);
      const upload = this.uploads.shift() ?? "";
      this.write(upload);
      pacer.noteSent(Math.max(length, upload.length), now);
    }
  }

  private receive({ id, status, total, bytes }: Frame): void {
    const request = this.pending.get(id);
    const asked = request?.awaited.shift();
    if (!request || !asked) return;
    if (bytes.length !== Math.min(asked.maxBytes, total)) throw new ProtocolError("a frame is cut short");
    this.pacer.noteRoundTrip(performance.now() - asked.askedAt, request.reply && bytes.length);
    request.reply ??= { status, total, offset: bytes.length, pieces: [] };
    request.reply.pieces.push(bytes);
    if (request.isCancelled) this.skipRest(request);
    if (bytesLeft(request) === 0 && request.awaited.length === 0) {
      if (!request.isCancelled)
        request.resolve(decodeReply(request.reply.status, Buffer.concat(request.reply.pieces)));
      this.pending.delete(id);
    }
    this.sendWhatIsDue();
  }
}
