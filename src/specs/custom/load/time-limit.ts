import { runInThisContext } from "node:vm";
import { isRecord } from "../../../base/collections.ts";

// The largest specs take a tenth of this to evaluate. Completion waits meanwhile, once for each save.
const TIME_LIMIT_MS = 1000;
const SLOT = "ghostline.timeLimit";

/** Runs code that may loop. Only a script can be interrupted, so it is called from one. */
export function withTimeLimit<Result>(run: () => Result): Result {
  Reflect.set(globalThis, Symbol.for(SLOT), run);
  try {
    return runInThisContext(`globalThis[Symbol.for("${SLOT}")]()`, {
      timeout: TIME_LIMIT_MS,
      displayErrors: false,
    });
  } catch (error) {
    if (!isRecord(error) || error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new Endless();
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(SLOT));
  }
}

export class Endless extends Error {
  constructor() {
    super(`did not finish in ${TIME_LIMIT_MS / 1000} s. Look for an endless loop`);
  }
}
