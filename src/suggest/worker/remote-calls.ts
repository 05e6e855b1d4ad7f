// The side channel to a host belongs to the main thread, and the engine runs in the worker. This joins the two.
import { MessageChannel, type MessagePort } from "node:worker_threads";
import type { Call } from "../../machine/remote.ts";

/** A request with no words cancels the call of its id. */
type Request = { id: number; words?: readonly string[] };
type Response = { id: number } & (
  | { status: number; stdout: Uint8Array; stderr: Uint8Array }
  | { error: string }
);

const asBuffer = ({ buffer, byteOffset, length }: Uint8Array): Buffer =>
  Buffer.from(buffer, byteOffset, length);

/** In the main thread. Returns the worker's end. What is still running on the host ends with that worker. */
export function serveCalls(call: Call): MessagePort {
  const { port1: port, port2: forWorker } = new MessageChannel();
  const running = new Map<number, AbortController>();
  port.on("message", async ({ id, words }: Request) => {
    if (!words) return running.get(id)?.abort();
    const controller = new AbortController();
    running.set(id, controller);
    const outcome = await call(words, controller.signal).catch((error: Error) => ({ error: error.message }));
    running.delete(id);
    port.postMessage({ id, ...outcome } satisfies Response);
  });
  port.on("close", () => {
    for (const controller of running.values()) controller.abort();
  });
  port.unref();
  return forWorker;
}

/** In the worker. */
export function callsOver(port: MessagePort): Call {
  const waiting = new Map<number, (response: Response) => void>();
  let nextId = 0;
  port.on("message", (response: Response) => waiting.get(response.id)?.(response));
  return async (words, signal) => {
    signal?.throwIfAborted();
    const id = nextId++;
    const cancel = (): void => port.postMessage({ id } satisfies Request);
    signal?.addEventListener("abort", cancel);
    port.postMessage({ id, words } satisfies Request);
    const response = await new Promise<Response>((resolve) => waiting.set(id, resolve));
    waiting.delete(id);
    signal?.removeEventListener("abort", cancel);
    if ("error" in response) throw signal?.reason ?? new Error(response.error);
    return { status: response.status, stdout: asBuffer(response.stdout), stderr: asBuffer(response.stderr) };
  };
}
