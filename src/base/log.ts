import { appendFileSync, mkdirSync, renameSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { logFile } from "./paths.ts";

/** Some hundreds of stack traces. One older file is kept. */
const MAX_LOG_BYTES = 256 * 1024;

/** Never throws: a full or read-only disk must not cost the shell. */
export function log(problem: unknown): void {
  const text = problem instanceof Error ? (problem.stack ?? problem.message) : String(problem);
  const entry = text.replace(/[\x00-\x09\x0b-\x1f\x7f-\x9f]/g, "?");
  try {
    const file = logFile(process.env);
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES)
      renameSync(file, `${file}.old`);
    appendFileSync(file, `${new Date().toISOString()} [${process.pid}] ${entry}\n`, { mode: 0o600 });
  } catch {
    // There is nowhere else to say it.
  }
}
