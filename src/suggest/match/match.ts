// Finds the candidates that the typed word may stand for, and says how well: their tier.
import type { Word } from "../../shells/words.ts";
import { type Candidate, fold, type Group, insertedName, type Judge } from "../candidate.ts";
import type { Scored } from "../score/model.ts";
import type { Trait } from "../score/traits.ts";
import { abbreviations, byKeywords, slips, typos } from "./fuzzy.ts";
import { startingWith } from "./narrow.ts";

export const Tier = { prefix: 0, prefixInOtherCase: 1, abbreviation: 2, typo: 3 } as const;

export const TIER_NAMES = ["prefix", "prefix in another case", "abbreviation", "typo"];

export interface Match extends Scored {
  candidate: Candidate;
  group: Group;
  /** The name that matched. */
  key: string;
  /** The whole word that it makes, unquoted. */
  word: string;
  tier: number;
  traits: Trait[];
  /** From 0 to 1, for an abbreviation or a typo. */
  closeness: number;
  /** Of the typed text. */
  length: number;
  /** Offsets of the matched letters in `key`, where they are not simply its first ones. */
  letters?: readonly number[];
  /** The person has used this word before. */
  isUsed: boolean;
}

export interface Matching {
  word: Word;
  groups: Group[];
  judges: Judge[];
  /** Whether a name is worth looking at however far down its list it is. */
  mayRise(key: string, group: Group): boolean;
}

/** Abbreviations from a long list cost several milliseconds, which rows below a full popup are not worth. */
const LONG_LIST = 2000;
const POPUP_ROWS = 10;
/** Nor is a search of a list as long as this worth rows below any better one. */
const HUGE_LIST = 20_000;
/** Looking up the habits of this many matches takes about 2 ms. One more letter brings the rest within reach. */
const MAX_RISING = 10_000;

/** What holds for a candidate here, or undefined if it is left out. */
export function traitsOf(candidate: Candidate, group: Group, judges: Judge[]): Trait[] | undefined {
  const traits = group.trait ? [group.trait] : [];
  for (let at = -1; at < judges.length; at++) {
    const verdict = (at < 0 ? group.judge : judges[at])?.(candidate, group);
    if (verdict === "left out") return undefined;
    if (verdict) traits.push(verdict);
  }
  return traits;
}

/** The first `limit` matches of each list, and those further down that may rise. They are not scored yet. */
export function match(matching: Matching, limit: number): Match[] {
  const matcher = new Matcher(matching, limit);
  for (const group of matching.groups) {
    if (group.matching === "own") matcher.addMatched(group);
    else matcher.addStarting(group);
  }
  // A wildcard is meant as typed.
  if (!matching.word.pattern) matcher.addLoose(matching.groups.filter((group) => !group.matching));
  return matcher.matches;
}

/** For a word that is known to be wrong: the whole names that it may be a slip for. */
export function matchSlips(matching: Matching, limit: number): Match[] {
  const matcher = new Matcher(matching, limit);
  for (const group of matching.groups) {
    for (const { index, closeness } of slips(group.list, matching.word.text.slice(group.from)))
      matcher.add(group, index, Tier.typo, closeness);
  }
  return matcher.matches;
}

/** A word of a commit's subject says as much as a whole part of a name does. */
const KEYWORD_CLOSENESS = 0.8;

class Matcher {
  readonly matches: Match[] = [];

  constructor(
    private readonly matching: Matching,
    private readonly limit: number,
  ) {}

