// These flags make V8 grow its heaps slowly, and compile only the hottest code. They save about 3 MB of a tab while
// typing, and 0.5 MB at rest. They cannot go on Node's command line: V8 refuses every code cache, Node's own included,
// while a flag is not at its default. So they are set once a worker has started, and lifted for the next start.
import { createRequire } from "node:module";

const LOW_MEMORY = "--semi-space-growth-factor=1 --heap-growing-percent=20 --no-sparkplug";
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

export function restoreDefaultFlags(): void {
  clearImmediate(later);
  later = undefined;
  setFlags(DEFAULTS);
}

/** Loading node:v8 takes a few milliseconds, so this waits until the rows at hand are drawn. */
export function setLowMemoryFlags(): void {
  later ??= setImmediate(() => setFlags(LOW_MEMORY));
}
