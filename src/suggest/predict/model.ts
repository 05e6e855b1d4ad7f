/**
 * What the person is likely to type next, from their recent lines.
 *
 * Every word in those lines votes for itself. A vote is strong when the word stood in a place like the cursor's
 * (after the very same words, or at least in the same command), and when its line was typed in a situation like this
 * one (after the same command, in the same folder). Votes fade with age. There is nothing to train or to store, so a
 * line that leaves the history leaves no trace.
 *
 * Say the person has run `vim a.c`, `cc a.c`, `vim b.c`, and now types `cc `. `a.c` gets a strong vote for having
 * followed `cc`. `b.c` gets a weak one as a value just used, and another because `cc` has taken its argument from
 * the line before it once already. The end of the line is voted for like a word. ballot.ts has the votes.
 *
 * The numbers were fitted to real histories, and rounded. docs/prediction.md says how to measure a change.
 */

import { isKnownSubcommand } from "../../specs/popularity.ts";
import { Ballot, type Guess, Seen, type Tally, type Voter } from "./ballot.ts";
import { END, type Sentence } from "./sentence.ts";

export interface PastLine {
  /** Undefined for a line that must not be shown. It still takes its place in time. */
  sentence: Sentence | undefined;
  /** Where it ran, if this tab ran it. */
  folder?: string;
}

export interface Situation {
  /** The last line, and the one before it. */
  previous: (Sentence | undefined)[];
  folder: string;
  home: string | undefined;
}

/** What multiplies the votes of a line, by what it has in common with the present: for its names, and for its other words. */
const LIKENESS = {
  previousCommand: [16, 1],
  previousGist: [3, 8],
  gistBeforeThat: [5, 5],
  folder: [2.5, 2],
  otherFolder: [0.35, 0.4],
  /** Going by the last `cd` before the line, which may have been another tab's. */
  folderByName: [2.5, 1.5],
} as const;
const ALREADY_ON_LINE = 0.06;

/** A word also fades as a whole, with the lines since it was last used anywhere. */
const FADING_SINCE_USE = { name: 0.23, other: 0.55 };
/** What a word never typed before counts for, beside the votes. */
const NEW_WORD = { first: 1.8, later: 0.65 };
/** Many votes for one word are not as many independent reasons. */
const DAMPING = 0.8;
/** With ten words used once and none twice, a new word is twice as likely as all of them. */
const ONE_OFFS = 0.2;

export class Model {
  /** Newest first. */
  private readonly voters: Voter[] = [];
  private readonly guesses = new Map<string, Guess[]>();

  /** `lines` are newest first. */
  constructor(
    lines: PastLine[],
    private readonly now: Situation,
  ) {
    const [last, lastButOne] = now.previous;
    let isInFolderByName = false;
    for (let age = lines.length - 1; age >= 0; age--) {
      const { sentence, folder } = lines[age] as PastLine;
      if (!sentence) continue;
      const [before, beforeThat] = [lines[age + 1]?.sentence, lines[age + 2]?.sentence];
      const likeness: Voter["likeness"] = [1, 1];
      const share = ([first, others]: readonly [number, number]): void => {
        likeness[0] *= first;
        likeness[1] *= others;
      };
      const followsAlike = last !== undefined && before?.command === last.command;
      if (followsAlike) {
        share(LIKENESS.previousCommand);
        if (before?.gist === last.gist) share(LIKENESS.previousGist);
        if (lastButOne && beforeThat?.gist === lastButOne.gist) share(LIKENESS.gistBeforeThat);
      }
      if (folder !== undefined) share(folder === now.folder ? LIKENESS.folder : LIKENESS.otherFolder);
      else if (isInFolderByName) share(LIKENESS.folderByName);
      this.voters.push({ sentence, before, age, logAge: Math.log(age + 1), likeness, followsAlike });
      if (sentence.slots[0]?.word === "cd")
        isInFolderByName = mayLeadHere(sentence.slots[1]?.word ?? END, now);
    }
    this.voters.reverse();
  }

  /** What may follow these words, likeliest first. The chances leave room for a word never typed before. */
  after(words: string[]): Guess[] {
    const key = words.join(" ");
    if (!this.guesses.has(key)) this.guesses.set(key, this.count(words));
    return this.guesses.get(key) as Guess[];
  }

  /** The lines that go on from `typed`, likeliest first. */
  lines(typed: string): string[] {
    const totals = new Map<string, number>();
    for (const { sentence, age, likeness } of this.voters) {
      const { text } = sentence;
      if (text.length > typed.length && text.startsWith(typed))
        totals.set(text, (totals.get(text) ?? 0) + likeness[0] / (age + 1));
    }
    return [...totals].sort((a, b) => b[1] - a[1]).map(([text]) => text);
  }

  /** The programs of all the lines, once for each use. */
  programs(): string[] {
    return this.voters.flatMap(({ sentence }) =>
      sentence.slots.flatMap(({ word, command }) => (command === "" && word !== END ? word : [])),
    );
  }

  private count(words: string[]): Guess[] {
    const ballot = new Ballot(words, this.now.previous[0]);
    for (const voter of this.voters) ballot.hear(voter);
    const { here, tallies: guesses } = ballot;
    for (const guess of guesses) {
      const { word, seen, age } = guess;
      const isName = words.length === 0 || (here.position === 0 && isKnownSubcommand(here.command, word));
      const freshness = word === END ? 1 : (age + 1) ** -FADING_SINCE_USE[isName ? "name" : "other"];
      const isRepeat = seen > Seen.afterTheseWords && words.includes(word);
      guess.chance = guess.chance ** DAMPING * freshness * (isRepeat ? ALREADY_ON_LINE : 1);
    }
    const whole = sumOf(guesses) + NEW_WORD[words.length === 0 ? "first" : "later"] + oneOffChance(guesses);
    for (const guess of guesses) guess.chance /= whole;
    return guesses.sort((a, b) => b.chance - a.chance);
  }
}

/** Where few words have ever come twice, as with commit messages, the next one is likely to be new as well. */
function oneOffChance(tallies: Tally[]): number {
  const oneOffs = tallies.filter(({ uses }) => uses === 1);
  const repeated = tallies.filter(({ uses }) => uses > 1).length;
  return (sumOf(oneOffs) * ONE_OFFS * oneOffs.length) / (repeated + 1);
}

export const sumOf = (guesses: Guess[]): number => guesses.reduce((total, { chance }) => total + chance, 0);

/** Whether `cd` with this argument may have led to the present folder. */
function mayLeadHere(target: string, { folder, home }: Situation): boolean {
  const path = target.replace(/["'\\]/g, "").replace(/^(~|\.\.?)(\/\.\.)*(?=\/)|\/$/g, "");
  if (path === END || path === "~") return folder === home;
  return folder.endsWith(path.startsWith("/") ? path : `/${path}`);
}
