import { createRequire } from "node:module";

/**
 * Collects this thread's garbage and returns the pages to the system. Only the inspector can do that without a
 * V8 flag. Its session is in this thread, and opens no port.
 */
export function compactHeap(): Promise<void> {
  return new Promise<void>((resolve) => {
    const { Session } = createRequire("/")("node:inspector") as typeof import("node:inspector");
    const session = new Session();
    session.connect();
    session.post("HeapProfiler.collectGarbage", () => setImmediate(() => resolve(session.disconnect())));
    // Node may be built without the inspector.
  }).catch(() => {});
}
