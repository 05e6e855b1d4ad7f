import type { Context } from "../context.ts";
import type { Slot } from "../locate/locate.ts";
import { Seen } from "./ballot.ts";
import { splitTyped, useModel } from "./guesses.ts";
import { splitWords } from "./sentence.ts";
import { judgeAfter, type Verdict } from "./verdict.ts";

/** How many lines are checked for one answer, and how many words of each. Each may cost a look at the disk. */
const MAX_LINES = 16;
const MAX_WORDS = 16;

/** Lines from history that go on from the cursor and can be right: the likely ones, then older ones, newest first. */
export function likelyLines(context: Context, slot: Slot | undefined, wanted: number): string[] {
  const typed = context.question.line.before.trimStart();
  const from = splitTyped(typed).words.length;
  const verdictsOn = (line: string): Verdict[] => {
    const words = splitWords(line);
    return words.slice(from, from + MAX_WORDS).map((word, at) => {
      const before = words.slice(0, from + at).map((earlier) => `${earlier} `);
      return judgeAfter(
        before.join(""),
        context,
        at === 0 ? slot : undefined,
      )({ word, seen: Seen.afterTheseWords });
    });
  };
  // A line that is still being checked keeps its place, so that no other shows there for a moment.
  const [sound, doubtful]: [(string | undefined)[], string[]] = [[], []];
  for (const line of candidates(typed, context)) {
    const verdicts = verdictsOn(line);
    if (verdicts.includes("wrong")) continue;
    if (verdicts.includes("unknown")) sound.push(undefined);
    else (verdicts.includes("doubtful") ? doubtful : sound).push(line);
    if (sound.length === wanted) break;
  }
  return [...sound, ...doubtful].slice(0, wanted).filter((line) => line !== undefined);
}

function* candidates(typed: string, context: Context): Generator<string> {
  const model = useModel(context);
  const seen = new Set<string>();
  for (const lines of model
    ? [model.lines(typed), context.prompt.services.history.startingWith(typed)]
    : []) {
    for (const line of lines) {
      if (!seen.has(line)) yield line;
      if (seen.add(line).size === MAX_LINES) return;
    }
  }
}
