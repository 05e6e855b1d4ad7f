// An upgrade replaces the package under open tabs, which load parts of it late and start their worker again after
// each rest. A file that is held open keeps its old contents, so a tab goes on with the version that it began with.
import { fstatSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { packageFile } from "./paths.ts";

/** Descriptors by path in the package. Every thread of the process can read them. */
export type HeldFiles = Record<string, number>;

/** Each bundle has its own copy of this module, and they must share one table. */
const TABLE = Symbol.for("ghostline.heldFiles");

export function heldFiles(): HeldFiles {
  const thread = globalThis as { [TABLE]?: HeldFiles };
  thread[TABLE] ??= {};
  return thread[TABLE];
}

/** A descriptor that stays open. It is shared, so read from it by position. */
export function openShipped(path: string): number {
  const held = heldFiles();
  held[path] ??= openSync(packageFile(path), "r");
  return held[path];
}

/** Holds the files of a folder whose names pass. One that cannot be opened is reported when it is read. */
export function holdShipped(folder: string, isWanted: (name: string) => boolean = () => true): void {
  try {
    for (const name of readdirSync(packageFile(folder))) if (isWanted(name)) openShipped(`${folder}/${name}`);
  } catch {
    // See above.
  }
}

export function readShipped(path: string): Buffer {
  const descriptor = heldFiles()[path];
  if (descriptor === undefined) return readFileSync(packageFile(path));
  const bytes = Buffer.allocUnsafeSlow(fstatSync(descriptor).size);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, 0));
}
