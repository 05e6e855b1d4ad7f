import Fuse from "fuse.js/basic";
import fuzzysort from "fuzzysort";
import type { OfferList } from "../offer.ts";

export interface Found {
  index: number;
  /** 0 to 1. */
  closeness: number;
  letters: readonly number[];
}

/** Both libraries score too slowly for a huge list, so each gets a bounded share that a cheap test picked. */
const MAX_ABBREVIATED = 300;
const MAX_MISSPELT = 50;
const MAX_KEYS_FOR_TYPOS = 20_000;
/** Longer than any name. */
const MAX_QUERY = 100;
/** Below this score of fuzzysort's, the letters lie scattered. */
const MIN_SCORE = 0.2;
/** Fewer letters than this turn up inside unrelated names. */
const MIN_INFIX = 4;
/** fuse.js counts two swapped letters as two errors, which in a word of four is half. */
const TYPO_THRESHOLD = 0.5;

const lettersIn = (query: string): number => query.replace(/^[-.]+/, "").length;

/** Whether every run of matched letters starts a word of the name, as `fwl` does in `force-with-lease`. */
function startsWords(key: string, letters: readonly number[]): boolean {
  return letters.every(
    (at, nth) =>
      at === 0 || letters[nth - 1] === at - 1 || /[^a-z\d].|[a-z][A-Z]/.test(key.slice(at - 1, at + 1)),
  );
}

/** Of the keys that hold the query's letters in order, those that it plausibly stands for. `strict` keeps noise from under better rows. */
export function abbreviations(
  list: OfferList,
  indexes: Uint32Array,
  query: string,
  strict: boolean,
): Found[] {
  if (lettersIn(query) < 2 || query.length > MAX_QUERY || /^-[^-]{1,2}$/.test(query)) return [];
  const whole: number[] = [];
  const scattered: number[] = [];
  for (let nth = 0; nth < indexes.length; nth++) {
    const index = indexes[nth] as number;
    const at = (list.foldedKeys[index] as string).indexOf(query);
    if (at < 0 && scattered.length < MAX_ABBREVIATED) scattered.push(index);
    if (at > 0 && whole.push(index) === MAX_ABBREVIATED) break;
  }
  const found = [...whole, ...scattered].slice(0, MAX_ABBREVIATED).flatMap((index) => {
    const key = list.keys[index] as string;
    const result = fuzzysort.single(query, fuzzysort.prepare(key));
    if (!result) return [];
    const letters = [...result.indexes];
    const isInfix = lettersIn(query) >= MIN_INFIX && (list.foldedKeys[index] as string).includes(query);
    const fits = isInfix || startsWords(key, letters) || (!strict && result.score >= MIN_SCORE);
    return fits ? [{ index, closeness: result.score, letters }] : [];
  });
  fuzzysort.cleanup();
  return found;
}

/** Where each of the query's letters lies in the key, at most two places away. Undefined past `allowed` misses. */
function nearbyLetters(key: string, query: string, allowed: number): number[] | undefined {
  const letters: number[] = [];
  for (let at = 0; at < query.length; at++) {
    const letter = query[at] as string;
    let place = key.indexOf(letter, at - 2);
    while (place >= 0 && letters.includes(place)) place = key.indexOf(letter, place + 1);
    if (place >= 0 && place <= at + 2) letters.push(place);
    // Another digit is another name, not a slip.
    else if (at + 1 - letters.length > allowed || (letter >= "0" && letter <= "9")) return undefined;
  }
  return letters.sort((a, b) => a - b);
}

/** The keys that the query is a slip of the fingers for, or for whose start it is. */
export function typos({ foldedKeys }: OfferList, query: string): Found[] {
  const length = lettersIn(query);
  if (length < 3 || query.length > MAX_QUERY || foldedKeys.length > MAX_KEYS_FOR_TYPOS) return [];
  if (/^-[^-]{1,3}$/.test(query)) return [];
  const allowed = length < 5 ? 0 : length < 9 ? 1 : 2;
  const near: Omit<Found, "closeness">[] = [];
  for (let index = 0; index < foldedKeys.length && near.length < MAX_MISSPELT; index++) {
    const key = foldedKeys[index] as string;
    const fits = length < 4 ? key.length === query.length : key.length >= query.length - allowed;
    const letters = fits && nearbyLetters(key, query, allowed);
    if (letters) near.push({ index, letters });
  }
  if (near.length === 0) return [];
  const starts = near.map(({ index }) => (foldedKeys[index] as string).slice(0, query.length + 1));
  const threshold = length < 4 ? 2 / length : TYPO_THRESHOLD;
  const fuse = new Fuse(starts, { includeScore: true, threshold, ignoreFieldNorm: true });
  return fuse.search(query).map(({ refIndex, score = 1 }) => {
    const { index, letters } = near[refIndex] as Found;
    const unmatched = Math.max((foldedKeys[index] as string).length, query.length) - letters.length;
    return { index, letters, closeness: (1 - score) / 2 + 1 / (2 + unmatched) };
  });
}
