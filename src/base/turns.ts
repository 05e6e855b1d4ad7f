import { setImmediate as nextTurn } from "node:timers/promises";

/** A few milliseconds of file system calls. */
const CALLS_PER_TURN = 100;

/**
 * Makes a quick, blocking call for each item, and gives keys a turn in between. Asynchronous calls would cost
 * several times as much, and could still be writing after the signal has fired.
 */
export async function inTurns<T>(
  items: Iterable<T>,
  call: (item: T) => void,
  signal?: AbortSignal,
): Promise<void> {
  let calls = 0;
  for (const item of items) {
    if (++calls % CALLS_PER_TURN === 0) await nextTurn();
    signal?.throwIfAborted();
    call(item);
  }
  signal?.throwIfAborted();
}
