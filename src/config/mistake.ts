/** A value that cannot be used. The message gives the cause and the likely fix. */
export class Mistake extends Error {}

/** Enough to recognise a value by, while the message stays a line. */
const LONGEST_QUOTED = 40;

export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}...` : text);
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(from: string, to: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const swapped = from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      row[j] = Math.min(
        (last[j] ?? Infinity) + 1,
        (row[j - 1] ?? Infinity) + 1,
        (last[j - 1] ?? Infinity) + (from[i - 1] === to[j - 1] ? 0 : 1),
        swapped ? (beforeLast[j - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [beforeLast, last] = [last, row];
  }
  return last[to.length] ?? Infinity;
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
