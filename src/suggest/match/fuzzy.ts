// The two loose ways in which a word can stand for a name. Both are narrow on purpose: Tab takes the best of
// them unseen, so a match has to be one that a person could have meant.

import { editDistance } from "../../base/edit-distance.ts";
import type { CandidateList } from "../candidate.ts";
import { holding } from "./narrow.ts";

export interface Found {
  index: number;
  /** 0 to 1. */
  closeness: number;
  letters: readonly number[];
}

/** More than fit in a list of rows, so that the closest of them still lead it. */
const MAX_FOUND = 300;
/** Trying a name costs up to a microsecond, so this keeps a key within a few milliseconds. */
const MAX_TRIED = 5000;
const MAX_KEYS_FOR_TYPOS = 20_000;
/** Each costs an edit distance, some ten microseconds. */
const MAX_MISSPELT = 50;
/** Longer than any name. */
const MAX_QUERY = 100;
/** More pieces than any initials have. It bounds the search in a name such as `a-a-a-a-a-a-a-a`. */
const MAX_STEPS = 64;

const lettersIn = (query: string): number => query.replace(/^[-.]+/, "").length;

const LOWER = 1;
const UPPER = 2;
const DIGIT = 3;

/** 0 for punctuation. Letters of other alphabets count as lower case. */
function classOf(code: number): number {
  if (code > 127 || (code >= 97 && code <= 122)) return LOWER;
  if (code >= 65 && code <= 90) return UPPER;
  return code >= 48 && code <= 57 ? DIGIT : 0;
}

/** A name's parts start at and after punctuation, at a capital, and where letters and digits meet. */
export function startsPart(name: string, at: number): boolean {
  if (at === 0) return true;
  const before = classOf(name.charCodeAt(at - 1));
  const here = classOf(name.charCodeAt(at));
  if (before !== UPPER) return before !== here || here === 0;
  // The `S` of `HTTPServer` starts one, and the `e` after it does not.
  return here === UPPER ? classOf(name.charCodeAt(at + 1)) === LOWER : here !== LOWER;
}

const lastPartAt = (path: string): number => path.lastIndexOf("/", path.length - 2) + 1;

/** Where the query's letters lie if it is made of pieces that each start a part of the name, as `fwl` does. */
function piecesIn(name: string, folded: string, query: string): number[] | undefined {
  const shape = name.length === folded.length ? name : folded;
  const letters: number[] = [];
  let steps = MAX_STEPS + query.length;
  const place = (nth: number, from: number): boolean => {
    if (nth === query.length) return true;
    const letter = query[nth] as string;
    for (let at = folded.indexOf(letter, from); at >= 0; at = folded.indexOf(letter, at + 1)) {
      if (at !== from && !startsPart(shape, at)) continue;
      letters[nth] = at;
      if (steps-- <= 0) return false;
      if (place(nth + 1, at + 1)) return true;
    }
    return false;
  };
  // One piece reads better than letters here and there, and best in a path's last part, which a row always shows.
  for (const from of [lastPartAt(folded), 0]) {
    for (let at = folded.indexOf(query, from); at >= 0; at = folded.indexOf(query, at + 1))
      if (startsPart(shape, at)) return Array.from({ length: query.length }, (_, nth) => at + nth);
  }
  return place(0, 0) ? letters : undefined;
}

/**
 * It is closer for leaving out fewer of the name's parts, for starting at its first, and for having fewer pieces.
 * A path's folders do not count against a match in its last part.
 */
function closenessOf(name: string, letters: number[]): number {
  let skipped = 0;
  const first = letters[0] as number;
  const from = first >= lastPartAt(name) ? lastPartAt(name) : 0;
  for (let at = from; at < name.length; at++)
    if (classOf(name.charCodeAt(at)) !== 0 && startsPart(name, at) && !letters.includes(at)) skipped++;
  const pieces = letters.filter((at, nth) => nth === 0 || letters[nth - 1] !== at - 1).length;
  const startsLate = first === from ? 0 : 1;
  return 1 / (1 + 0.2 * skipped + 0.1 * pieces + 0.1 * startsLate + 0.005 * name.length);
}

