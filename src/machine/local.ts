import { constants, type Stats } from "node:fs";
import { open, realpath, stat } from "node:fs/promises";
import { isExecutable } from "../base/executable.ts";
import { stampFrom } from "../base/stamp.ts";
import { onDisk } from "./disk.ts";
import { listFolder } from "./folder.ts";
import { type Contents, type Info, MAX_READ_BYTES, type Machine, type ReadOptions } from "./machine.ts";
import { runProcess, startProcess, type TrackProcessGroup } from "./process.ts";

async function infoOf(path: string): Promise<Info> {
  const stats: Stats = await stat(path);
  return {
    kind: stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other",
    size: stats.size,
    identity: String(stats.ino),
    stamp: stampFrom(stats),
    executable: stats.isFile() && (stats.mode & 0o111) !== 0 && isExecutable(path),
  };
}

async function readBytes(file: string, start: number, length: number): Promise<Buffer> {
  const handle = await open(file, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const buffer = Buffer.allocUnsafe(length);
    const { bytesRead } = await handle.read(buffer, 0, length, start);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

async function readPart(file: string, options: ReadOptions): Promise<Contents | undefined> {
  const info = await infoOf(file);
  if (info.kind !== "file") return undefined;
  const { from = 0, maxBytes = MAX_READ_BYTES } = options;
  const start = Math.min(info.size, Math.max(0, from, info.size - maxBytes));
  return { info, start, bytes: await readBytes(file, start, info.size - start) };
}

/** One call at a time, which leaves the other file threads to the rest of the engine. */
async function forEachPath<T>(
  paths: readonly string[],
  look: (path: string) => Promise<T>,
): Promise<(T | undefined)[]> {
  const results: (T | undefined)[] = [];
  for (const path of paths) results.push(await onDisk(path, () => look(path)).catch(() => undefined));
  return results;
}

/** This machine. `track` hears of each process group, so that it can be ended if this thread dies. */
export function localMachine(track: TrackProcessGroup = () => () => {}): Machine {
  return {
    host: "",
    platform: process.platform,
    ownEnvironment: (shellEnv) => shellEnv,
    list: (folder, { previous, programs } = {}) => listFolder(folder, previous, programs),
    stat: (paths) => forEachPath(paths, infoOf),
    realPaths: (paths) => forEachPath(paths, (path) => realpath(path)),
    read: (file, options = {}) => onDisk(file, () => readPart(file, options)).catch(() => undefined),
    readRange: (file, from, length) =>
      onDisk(file, () => readBytes(file, from, length)).catch(() => undefined),
    run: (command, signal) => runProcess(command, signal, track),
    start: (command, stdio) => startProcess(command, stdio, track),
  };
}
