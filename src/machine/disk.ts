import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { isInside } from "./trust.ts";

/** Larger than any Makefile, manifest or known_hosts in real use. */
const MAX_FILE_BYTES = 8 << 20;
/** A healthy disk answers far sooner. */
const STUCK_MS = 1000;
/** A call into a dead mount holds one of Node's four file threads for good. One is left for the rest. */
const MAX_CALLS = 3;

const calls = new Set<{ path: string; startedAt: number }>();
let waiting: (() => void)[] = [];

/** Makes a file system call on the person's files, unless it would only get stuck beside an earlier one. */
export async function onDisk<T>(path: string, work: () => Promise<T>): Promise<T> {
  for (;;) {
    const stuck = [...calls].filter(({ startedAt }) => Date.now() - startedAt > STUCK_MS);
    if (stuck.length >= MAX_CALLS || stuck.some((call) => isInside(path, call.path))) {
      throw new Error(`${stuck[0]?.path} does not answer`);
    }
    if (calls.size < MAX_CALLS && ![...calls].some((call) => isInside(path, call.path))) break;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, STUCK_MS).unref();
      waiting.push(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }
  const call = { path, startedAt: Date.now() };
  calls.add(call);
  try {
    return await work();
  } finally {
    calls.delete(call);
    const woken = waiting;
    waiting = [];
    for (const wake of woken) wake();
  }
}

/** Changes when the file or folder does. Undefined when there is none. */
export function fileStamp(path: string): Promise<string | undefined> {
  return onDisk(path, () => stat(path)).then(
    ({ ino, size, ctimeMs }) => `${ino} ${size} ${ctimeMs}`,
    () => undefined,
  );
}

/** Empty for anything but a readable, regular file: opening a FIFO would block. */
export function readText(path: string): Promise<string> {
  return onDisk(path, async () => {
    const stats = await stat(path);
    const text = stats.isFile() && stats.size <= MAX_FILE_BYTES ? await readFile(path, "utf8") : "";
    return text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
  }).catch(() => "");
}

export async function findUpwards(
  start: string,
  names: string[],
): Promise<{ directory: string; file: string } | undefined> {
  for (let directory = start; ; directory = dirname(directory)) {
    for (const name of names) {
      const file = join(directory, name);
      if (await fileStamp(file)) return { directory, file };
    }
    if (directory === dirname(directory)) return undefined;
  }
}

/** The paths that an absolute one with `*` and `?` stands for. One without them is taken as it is. */
export async function expandPattern(pattern: string): Promise<string[]> {
  if (!/[*?]/.test(pattern)) return [pattern];
  const wildcards: Record<string, string> = { "*": ".*", "?": "." };
  const source = basename(pattern).replace(/\*+|\W/g, ([char = ""]) => wildcards[char] ?? `\\${char}`);
  const matcher = new RegExp(`^(?!\\.)${source}$`);
  const paths: string[] = [];
  for (const parent of await expandPattern(dirname(pattern))) {
    const names = await onDisk(parent, () => readdir(parent)).catch(() => []);
    for (const name of names.sort()) if (matcher.test(name)) paths.push(join(parent, name));
  }
  return paths;
}
