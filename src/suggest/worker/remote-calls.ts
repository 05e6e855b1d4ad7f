// The side channel to a remote host belongs to the main thread, and the engine runs in the worker. This joins the two.
import type { Call } from "../../machine/remote.ts";

/** A request with no words cancels the call of its id. */
export type CallRequest = { type: "call"; id: number; words?: readonly string[] };
export type CallReply = { type: "reply"; id: number } & (
  | { status: number; stdout: Uint8Array; stderr: Uint8Array }
  | { error: string }
);

const asBuffer = ({ buffer, byteOffset, length }: Uint8Array): Buffer =>
  Buffer.from(buffer, byteOffset, length);

/** The main thread's end. */
export class CallServer {
  private readonly running = new Map<number, AbortController>();

  constructor(
    private readonly call: Call,
    private readonly send: (reply: CallReply) => void,
  ) {}

  async serve({ id, words }: CallRequest): Promise<void> {
    if (!words) return this.running.get(id)?.abort();
    const controller = new AbortController();
    this.running.set(id, controller);
    const outcome = await this.call(words, controller.signal).catch((error: Error) => ({
      error: error.message,
    }));
    this.running.delete(id);
    this.send({ type: "reply", id, ...outcome });
  }

  cancelAll(): void {
    for (const controller of this.running.values()) controller.abort();
  }
}

/** The worker's end. */
export class CallClient {
  private readonly waiting = new Map<number, (reply: CallReply) => void>();
  private nextId = 0;

  constructor(private readonly send: (request: CallRequest) => void) {}

  readonly call: Call = async (words, signal) => {
    signal?.throwIfAborted();
    const id = this.nextId++;
    const cancel = (): void => this.send({ type: "call", id });
    signal?.addEventListener("abort", cancel);
    this.send({ type: "call", id, words });
    const reply = await new Promise<CallReply>((resolve) => this.waiting.set(id, resolve));
    this.waiting.delete(id);
    signal?.removeEventListener("abort", cancel);
    if ("error" in reply) throw signal?.reason ?? new Error(reply.error);
    return { status: reply.status, stdout: asBuffer(reply.stdout), stderr: asBuffer(reply.stderr) };
  };

  receive(reply: CallReply): void {
    this.waiting.get(reply.id)?.(reply);
  }
}
