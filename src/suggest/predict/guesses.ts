// The model's guesses at one word of a line, weighed by whether each can be right.
import type { Context } from "../context.ts";
import { GRACE_MS } from "../loads/loads.ts";
import type { Slot } from "../locate/locate.ts";
import { type Guess, Seen } from "./ballot.ts";
import { type Model, sumOf } from "./model.ts";
import { END, splitWords } from "./sentence.ts";
import { judgeAfter, type Verdict } from "./verdict.ts";

export interface Checked extends Guess {
  verdict: Verdict;
}

/** A line, split before the word that is being typed. */
export interface Typed {
  before: string;
  words: string[];
  prefix: string;
}

/** What each verdict does to a word's chance. That its file is in this very folder says much for a word. */
const TRUST: Record<Verdict, number> = {
  file: 3,
  folder: 3,
  // As much as it may turn out to deserve, so that nothing is chosen that it would have beaten.
  unknown: 3,
  listed: 1,
  possible: 1,
  doubtful: 0.1,
  wrong: 0,
};
/** How many guesses at one word are checked. Each may cost a look at the disk. */
const MAX_CHECKED = 16;
/** Of the words never typed before, the share that would agree with each typed letter. */
const NEW_WORD_SHARE = 0.1;
/** A word this unlikely would not be shown, whatever its verdict. */
const NEGLIGIBLE = 0.002;

export function splitTyped(line: string): Typed {
  const words = splitWords(line);
  const last = words.at(-1);
  const prefix = last !== undefined && line.endsWith(last) ? (words.pop() as string) : "";
  return { before: line.slice(0, line.length - prefix.length), words, prefix };
}

/** Undefined until the history has been read. The pass then runs again. */
export function useModel({ prompt, loads }: Context): Model | undefined {
  const { reading, model, hasBeenRead } = prompt.services.history;
  if (reading) {
    loads.use("history", {
      load: () => reading,
      version: prompt.id,
      // The first read may be of a large file, and the first popup does not wait for it.
      graceMs: hasBeenRead ? GRACE_MS : 0,
      timeoutMs: prompt.settings.suggest.generator_timeout_ms,
    });
  }
  return model;
}

/** Those of `all` that may stand at the word and can be right, likeliest first. `here` is the place, if it is the cursor's. */
export function checkGuesses(
  all: Guess[],
  { before, prefix }: Typed,
  context: Context,
  here?: Slot,
): Checked[] {
  const starting = prefix === "" ? all : all.filter(({ word }) => word.startsWith(prefix));
  const whole = sumOf(starting) + (1 - sumOf(all)) * NEW_WORD_SHARE ** prefix.length;
  const judge = judgeAfter(before, context, here);
  const checked = starting.slice(0, MAX_CHECKED).flatMap((guess): Checked[] => {
    const share = guess.chance / whole;
    if (share < NEGLIGIBLE && guess.seen !== Seen.afterTheseWords) return [];
    const verdict = guess.word === END ? "possible" : judge(guess);
    // Any text would do here, and not even a letter speaks for this one.
    if (verdict === "possible" && guess.isStray && prefix === "") return [];
    return verdict === "wrong" ? [] : [{ ...guess, verdict, chance: share * TRUST[verdict] }];
  });
  // A word is no likelier for the others being wrong, since the right one may be new. But none is more than certain.
  const most = Math.max(1, ...checked.map(({ chance }) => chance));
  for (const guess of checked) guess.chance /= most;
  return checked.sort((a, b) => b.chance - a.chance);
}

/** The likely words at the cursor. A line that destroys borrows none from other commands. */
export function likelyWords(slot: Slot, context: Context): Checked[] {
  const model = useModel(context);
  const typed = splitTyped(slot.line.before);
  // The model's rough split may disagree with the shell's, as in `a|b`.
  if (!model || typed.before.length !== slot.word.start) return [];
  return checkGuesses(model.after(typed.words), typed, context, slot).filter(
    ({ word, seen }) => word !== END && !(slot.destroys && seen === Seen.elsewhere),
  );
}
