// Matches offers against the word, and orders them as policy.ts says.

import { compareText } from "../../base/collections.ts";
import type { Word } from "../../shells/words.ts";
import { type Candidate, DEFAULT_PRIORITY, fold, type Group, type Judge } from "../candidate.ts";
import { insertedName } from "../edit.ts";
import type { Habits } from "../rank/habits.ts";
import { CLOSENESS_POINTS, lengthCost, Tier, TRAITS, type Trait } from "../rank/policy.ts";
import { abbreviations, typos } from "./fuzzy.ts";
import { startingWith } from "./narrow.ts";

export interface Match {
  candidate: Candidate;
  group: Group;
  /** The name that matched. */
  key: string;
  tier: number;
  score: number;
  traits: Trait[];
  habit: number;
  popularity: number;
  closeness: number;
  /** Of the typed text. */
  length: number;
  /** Offsets of the matched letters in `key`, where they are not simply its first ones. */
  letters?: readonly number[];
}

export interface Ranking {
  word: Word;
  groups: Group[];
  judges: Judge[];
  habits: Habits;
  /** Names that a judge raises. */
  expected?: RegExp;
}

/** Abbreviations from a long list cost several milliseconds, which rows below a full popup are not worth. */
const LONG_LIST = 2000;
const POPUP_ROWS = 10;
/** Nor is a search of a list as long as this worth rows below any better one. */
const HUGE_LIST = 20_000;
/** Looking through a longer list for expected files would slow each key. */
const MAX_SEARCHED = 5000;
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

/** The best `limit` offers for the word. */
export function rank(ranking: Ranking, limit: number): Match[] {
  const matcher = new Matcher(ranking, limit);
  for (const group of ranking.groups) {
    if (group.matching === "own") matcher.addMatched(group);
    else matcher.addStarting(group);
  }
  // A wildcard is meant as typed.
  if (!ranking.word.pattern) matcher.addLoose(ranking.groups.filter(({ matching }) => !matching));
  const matches = matcher.matches.sort(
    (a, b) => a.tier - b.tier || b.score - a.score || compareText(optionOrder(a), optionOrder(b)),
  );
  return distinct(matches, ranking.word).slice(0, limit);
}

class Matcher {
  readonly matches: Match[] = [];
  private readonly hasLetters: boolean;

  constructor(
    private readonly ranking: Ranking,
    private readonly limit: number,
  ) {
    this.hasLetters = /\w/.test(ranking.word.text);
  }

  addStarting(group: Group): void {
    const { word, habits } = this.ranking;
    const { keys } = group.list;
    const query = word.text.slice(group.from);
    const folder = `${query}/`;
    const expected = keys.length <= MAX_SEARCHED ? this.ranking.expected : undefined;
    // A list is in order of priority, so past its first candidates only a habit or a judge can earn a place.
    const room = [Number.POSITIVE_INFINITY, this.limit, this.limit];
    const mayRise = (key: string): boolean => habits.has(key) || expected?.test(key) === true;
    let last: Match | undefined;
    const indexes = startingWith(group.list, fold(query));
    for (let at = 0; at < indexes.length; at++) {
      const index = indexes[at] as number;
      const key = keys[index] as string;
      if (
        (room[Tier.prefix] as number) <= 0 &&
        key.length > folder.length &&
        !(at < MAX_RISING && mayRise(key))
      )
        continue;
      const sameCase = key.startsWith(query);
      // `-` and `--` are names too, but far more often the start of an option.
      const isWhole = (key === query || key === folder) && !group.matching && !/^-+$/.test(key);
      const tier = isWhole ? Tier.exact : sameCase ? Tier.prefix : Tier.prefixInOtherCase;
      const match = ((room[tier] as number) > 0 || mayRise(key)) && this.add(group, index, tier);
      if (!match) continue;
      if (match.candidate !== last?.candidate && key !== last?.key) (room[tier] as number)--;
      last = match;
    }
  }

  /** They follow the abbreviations that are matched here, which have some closeness. */
  addMatched(group: Group): void {
    for (const index of group.list.keys.keys()) this.add(group, index, Tier.abbreviation);
  }

  addLoose(groups: Group[]): void {
    const { matches, ranking } = this;
    const queryFor = ({ from }: Group): string => fold(ranking.word.text.slice(from));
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
    }
  }

  private add(
    group: Group,
    index: number,
    tier: number,
    closeness = 0,
    found?: readonly number[],
  ): Match | undefined {
    const { word, habits, judges } = this.ranking;
    const candidate = group.list.at(index);
    const traits = candidate.hidden && tier !== Tier.exact ? undefined : traitsOf(candidate, group, judges);
    if (!traits) return undefined;
    const key = group.list.keys[index] as string;
    if (dropsPunctuation(word.text.slice(group.from), candidate, key)) return undefined;
    const habit = habits.boost(candidate, group);
    const popularity = habits.popularity(candidate, key);
    let score = (candidate.priority ?? DEFAULT_PRIORITY) + habit + popularity + closeness * CLOSENESS_POINTS;
    for (const trait of traits) score += TRAITS[trait];
    if (this.hasLetters) score -= lengthCost(candidate, key);
    const length = word.text.length - group.from;
    const letters = found ?? candidate.letters;
    const match = {
      candidate,
      group,
      key,
      tier,
      score,
      traits,
      habit,
      popularity,
      closeness,
      letters,
      length,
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

/** A list has its options in the order of their first names, and the long one that matched is rarely first. */
const optionOrder = ({ candidate, key, length }: Match): string =>
  candidate.kind === "option" && length > 1 ? key : "";

/** One row for each candidate, and for each word that would result. A real entry takes the place of a guess at it. */
function distinct(matches: Match[], word: Word): Match[] {
  const rows = new Map<Candidate | string, number>();
  const kept: Match[] = [];
  for (const match of matches) {
    const { candidate, group, key } = match;
    const result = word.text.slice(0, group.from) + (candidate.value ?? key);
    const row = rows.get(candidate) ?? rows.get(result) ?? kept.push(match) - 1;
    const { group: first, tier } = kept[row] as Match;
    if (first.guess && !group.guess && tier === match.tier) kept[row] = match;
    rows.set(candidate, row).set(result, row);
  }
  return kept;
}
