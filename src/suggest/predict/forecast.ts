// The model's guesses for the line at the cursor, checked against the machine: next words, whole lines, grey text.
import type { Context } from "../context.ts";
import { destroys } from "../danger.ts";
import { GRACE_MS } from "../loads.ts";
import type { Place } from "../place.ts";
import { type Guess, type Model, Seen } from "./model.ts";
import { END, splitWords } from "./sentence.ts";
import { judgeAfter, type Verdict } from "./verdict.ts";

/** What each verdict does to a word's chance. */
const TRUST: Record<Verdict, number> = {
  listed: 1,
  file: 1.5,
  folder: 1.5,
  possible: 1,
  unknown: 1,
  doubtful: 0.05,
  wrong: 0,
};
const MOST_TRUST = Math.max(...Object.values(TRUST));
/** How many words, or whole lines, are checked for one answer. Each may cost a look at the disk. */
const MAX_CHECKED = 16;
/** On an empty prompt, a line must be this likely to be worth a glance. */
const WORTH_A_GLANCE = 0.15;
/** A word that has never followed these very words must be this likely to join the grey text. */
const WORTH_INVENTING = 0.1;
/** More than fit in a row. After so many, a line from history is taken as it is. */
const MAX_WORDS = 24;
/** Of the words never typed before, the share that would agree with each typed letter. */
const NEW_WORD_SHARE = 0.1;

export interface Checked extends Guess {
  verdict: Verdict;
}

/** The line up to the cursor, split before the word that is being typed. */
interface Typed {
  before: string;
  words: string[];
  prefix: string;
}

function split(line: string): Typed {
  const words = splitWords(line);
  const last = words.at(-1);
  const prefix = last !== undefined && line.endsWith(last) ? (words.pop() as string) : "";
  return { before: line.slice(0, line.length - prefix.length), words, prefix };
}

/** Undefined until the history has been read. The pass then runs again. */
export function useModel({ prompt, loads }: Context): Model | undefined {
  const { reading, model, hasBeenRead } = prompt.lasting.history;
  if (reading) {
    const timeoutMs = prompt.settings.suggest.generator_timeout_ms;
    loads.use("history", {
      load: () => reading,
      version: prompt.id,
      graceMs: hasBeenRead ? GRACE_MS : 0,
      timeoutMs,
    });
  }
  return model;
}

/** The words that start with the prefix, each with its chance once that much is known. */
function starting(model: Model, { words, prefix }: Typed): Guess[] {
  const all = model.after(words);
  if (prefix === "") return all;
  const guesses = all.filter(({ word }) => word.startsWith(prefix));
  const sum = (some: Guess[]): number => some.reduce((total, { chance }) => total + chance, 0);
  const whole = sum(guesses) + (1 - sum(all)) * NEW_WORD_SHARE ** prefix.length;
  return guesses.map((guess) => ({ ...guess, chance: guess.chance / whole }));
}

/** The likely words at the cursor, likeliest first. A line that destroys borrows none from other commands. */
export function likelyWords(place: Place, context: Context): Checked[] {
  const model = useModel(context);
  const typed = split(place.line.before);
  // The model's rough split may disagree with the shell's, as in `a|b`.
  if (!model || typed.before.length !== place.word.start) return [];
  const judge = judgeAfter(typed.before, context, place);
  return starting(model, typed)
    .filter(({ word, seen }) => word !== END && !(place.destroys && seen === Seen.elsewhere))
    .slice(0, MAX_CHECKED)
    .map((guess) => checked(guess, judge(guess)))
    .filter(({ chance }) => chance > 0)
    .sort((a, b) => b.chance - a.chance);
}

const checked = (guess: Guess, verdict: Verdict): Checked => ({
  ...guess,
  verdict,
  chance: guess.chance * TRUST[verdict],
});

