// V8 lets the heaps of a busy process grow by tens of megabytes, to save time that a tab has plenty of.
// Two flags stop that. But V8 refuses every code cache, Node's own included, while a flag is not at its default,
// so they are lifted whenever a worker starts.
import { createRequire } from "node:module";

const SMALL_HEAPS = "--semi-space-growth-factor=1 --heap-growing-percent=20";
const DEFAULTS = "--semi-space-growth-factor=2 --heap-growing-percent=0";
/** A worker has loaded long before this. */
const LIFTED_FOR_MS = 1000;
/** V8 complains on the terminal about a flag that it has dropped. These are the versions that were checked. */
const LAST_KNOWN_NODE = 24;

let current = DEFAULTS;
let timer: NodeJS.Timeout | undefined;

function setFlags(flags: string): void {
  if (flags === current || Number.parseInt(process.versions.node, 10) > LAST_KNOWN_NODE) return;
  current = flags;
  (createRequire("/")("node:v8") as typeof import("node:v8")).setFlagsFromString(flags);
}

/** The flags are the whole process's. */
export function keepHeapsSmallAfterLoading(): void {
  setFlags(DEFAULTS);
  clearTimeout(timer);
  timer = setTimeout(() => setFlags(SMALL_HEAPS), LIFTED_FOR_MS).unref();
}
