// V8 lets the heaps of a busy process grow by tens of megabytes, and makes machine code for every function that runs
// a few times, to save time that a tab has plenty of. Three flags stop that; the hottest loops are still compiled.
// But V8 refuses every code cache, Node's own included, while a flag is not at its default, so they are lifted while
// a worker starts. The flags are the whole process's.
import { createRequire } from "node:module";

const THRIFTY = "--semi-space-growth-factor=1 --heap-growing-percent=20 --no-sparkplug";
const DEFAULTS = "--semi-space-growth-factor=2 --heap-growing-percent=0 --sparkplug";
/** V8 complains on the terminal about a flag that it has dropped. These are the versions that were checked. */
const LAST_KNOWN_NODE = 24;

let current = DEFAULTS;
let later: NodeJS.Immediate | undefined;

function setFlags(flags: string): void {
  if (flags === current || Number.parseInt(process.versions.node, 10) > LAST_KNOWN_NODE) return;
  current = flags;
  (createRequire("/")("node:v8") as typeof import("node:v8")).setFlagsFromString(flags);
}

export function allowCodeCaches(): void {
  clearImmediate(later);
  later = undefined;
  setFlags(DEFAULTS);
}

/** It takes a few milliseconds the first time, so rows that are waiting go first. */
export function saveMemory(): void {
  later ??= setImmediate(() => setFlags(THRIFTY));
}
