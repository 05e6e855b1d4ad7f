// The old lines that go on from what is typed: their chances, and how much of each can be offered.
import { memoize } from "../../base/collections.ts";
import { HistoryCounts, LineUses } from "../../history/counts.ts";
import type { Entry, Token } from "../../history/entry.ts";
import type { Context } from "../context.ts";
import { useCounts } from "../loads/history.ts";
import { lineFeatures } from "../score/lines.ts";
import { type Evidence, type Scored, softmax } from "../score/model.ts";
import { isBegun, isKnownName } from "./check.ts";
import { checkToken, harmAtPrompt } from "./check-line.ts";

export interface LikelyLine extends Scored {
  entry: Entry;
  /** How much of its text can be offered: up to a word that cannot be right, may be a secret, or is being checked. */
  length: number;
  /** How much of that can be volunteered: up to a word that may destroy. */
  harmlessLength: number;
  /** It is cut for a word that cannot be right, or that is being checked, and so is no line of its own. */
  isBroken: boolean;
  isDoubtful: boolean;
  isFix: boolean;
  isNextStep: boolean;
  explain(): Evidence;
}

export interface LikelyLines {
  /** The likeliest few, best first. One of them may be what is typed already. */
  best: LikelyLine[];
  /** The chance that the line will start with this text, whether it is an old line or a new one. */
  chanceOf(start: string): number;
}

export const NO_LINES: LikelyLines = { best: [], chanceOf: () => 0 };

const NO_COUNTS = new HistoryCounts();

/** Rarer and older lines have too small a chance to be worth the time. */
const MAX_SCORED = 40;
/** How many lines are checked for one answer, and how many words of each. Each word may cost a look at the disk. */
const MAX_CHECKED = 6;
const MAX_WORDS = 16;

/** The words of a line that lie in no substitution. */
export const outerTokens = memoize(({ tokens }: Entry): Token[] => {
  let end = 0;
  return tokens.filter((token) => {
    if (token.start < end) return false;
    end = token.end;
    return true;
  });
});

/** `fix` and `steps` are lines that what has just happened calls for. */
export function likelyLines(
  typed: string,
  fix: Entry | undefined,
  steps: Entry[],
  context: Context,
): LikelyLines {
  const counts = useCounts(context) ?? NO_COUNTS;
  const { history, scorer } = context.prompt.services;
  let { matching, mostUsed } = startingWith(counts, typed);
  if (matching.length === 0 && typed !== "") matching = mostUsed = history.olderLines(typed, MAX_CHECKED);
  const called = [fix ?? [], steps].flat().filter(({ text }) => text.startsWith(typed));
  const calledUses = called.map(
    (entry) => matching.find((uses) => uses.entry === entry) ?? new LineUses(entry),
  );
  if (matching.length + called.length === 0) return NO_LINES;
  const features = lineFeatures(matching, typed, counts);
  const scored = [...new Set([...calledUses, ...mostUsed])].map((uses) => {
    const line: LikelyLine = {
      entry: uses.entry,
      score: 0,
      chance: 0,
      length: 0,
      harmlessLength: 0,
      isFix: uses.entry === fix,
      isNextStep: steps.includes(uses.entry),
      isBroken: false,
      isDoubtful: false,
      explain: () => scorer.lines.explain(uses.entry.text, describe),
    };
    const describe = features.of(uses, line);
    line.score = scorer.lines.score(describe);
    return { line, describe };
  });
  const checked = scored.sort(byScore).slice(0, MAX_CHECKED);
  for (const { line, describe } of checked) {
    // A fix has been checked by its own rules, and is all the person's own words.
    if (line.isFix) line.length = line.harmlessLength = line.entry.text.length;
    else check(line, typed, context);
    line.score = scorer.lines.score(describe);
  }
  const lines = scored.map(({ line }) => line);
  softmax(lines, scorer.lines.score(features.ofNew));
  scorer.observe?.("lines", [
    ...lines.map((line) => line.explain()),
    scorer.lines.explain(undefined, features.ofNew),
  ]);
  const best = checked.sort(byScore).map(({ line }) => line);
  return { best, chanceOf: startChances(lines, matching) };
}