  addStarting(group: Group): void {
    const { word, mayRise } = this.matching;
    const { keys } = group.list;
    const query = word.text.slice(group.from);
    // A list is in order of priority, so past its first candidates only a habit or a judge can earn a place.
    const room = [this.limit, this.limit];
    let last: Match | undefined;
    // Neither a repeated name nor a very short one uses up the room, and a generator may print one without end.
    const times = new Map<string, number>();
    const indexes = startingWith(group.list, fold(query));
    for (let at = 0; at < indexes.length; at++) {
      const index = indexes[at] as number;
      const key = keys[index] as string;
      // The name that is typed in full may be a folder's, with its slash.
      const isWanted = key.length <= query.length + 1;
      const isFull = (room[Tier.prefix] as number) <= 0;
      if (isFull && !isWanted && !(at < MAX_RISING && mayRise(key, group))) continue;
      times.set(key, (times.get(key) ?? 0) + 1);
      if ((times.get(key) as number) > this.limit) continue;
      const tier = key.startsWith(query) ? Tier.prefix : Tier.prefixInOtherCase;
      const found =
        (isFull || isWanted || (room[tier] as number) > 0 || mayRise(key, group)) &&
        this.add(group, index, tier);
      if (!found) continue;
      if (found.candidate !== last?.candidate && key !== last?.key) (room[tier] as number)--;
      last = found;
    }
  }

  /** The source gives them best first. */
  addMatched(group: Group): void {
    for (const index of group.list.keys.keys())
      this.add(group, index, Tier.abbreviation, 0.85 / (1 + index / 6));
  }

  addLoose(groups: Group[]): void {
    const { matches, matching } = this;
    const queryFor = ({ from }: Group): string => fold(matching.word.text.slice(from));
    const startsNothing = matches.every(({ tier, group }) => tier === Tier.abbreviation || group.guess);
    for (const group of startsNothing ? groups : []) {
      for (const { index, closeness, letters } of typos(group.list, queryFor(group)))
        this.add(group, index, Tier.typo, closeness, letters);
    }
    // `gti` is `git` with two letters swapped, however well it also abbreviates `gtk-update-icon-cache`.
    const isSwap = matches.some(
      ({ key, tier, length, letters }) =>
        tier === Tier.typo && key.length === length && letters?.length === length,
    );
    const fillsPopup = matches.length >= POPUP_ROWS;
    for (const group of matches.length < this.limit && !isSwap ? groups : []) {
      const { length } = group.list.keys;
      if ((fillsPopup && length > LONG_LIST) || (!startsNothing && length > HUGE_LIST)) continue;
      const query = queryFor(group);
      for (const found of abbreviations(group.list, query))
        this.add(group, found.index, Tier.abbreviation, found.closeness, found.letters);
      for (const index of byKeywords(group.list, query))
        this.add(group, index, Tier.abbreviation, KEYWORD_CLOSENESS, []);
    }
  }

  add(
    group: Group,
    index: number,
    tier: number,
    closeness = 0,
    found?: readonly number[],
  ): Match | undefined {
    const { word, judges } = this.matching;
    const candidate = group.list.at(index);
    const key = group.list.keys[index] as string;
    const typed = word.text.slice(group.from);
    const traits = candidate.hidden && key !== typed ? undefined : traitsOf(candidate, group, judges);
    if (!traits || (found?.length !== 0 && dropsPunctuation(typed, candidate, key))) return undefined;
    const match: Match = {
      candidate,
      group,
      key,
      word: word.text.slice(0, group.from) + insertedName({ candidate, key }),
      tier,
      traits,
      closeness,
      letters: found ?? candidate.letters,
      length: typed.length,
      isUsed: false,
      score: 0,
      chance: 0,
    };
    this.matches.push(match);
    return match;
  }
}

/**
 * `HEAD^` is no slip for `HEAD`, nor `--since=` for `--since`: punctuation is typed on purpose. Only a dash, a dot
 * or an underscore between letters may be a slip.
 */
function dropsPunctuation(typed: string, candidate: Candidate, key: string): boolean {
  const name = candidate.snippet ?? insertedName({ candidate, key });
  if (name.startsWith(typed)) return false;
  const inserted = name + (candidate.suffix ?? "");
  let at = 0;
  for (const mark of typed.match(/[^\w\s.\x80-\uffff-]|[-_.](?=[-_.]*$)(?<=\w.*)/g) ?? []) {
    at = inserted.indexOf(mark, at) + 1;
    if (at === 0) return true;
  }
  return false;
}