/** The keys that the query abbreviates. */
export function abbreviations(list: CandidateList, query: string): Found[] {
  // `-la` is two flags.
  if (lettersIn(query) < 2 || query.length > MAX_QUERY || /^-[^-]{1,2}$/.test(query)) return [];
  const indexes = holding(list, query);
  const found: Found[] = [];
  for (let nth = 0; nth < Math.min(indexes.length, MAX_TRIED) && found.length < MAX_FOUND; nth++) {
    const index = indexes[nth] as number;
    const name = list.keys[index] as string;
    const folded = list.foldedKeys[index] as string;
    const letters = folded.startsWith(query) ? undefined : piecesIn(name, folded, query);
    if (letters) found.push({ index, letters, closeness: closenessOf(name, letters) });
  }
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

/**
 * The keys that the query is a slip of the fingers for, or for whose start it is. A short word may have two
 * letters swapped or one left out; from five letters on it may have one wrong, and from nine, two.
 */
export function typos({ foldedKeys }: CandidateList, query: string): Found[] {
  const length = lettersIn(query);
  if (length < 3 || query.length > MAX_QUERY || foldedKeys.length > MAX_KEYS_FOR_TYPOS) return [];
  if (/^-[^-]{1,3}$/.test(query)) return [];
  const wrong = length < 5 ? 0 : length < 9 ? 1 : 2;
  const digits = query.replace(/\D/g, "");
  const found: Found[] = [];
  for (let index = 0, tried = 0; index < foldedKeys.length && tried < MAX_MISSPELT; index++) {
    const key = foldedKeys[index] as string;
    const fits = length < 4 ? key.length === query.length : key.length >= query.length - wrong;
    const letters = fits && nearbyLetters(key, query, wrong);
    if (!letters || !key.replace(/\D/g, "").startsWith(digits)) continue;
    tried++;
    // A start has to end as the word does: `tests` is a new name, and no slip for the start of `test-all`.
    const through = key.slice(0, (letters.at(-1) as number) + 1);
    const starts =
      letters.length === query.length || through.at(-1) === query.at(-1) ? [key, through] : [key];
    const edits = Math.min(...starts.map((start) => editDistance(query, start)));
    const unmatched = Math.max(key.length, query.length) - letters.length;
    if (edits <= Math.max(1, wrong))
      found.push({ index, letters, closeness: 0.5 / edits + 1 / (2 + unmatched) });
  }
  return found;
}

const sortedLetters = (text: string): string => [...text].sort().join("");

/** Whether two neighbouring letters have changed places. */
export const isSwap = (a: string, b: string): boolean =>
  a.length === b.length && sortedLetters(a) === sortedLetters(b) && editDistance(a, b) === 1;

/**
 * The whole keys that a word, known to be wrong, was meant to be. It may be one slip away, or two from seven letters
 * on. In a word of two letters, only a swap or a missing letter counts.
 */
export function slips({ keys }: CandidateList, word: string): Omit<Found, "letters">[] {
  const length = lettersIn(word);
  const allowed = length < 7 ? 1 : 2;
  if (length < 2 || word.length > MAX_QUERY || keys.length > MAX_KEYS_FOR_TYPOS || /^-[^-]{1,2}$/.test(word))
    return [];
  // Another digit is another name, and so is `main.c` beside `main.h`.
  const markOf = (text: string): string => text.replace(/\D/g, "");
  const stemOf = (text: string): string => text.replace(/\.\w{1,2}$/, (end) => ".".repeat(end.length));
  return keys.flatMap((key, index) => {
    const name = key.replace(/[/=]$/, "");
    if (Math.abs(name.length - word.length) > allowed || markOf(name) !== markOf(word)) return [];
    const edits = editDistance(word.toLowerCase(), name.toLowerCase());
    if (edits > allowed) return [];
    // A swap is the likeliest slip, then a letter too few or too many, and then a wrong one.
    const cost =
      edits === 0 ? 0.2 : isSwap(word, name) ? 0.4 : edits - (name.length === word.length ? 0 : 0.3);
    const isOtherName =
      cost > 0.4 && ((length < 3 && name.length <= word.length) || stemOf(name) === stemOf(word));
    return isOtherName ? [] : [{ index, closeness: 1 - cost / 2 }];
  });
}

/** The candidates in whose keywords each word of the query starts a word: `foot` finds "Mend the footer". */
export function byKeywords({ keywords }: CandidateList, query: string): number[] {
  const words = /\p{L}.|.\p{L}/u.test(query) && query[0] !== "-" ? query.split(" ").filter(Boolean) : [];
  const startsWord = (text: string, word: string): boolean => {
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
      if (startsPart(text, at)) return true;
    return false;
  };
  const fits = (text: string): boolean => words.length > 0 && words.every((word) => startsWord(text, word));
  return keywords.flatMap(([index, text]) => (fits(text) ? index : [])).slice(0, MAX_FOUND);
}