/** In lines. What a new line is like follows what the person has lately been doing. */
const STYLE_HALF_LIFE = 100;
const styleWeight = (age: number): number => 2 ** (-age / STYLE_HALF_LIFE);

/** A new line starts as the distinct old ones do. Where only one line has a start, that says little. */
function startChances(lines: LikelyLine[], matching: LineUses[]): LikelyLines["chanceOf"] {
  const ofNew = lines.reduce((rest, { chance }) => rest - chance, 1);
  const whole = matching.reduce((sum, { age }) => sum + styleWeight(age), 0.5);
  const known = new Map<string, { alike: LineUses[]; chance: number }>();
  return (start) => {
    const found = known.get(start);
    if (found) return found.chance;
    // The grey text asks about ever longer starts, and each needs only the lines that have a shorter one.
    let among = matching;
    for (const [shorter, { alike }] of known)
      if (alike.length < among.length && start.startsWith(shorter)) among = alike;
    const alike = linesStarting(among, start);
    let [old, sum, most] = [0, 0, 0];
    for (const { entry, chance } of lines) if (entry.text.startsWith(start)) old += chance;
    for (const { age } of alike) {
      sum += styleWeight(age);
      most = Math.max(most, styleWeight(age));
    }
    const chance = old + (ofNew * (sum - 0.8 * most)) / whole;
    known.set(start, { alike, chance });
    return chance;
  };
}

const byScore = (a: { line: Scored }, b: { line: Scored }): number => b.line.score - a.line.score;

const linesStarting = (lines: LineUses[], start: string): LineUses[] =>
  lines.filter(({ entry }) => entry.text.startsWith(start));

const weightOf = ({ count, lately, afterCommand, afterGist, asCarried }: LineUses): number =>
  count + 10 * (lately + afterCommand + afterGist + asCarried);

/** The lines that the last key left: newest first and, once that has been needed, by their use. */
const narrowed = memoize(
  ({ lines }: HistoryCounts): { typed: string; newest: LineUses[]; byUse?: LineUses[] } => ({
    typed: "",
    newest: lines,
  }),
);

/** A letter only narrows what the key before it found. */
function startingWith(counts: HistoryCounts, typed: string): Record<"matching" | "mostUsed", LineUses[]> {
  const last = narrowed(counts);
  if (!typed.startsWith(last.typed)) Object.assign(last, { newest: counts.lines, byUse: undefined });
  const matching = linesStarting(last.newest, typed);
  Object.assign(last, { typed, newest: matching });
  if (matching.length <= MAX_SCORED) return { matching, mostUsed: matching };
  last.byUse = last.byUse
    ? linesStarting(last.byUse, typed)
    : matching.toSorted((a, b) => weightOf(b) - weightOf(a));
  return { matching, mostUsed: last.byUse.slice(0, MAX_SCORED) };
}

function check(line: LikelyLine, typed: string, context: Context): void {
  const { entry } = line;
  let harmAt: number | undefined;
  let [end, words] = [typed.length, 0];
  line.length = entry.text.length;
  for (const token of outerTokens(entry)) {
    if (token.end <= typed.length) continue;
    const { verdict, isHarmful } =
      words++ < MAX_WORDS
        ? checkToken(entry, token, context)
        : { verdict: "possible" as const, isHarmful: context.prompt.once(harmAtPrompt)(entry) };
    const isStarted = isBegun(typed.slice(token.start));
    line.isDoubtful ||= verdict === "doubtful";
    line.isBroken = verdict === "wrong" || verdict === "unknown";
    if (isHarmful) harmAt ??= isStarted ? token.end : end;
    if (line.isBroken || (token.isRandom && !isStarted && !isKnownName(verdict))) {
      line.length = end;
      break;
    }
    end = token.end;
  }
  // What is left after the last word, such as the `--password=` before a secret, is judged with the whole line.
  if (end < line.length && context.prompt.once(harmAtPrompt)(entry)) harmAt ??= end;
  line.harmlessLength = Math.min(line.length, harmAt ?? line.length, `${entry.text}\n`.search(/[\n\t]/));
}
