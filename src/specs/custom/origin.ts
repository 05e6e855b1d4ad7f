// A person's own spec may run programs that the table has never heard of, and its failures are shown. Once it is
// merged with a built-in spec, only the identity of a generator, a script or a function still says whose it is.
import type { Location } from "./problem.ts";

/** The custom spec that a part comes from. */
export interface Origin {
  /** The spec's file, and then those that it imports. */
  files: string[];
  /** The root of the project that holds it, where its programs run. */
  root?: string;
  /** The servers that its programs may reach whatever `suggest.network` says, or `true` for any. */
  network: boolean | string[];
  /** The last lines that it wrote to the console. */
  log: string[];
  /** Where each generator or function is written. Empty unless the spec was loaded with its line numbers. */
  locations: WeakMap<object, Location>;
}

const origins = new WeakMap<object, Origin>();

export const originOf = (part: unknown): Origin | undefined => origins.get(part as object);

/** Notes the origin of everything in a custom spec, or in what its code returned. */
export function markOrigin(spec: unknown, origin: Origin): void {
  const seen = new Set<unknown>([spec]);
  for (const part of seen) {
    if (part !== Object(part)) continue;
    origins.set(part as object, origin);
    for (const inner of Object.values(part as object)) if (inner === Object(inner)) seen.add(inner);
  }
}
