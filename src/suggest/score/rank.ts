/**
 * Orders the candidates for the word at the cursor, and gives each its chance.
 *
 * A row's place depends first on how it matches, and no score lifts it out of that tier: a name that starts with the
 * word always beats an abbreviation, however often the other is used. So typing narrows the list in a way that the
 * person can foresee. Within a tier, rows go by their chance.
 */
import { compareText } from "../../base/collections.ts";
import { keyOf } from "../../history/entry.ts";
import type { Candidate } from "../candidate.ts";
import type { Context } from "../context.ts";
import type { Slot } from "../locate/slot.ts";
import { fitAt } from "../match/fit.ts";
import { type Match, type Matching, match, Tier } from "../match/match.ts";
import type { Collected } from "../sources/index.ts";
import { type Evidence, softmax } from "./model.ts";
import { WordFeatures } from "./words.ts";

/** A word that only history knows needs this chance to get a row. */
const WORTH_A_ROW = 0.02;
/** However few rows are asked for, this many of each list are scored, so that a chance does not depend on the setting. */
const MIN_SCORED = 200;

export interface Ranked {
  /** Best first. */
  rows: Match[];
  matching: Matching;
  explain(row: Match): Evidence;
}

/** `find` says which candidates the word may stand for. */
export function rank(slot: Slot, { groups, judges }: Collected, context: Context, find = match): Ranked {
  const { state, settings, services } = context.prompt;
  const { scorer } = services;
  const features = new WordFeatures(slot, context);
  const { judge, expected } = fitAt(slot, state);
  const mayRise: Matching["mayRise"] = (key, group) =>
    features.mayRise(key, group) || (group.list.keys.length <= MAX_SEARCHED && expected?.test(key) === true);
  const matching: Matching = { word: slot.word, groups, judges: [...judges, judge], mayRise };
  const found = find(matching, Math.max(MIN_SCORED, settings.suggest.max_results));
  features.among(found);
  for (const each of found) each.score = scorer.words.score(features.of(each));
  const rows = distinct(found.sort(inOrder));
  softmax(rows, scorer.words.score(features.ofNew));
  const explain = (row: Match): Evidence => scorer.words.explain(row.word, features.of(row));
  scorer.observe?.("words", [
    ...rows.filter(({ tier }) => tier === Tier.prefix).map(explain),
    scorer.words.explain(undefined, features.ofNew),
  ]);
  let room = settings.suggest.max_history_results;
  const isShown = ({ group, chance }: Match): boolean =>
    group.holds !== "history" || (chance >= WORTH_A_ROW && room-- > 0);
  const shown = rows.filter(isShown);
  // A popup that only repeats the typed word says nothing.
  const isEcho =
    shown.length === 1 && shown[0]?.group.holds === "history" && shown[0].word === slot.word.text;
  return { rows: isEcho ? [] : withLikelyFolder(shown), matching, explain };
}

/** Looking through a longer list for expected files would slow each key. */
const MAX_SEARCHED = 5000;

/** A list has its options in the order of their first names, and the long one that matched is rarely first. */
const optionOrder = ({ candidate, key, length }: Match): string =>
  candidate.kind === "option" && length > 1 ? key : "";

const inOrder = (a: Match, b: Match): number =>
  a.tier - b.tier || b.score - a.score || compareText(optionOrder(a), optionOrder(b));

/** One row for each candidate, and for each word that would result. A real entry takes the place of a guess at it. */
function distinct(matches: Match[]): Match[] {
  const rows = new Map<Candidate | string, number>();
  const kept: Match[] = [];
  for (const each of matches) {
    const { candidate, group, word } = each;
    const result = candidate.kind === "folder" ? `${keyOf(word)}/` : word;
    const row = rows.get(candidate) ?? rows.get(result) ?? kept.push(each) - 1;
    const { group: first, tier, score } = kept[row] as Match;
    if (first.guess && first.holds !== "output" && !group.guess && tier === each.tier)
      kept[row] = { ...each, score };
    rows.set(candidate, row).set(result, row);
  }
  return kept;
}

/** A folder's chance includes that of the paths under it. */
export const chanceOf = (top: Match, rows: Match[]): number =>
  top.word.endsWith("/")
    ? rows.reduce((sum, row) => sum + (row.word.startsWith(top.word) ? row.chance : 0), 0)
    : top.chance;

/** Where no path is likely but several in one folder together are, that folder leads. */
function withLikelyFolder(shown: Match[]): Match[] {
  const [top] = shown;
  if (!top || top.chance > 0.5 || !top.word.includes("/")) return shown;
  const folder = shown.find(
    ({ candidate, word }) => candidate.kind === "folder" && word.endsWith("/") && top.word.startsWith(word),
  );
  return folder && chanceOf(folder, shown) > 0.5 ? [folder, ...shown.filter((row) => row !== folder)] : shown;
}
