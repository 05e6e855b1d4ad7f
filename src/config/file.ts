import { closeSync, constants, fstatSync, lstatSync, openSync, readFileSync } from "node:fs";
import { decodeText } from "../base/text.ts";

/** Fifty times the commented default. Anything larger is some other file, and every tab would read it. */
const LARGEST_FILE = 256 * 1024;

export type FileContents =
  { kind: "text"; text: string; bytes: Buffer } | { kind: "absent" } | { kind: "unusable"; reason: string };

function readOpened(descriptor: number): FileContents {
  const stats = fstatSync(descriptor);
  let reason: string | undefined;
  if (stats.isDirectory()) reason = "is a directory; move it away and put a file there.";
  else if (!stats.isFile()) reason = "is not a regular file; put one there.";
  else if (stats.size > LARGEST_FILE) reason = `is over ${LARGEST_FILE / 1024} kB; is it the right file?`;
  if (reason) return { kind: "unusable", reason };
  const bytes = readFileSync(descriptor);
  return { kind: "text", text: decodeText(bytes), bytes };
}

/** Never throws, and never waits on a pipe or a device. */
export function readConfigFile(path: string): FileContents {
  let descriptor: number | undefined;
  try {
    if (!lstatSync(path, { throwIfNoEntry: false })) return { kind: "absent" };
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
    return readOpened(descriptor);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOTDIR") return { kind: "absent" };
    if (code === "ENOENT")
      return { kind: "unusable", reason: "links to a file that is gone; remove the link." };
    return { kind: "unusable", reason: `cannot be read (${code}); check its permissions.` };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
