import { editDistance } from "../base/edit-distance.ts";

/** A value that cannot be used. The message gives the cause and the likely fix. */
export class Mistake extends Error {}

/** Enough to recognise a value by, while the message stays a line. */
const LONGEST_QUOTED = 40;

export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}...` : text);
}

/** The name that `word` is most likely a slip for: one edit in three letters, or else its start. */
export function closest(word: string, names: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, LONGEST_QUOTED);
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const name of names) {
    const distance = editDistance(typed, name);
    if (distance < bestDistance) [best, bestDistance] = [name, distance];
  }
  return best ?? names.find((name) => typed.length >= 3 && name.startsWith(typed));
}

/** Names the near miss if there is one, and otherwise says what is allowed. */
export function likelyFix(word: string, names: readonly string[], allowed = names.join(", ")): string {
  const name = closest(word, names);
  return name ? `did you mean "${name}"?` : `use one of ${allowed}.`;
}
