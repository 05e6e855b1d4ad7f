import { closeSync, fstatSync, openSync, readSync } from "node:fs";

/** A file's bytes from an offset on, or all of them for a negative one. */
export function readTail(file: string, from: number): Buffer {
  const descriptor = openSync(file, "r");
  try {
    const start = Math.max(0, from);
    const bytes = Buffer.allocUnsafe(Math.max(0, fstatSync(descriptor).size - start));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
  } finally {
    closeSync(descriptor);
  }
}
