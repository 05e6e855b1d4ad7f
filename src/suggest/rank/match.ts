import { compareText } from "../../base/collections.ts";
import type { Word } from "../../shells/words.ts";
import { DEFAULT_PRIORITY, type Group, type Offer, type OfferList, priorityIn } from "../offer.ts";
import { abbreviations, typos } from "./fuzzy.ts";
import type { Habits } from "./usage.ts";

export const Tier = { exact: 0, prefix: 1, prefixInOtherCase: 2, abbreviation: 3, typo: 4 } as const;

export interface Match {
  offer: Offer;
  group: Group;
  /** The name that matched. */
  key: string;
  tier: number;
  score: number;
  /** Of the typed text. */
  length: number;
  /** Offsets of the matched letters in `key`, where they are not simply its first ones. */
  letters?: readonly number[];
}

/** A match's closeness, from 0 to 1, counts for as much as the whole range of priorities. */
const CLOSENESS_WEIGHT = 100;
/** Only breaks ties: `--f` more likely means `--force` than `--follow-tags`. */
const LETTER_COST = 0.0001;

/** Abbreviations from a long list cost several milliseconds, which rows below a full popup are not worth. */
const LONG_LIST = 2000;
const POPUP_ROWS = 10;

function hasInOrder(key: string, query: string): boolean {
  if (key.startsWith(query)) return true;
  let at = -1;
  for (let letter = 0; letter < query.length; letter++) {
    at = key.indexOf(query[letter] as string, at + 1);
    if (at < 0) return false;
  }
  return true;
}

/** The keys that hold the query's letters in order. A query that grew searches only the last one's keys. */
function narrow(list: OfferList, query: string): Uint32Array {
  const { narrowed, lowerKeys } = list;
  if (narrowed?.query === query) return narrowed.indexes;
  const grew = narrowed !== undefined && query.startsWith(narrowed.query);
  // Filtered in place: a new array of this size for each key would bring on a full collection.
  const indexes = grew
    ? narrowed.indexes
    : new Uint32Array(
        narrowed?.indexes.buffer ?? new ArrayBuffer(lowerKeys.length * Uint32Array.BYTES_PER_ELEMENT),
      );
  let count = 0;
  for (let at = 0; at < indexes.length; at++) {
    const index = grew ? (indexes[at] as number) : at;
    if (hasInOrder(lowerKeys[index] as string, query)) indexes[count++] = index;
  }
  list.narrowed = { query, indexes: indexes.subarray(0, count) };
  return list.narrowed.indexes;
}

/** The best `limit` offers for the word: by tier, then by priority and habit, then in their sources' order. */
export function rank(groups: Group[], word: Word, habits: Habits, limit: number): Match[] {
  const matches: Match[] = [];
  const hasLetters = /\w/.test(word.text);
  const add = (
    group: Group,
    index: number,
    tier: number,
    closeness = 0,
    letters?: readonly number[],
  ): boolean => {
    const offer = group.list.offerAt(index);
    if (offer.unusable || (offer.hidden && tier !== Tier.exact)) return false;
    const own = offer.priority ?? DEFAULT_PRIORITY;
    const priority = priorityIn(group, offer, own);
    if (priority === undefined) return false;
    const key = group.list.keys[index] as string;
    const isName = offer.kind === "subcommand" || offer.kind === "option";
    const lengthCost = isName && hasLetters ? key.length * LETTER_COST : 0;
    const score = priority + habits.boost(offer) + closeness * CLOSENESS_WEIGHT - lengthCost;
    matches.push({ offer, group, key, tier, score, letters, length: word.text.length - group.from });
    return true;
  };

  for (const group of groups) {
    const { keys, lowerKeys } = group.list;
    const query = word.text.slice(group.from);
    const lower = query.toLowerCase();
    const folder = `${query}/`;
    // A list is in order of priority, so past its first offers only a habit can earn a place.
    const room = [Number.POSITIVE_INFINITY, limit, limit];
    const mayRise = (key: string): boolean => habits.has(key) || group.favoured?.test(key) === true;
    let last: Match | undefined;
    const indexes = narrow(group.list, lower);
    for (let at = 0; at < indexes.length; at++) {
      const index = indexes[at] as number;
      const key = keys[index] as string;
      if ((room[Tier.prefix] as number) <= 0 && key.length > folder.length && !mayRise(key)) continue;
      const sameCase = key.startsWith(query);
      if (!sameCase && !(lowerKeys[index] as string).startsWith(lower)) continue;
      const isWhole = (key === query || key === folder) && !group.secondary;
      const tier = isWhole ? Tier.exact : sameCase ? Tier.prefix : Tier.prefixInOtherCase;
      if (((room[tier] as number) <= 0 && !mayRise(key)) || !add(group, index, tier)) continue;
      const match = matches.at(-1) as Match;
      if (match.offer !== last?.offer && key !== last?.key) (room[tier] as number)--;
      last = match;
    }
  }

  // A wildcard is meant as typed.
  const forgiving = word.pattern
    ? []
    : groups
        .filter((group) => !group.secondary)
        .map((group) => ({ group, query: word.text.slice(group.from).toLowerCase() }));
  for (const { group, query } of matches.length === 0 ? forgiving : []) {
    for (const { index, closeness, letters } of typos(group.list, query))
      add(group, index, Tier.typo, closeness, letters);
  }
  const strict = matches.length > 0;
  // `gti` is `git` with two letters swapped, however well it also abbreviates `gtk-update-icon-cache`.
  const isSwap = matches.some(
    ({ key, length, letters }) => key.length === length && letters?.length === length,
  );
  const fillsPopup = matches.length >= POPUP_ROWS;
  for (const { group, query } of matches.length < limit && !isSwap ? forgiving : []) {
    if (fillsPopup && group.list.keys.length > LONG_LIST) continue;
    for (const { index, closeness, letters } of abbreviations(
      group.list,
      narrow(group.list, query),
      query,
      strict,
    )) {
      add(group, index, Tier.abbreviation, closeness, letters);
    }
  }
  matches.sort((a, b) => a.tier - b.tier || b.score - a.score || compareText(optionOrder(a), optionOrder(b)));
  return distinct(matches, word, limit);
}

/** A list has its options in the order of their first names, and the long one that matched is rarely first. */
const optionOrder = ({ offer, key, length }: Match): string =>
  offer.kind === "option" && length > 1 ? key : "";

/** One row for each offer, and for each word that would result. */
function distinct(matches: Match[], word: Word, limit: number): Match[] {
  const seen = new Set<Offer | string>();
  const kept: Match[] = [];
  for (const match of matches) {
    const { offer, group, key } = match;
    const result = word.text.slice(0, group.from) + (offer.value ?? key);
    const isNew = !seen.has(offer) && !seen.has(result);
    seen.add(offer).add(result);
    if (isNew && kept.push(match) === limit) break;
  }
  return kept;
}
