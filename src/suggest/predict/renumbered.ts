import { type Guess, Seen } from "./ballot.ts";

/** Beside a word that was really typed. */
const RENUMBERED_SHARE = 0.05;
/** Only the likeliest words lend their endings. */
const MAX_RENUMBERED = 200;

/** Adds the words that would start with `prefix` if they had its numbers: after `web3`, the rest of `web1.example.com`. */
export function withRenumbered(guesses: Guess[], prefix: string): Guess[] {
  if (!/\d/.test(prefix)) return guesses;
  const start = new RegExp(`^${prefix.replace(/\W/g, "\\$&").replace(/\d+/g, "\\d+")}`);
  const lenders = guesses
    .slice(0, MAX_RENUMBERED)
    .filter(({ word }) => !word.startsWith(prefix) && start.test(word));
  if (lenders.length === 0) return guesses;
  const byWord = new Map(guesses.map((guess) => [guess.word, guess]));
  for (const { word, chance, seen, isStray } of lenders) {
    const sibling = word.replace(start, () => prefix);
    const known = byWord.get(sibling) ?? {
      word: sibling,
      chance: 0,
      isStray,
      seen: Math.max(seen, Seen.afterLastWord),
    };
    byWord.set(sibling, { ...known, chance: known.chance + chance * RENUMBERED_SHARE });
  }
  return [...byWord.values()].sort((a, b) => b.chance - a.chance);
}