/** Lines from history that go on from the cursor and can be right, likeliest first. */
export function likelyLines(context: Context, place: Place | undefined, wanted: number): string[] {
  const model = useModel(context);
  if (!model) return [];
  const line = context.question.line.before.trimStart();
  const from = split(line).words.length;
  const [sound, doubtful]: [string[], string[]] = [[], []];
  const seen = new Set<string>();
  for (const source of [model.lines(line), context.prompt.lasting.history.startingWith(line)]) {
    for (const text of source) {
      if (seen.has(text)) continue;
      const words = splitWords(text).slice(0, MAX_WORDS);
      const verdicts = words.slice(from).map((word, at) => {
        const before = words
          .slice(0, from + at)
          .map((earlier) => `${earlier} `)
          .join("");
        return judgeAfter(
          before,
          context,
          at === 0 ? place : undefined,
        )({ word, seen: Seen.afterTheseWords });
      });
      if (!verdicts.includes("wrong"))
        (verdicts.includes("doubtful") ? doubtful : sound).push(verdicts.includes("unknown") ? "" : text);
      if (sound.length === wanted || seen.add(text).size === MAX_CHECKED)
        return [...sound, ...doubtful].slice(0, wanted).filter(Boolean);
    }
  }
  return [...sound, ...doubtful].slice(0, wanted).filter(Boolean);
}

/** The likely rest of the line, for the grey text. `place` is the cursor's, if the sources were asked about it. */
export function predict(context: Context, place: Place | undefined): string | undefined {
  const { before: line, after } = context.question.line;
  const model = after === "" ? useModel(context) : undefined;
  if (!model) return undefined;
  const typed = split(line);
  const picks = pickWords(model, typed, context, place);
  if (picks.some(({ verdict }) => verdict === "unknown")) return undefined;
  const whole =
    typed.before +
    picks
      .map(({ word }) => word)
      .join(" ")
      .trimEnd();
  if (line.trim() === "") {
    const chance = picks.reduce((product, pick) => product * Math.min(1, pick.chance), 1);
    const isWorthIt = line === "" && chance >= WORTH_A_GLANCE && !destroys(whole, context.prompt);
    return (isWorthIt && whole) || undefined;
  }
  const isInvented = picks.some(({ word, seen }) => word !== END && seen !== Seen.afterTheseWords);
  const isUsable =
    whole.length > line.length &&
    picks.at(-1)?.word === END &&
    !(isInvented && destroys(whole, context.prompt));
  return isUsable
    ? whole.slice(line.length)
    : likelyLines(context, place, 1)[0]?.slice(line.trimStart().length);
}

/** The likeliest word at the cursor, then the likeliest after that, and so on to END. It stops short at a dead end. */
function pickWords(model: Model, typed: Typed, context: Context, place: Place | undefined): Checked[] {
  const picks: Checked[] = [];
  let { before, words } = typed;
  // What adds nothing is no prediction: a word that is typed in full counts only as far as its line goes on.
  const goingOn = (guess: Guess): Guess => {
    if (guess.word !== typed.prefix) return guess;
    const end =
      guess.word === END ? 1 : model.after([...words, guess.word]).find(({ word }) => word === END)?.chance;
    return { ...guess, chance: guess.chance * (1 - (end ?? 0)) };
  };
  let guesses = starting(model, typed)
    .map(goingOn)
    .sort((a, b) => b.chance - a.chance);
  while (picks.length < MAX_WORDS) {
    const pick = best(guesses, judgeAfter(before, context, picks.length === 0 ? place : undefined));
    if (pick) picks.push(pick);
    if (!pick || pick.word === END || pick.verdict === "unknown") break;
    before += `${pick.word} `;
    words = [...words, pick.word];
    const mustGoOn = picks.length === 1 && pick.word === typed.prefix;
    guesses = model.after(words).filter(({ word }) => !(mustGoOn && word === END));
  }
  return picks;
}

function best(guesses: Guess[], judge: (guess: Guess) => Verdict): Checked | undefined {
  let pick: Checked | undefined;
  let isSure = true;
  for (const guess of guesses.slice(0, MAX_CHECKED)) {
    if (guess.chance * MOST_TRUST <= (pick?.chance ?? 0)) break;
    const candidate = checked(guess, guess.word === END ? "possible" : judge(guess));
    isSure &&= candidate.verdict !== "unknown";
    const isFounded =
      guess.seen === Seen.afterTheseWords || guess.word === END || guess.chance >= WORTH_INVENTING;
    if (isFounded && candidate.chance > (pick?.chance ?? 0)) pick = candidate;
  }
  return pick && !isSure ? { ...pick, verdict: "unknown" } : pick;
}
