import { isInside } from "./trust.ts";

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
