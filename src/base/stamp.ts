import { type Stats, statSync } from "node:fs";

export const stampFrom = ({ ino, size, mtimeMs, ctimeMs }: Stats): string =>
  `${ino}:${size}:${mtimeMs}:${ctimeMs}`;

/** A value that changes when the file or directory does. Undefined when there is none, or none within reach. */
export function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && stampFrom(stats);
  } catch {
    return undefined;
  }
}

// File systems round their times, the coarsest to two seconds.
const TIME_GRAIN_MS = 2000;

/** Whether another write is sure to change this stamp. One just after the last may get the same time. */
export function isSettled(stamp: string): boolean {
  return Date.now() - Number(stamp.split(":").at(-1)) > TIME_GRAIN_MS;
}
