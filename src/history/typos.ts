import { editDistance } from "../base/edit-distance.ts";
import type { LoggedLine } from "./log.ts";

/** From here on, a status says that a signal ended the program, as after Ctrl+C. */
const SIGNALLED = 130;

/** The lines that failed and were put right by the very next line. */
export function typosIn(oldestFirst: LoggedLine[]): Set<string> {
  const typos = new Set<string>();
  for (const [at, { text, status = 0 }] of oldestFirst.entries()) {
    const next = oldestFirst[at + 1];
    const wasCorrected = status > 0 && status < SIGNALLED && next?.status === 0 && isSlip(text, next.text);
    if (wasCorrected) typos.add(text);
    else if (status === 0) typos.delete(text);
  }
  return typos;
}

/** The lines differ in one word, by a letter or two. Another digit is another name. */
function isSlip(failed: string, worked: string): boolean {
  const [wrong, right] = [failed.split(" "), worked.split(" ")];
  const changed = wrong.flatMap((word, at) => (word === right[at] ? [] : [[word, right[at] ?? ""] as const]));
  if (wrong.length !== right.length || changed.length !== 1) return false;
  return changed.every(
    ([a, b]) => a.replace(/\D/g, "") === b.replace(/\D/g, "") && editDistance(a, b) <= (b.length < 6 ? 1 : 2),
  );
}
