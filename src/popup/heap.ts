import { createRequire } from "node:module";

/** Changing a flag makes V8 refuse its code caches, so this waits until the popup and the worker have loaded. */
const AFTER_MS = 1000;
/** V8 complains on the terminal about a flag that it has dropped. These are the versions that were checked. */
const LAST_KNOWN_NODE = 24;

/** V8 lets the heaps of a busy process grow by tens of megabytes, to save time that a tab has plenty of. */
export function keepHeapsSmall(): void {
  if (Number.parseInt(process.versions.node, 10) > LAST_KNOWN_NODE) return;
  setTimeout(() => {
    const { setFlagsFromString } = createRequire("/")("node:v8") as typeof import("node:v8");
    setFlagsFromString("--semi-space-growth-factor=1 --heap-growing-percent=20");
  }, AFTER_MS);
}
