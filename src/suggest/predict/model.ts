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
 * the line before it once already. The end of the line is voted for like a word.
 *
 * The numbers were fitted to real histories, and rounded. docs/prediction.md says how to measure a change.
 */
import { isKnownSubcommand } from "../rank/popularity.ts";
import { END, partsOf, type Sentence, type Slot, slotsOf, successorOf } from "./sentence.ts";

/** The closest way in which a word has been used before, closest first. */
export const Seen = { afterTheseWords: 0, afterLastWord: 1, inThisCommand: 2, elsewhere: 3 } as const;

export interface Guess {
  /** As it was typed, or END. */
  word: string;
  chance: number;
  seen: number;
  /** It is only a value that an unrelated command took, as `hello` is for `docker run` after `echo hello`. */
  isStray: boolean;
}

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

/** A vote is worth `weight / (lines since + 1) ** fading`. */
interface Vote {
  weight: number;
  fading: number;
  seen: number;
}

const VOTES = {
  firstWord: { weight: 0.2, fading: 0.37, seen: Seen.afterTheseWords },
  sameWords: { weight: 2.5, fading: 0.2, seen: Seen.afterTheseWords },
  sameCommandAndLastWord: { weight: 0.7, fading: 0.35, seen: Seen.afterLastWord },
  sameCommand: { weight: 0.025, fading: 0.33, seen: Seen.inThisCommand },
  sameLastWord: { weight: 0.02, fading: 0.4, seen: Seen.elsewhere },
  value: { weight: 0.005, fading: 0.75, seen: Seen.elsewhere },
  partOfValue: { weight: 0.0015, fading: 1, seen: Seen.elsewhere },
  /** For the previous line's value, wherever this command took the value of the line before it. */
  carriedOver: { weight: 0.16, fading: 0.55, seen: Seen.elsewhere },
  /** The same, where that line also had the last line's command. */
  carriedOverAlike: { weight: 2, fading: 0.4, seen: Seen.elsewhere },
  /** For `ch3.md`, after `ch1.md` and `ch2.md`. */
  nextNumber: { weight: 20, fading: 1, seen: Seen.elsewhere },
  endAfterSameWords: { weight: 5, fading: 0.45, seen: Seen.afterTheseWords },
  endOfSameCommand: { weight: 0.11, fading: 0.5, seen: Seen.inThisCommand },
  endOfAnyLine: { weight: 0.004, fading: 1, seen: Seen.elsewhere },
} satisfies Record<string, Vote>;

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
const SAME_POSITION = 15;
/** A value that was only carried over is less likely to come back for its own sake. */
const WAS_CARRIED = 0.4;
const ALREADY_ON_LINE = 0.06;
/** Beyond these ages, in lines, a word that did not follow the last word has too faint a vote to be worth the time. */
const REACH = { word: 600, part: 10, end: 30, counting: 2 };

/** A word also fades as a whole, with the lines since it was last used anywhere. */
const FADING_SINCE_USE = { name: 0.23, other: 0.55 };
/** What a word never typed before counts for, beside the votes. */
const NEW_WORD = { first: 1.8, later: 0.65 };
/** Many votes for one word are not as many independent reasons. */
const DAMPING = 0.8;
/** With ten words used once and none twice, a new word is twice as likely as all of them. */
const ONE_OFFS = 0.2;

interface Voter {
  sentence: Sentence;
  /** The line before it. */
  before: Sentence | undefined;
  age: number;
  logAge: number;
  likeness: [names: number, others: number];
  /** The line before it had the same command as the last line. */
  followsAlike: boolean;
}

/** `chance` is the sum of the votes until they are all in. */
interface Tally extends Guess {
  /** Of its newest vote. */
  age: number;
  /** How often it followed these very words. */
  uses: number;
}

type Cast = (word: string, vote: Vote, voter: Voter, factor: number, isStray?: boolean) => void;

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
    const here = slotsOf(words).at(-1) as Slot;
    const tallies = new Map<string, Tally>();
    const cast: Cast = (word, { weight, fading, seen }, { age, logAge }, factor, isStray = false) => {
      let tally = tallies.get(word);
      if (!tally) {
        tally = { word, chance: 0, seen, isStray, age, uses: 0 };
        tallies.set(word, tally);
      }
      tally.chance += factor * weight * Math.exp(-fading * logAge);
      tally.seen = Math.min(tally.seen, seen);
      tally.isStray &&= isStray;
      if (seen === Seen.afterTheseWords && word !== END) tally.uses++;
    };
    const mayEnd = !/[|<>]$|&&$/.test(here.after);
    for (const voter of this.voters) {
      const { sentence, age, likeness } = voter;
      if (words.length === 0) cast((sentence.slots[0] as Slot).word, VOTES.firstWord, voter, likeness[0]);
      else if (age < REACH.word || sentence.text.includes(here.after))
        this.voteLater(voter, words, here, mayEnd, cast);
    }

    const guesses = [...tallies.values()];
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

  private voteLater(voter: Voter, words: string[], here: Slot, mayEnd: boolean, cast: Cast): void {
    const { sentence, before, age, likeness, followsAlike } = voter;
    const { slots } = sentence;
    let isSameStart = true;
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at] as Slot;
      const isSameWords = isSameStart && at === words.length;
      isSameStart &&= slot.word === words[at];
      const vote =
        slot.word !== END || mayEnd || isSameWords ? voteOf(slot, here, isSameWords, age) : undefined;
      if (!vote) continue;
      const isSamePosition = at > 0 && slot.position === here.position;
      const isFromElsewhere = vote === VOTES.value || vote === VOTES.endOfAnyLine;
      const factor =
        (isSamePosition && !isSameWords ? SAME_POSITION : 1) *
        (isFromElsewhere ? 1 : likeness[slot.isName ? 0 : 1]);
      const carried =
        slot.isValue && slot.command === here.command && this.carriedOver(slot.word, slots, before);
      const isUnrelated = slot.family !== here.family;
      // A long option, such as `--region`, says what its value is.
      const isStray =
        isUnrelated && slot.isValue && !(slot.after === here.after && slot.after.startsWith("--"));
      cast(slot.word, vote, voter, carried && carried !== slot.word ? factor * WAS_CARRIED : factor, isStray);
      if (carried && !words.includes(carried))
        cast(carried, followsAlike ? VOTES.carriedOverAlike : VOTES.carriedOver, voter, factor);
      if (!slot.isValue) continue;
      const next =
        age < REACH.counting &&
        slot.command === here.command &&
        isSamePosition &&
        countedOn(slot.word, before);
      if (next) cast(next, VOTES.nextNumber, voter, 1);
      if (age < REACH.part)
        for (const part of partsOf(slot.word)) cast(part, VOTES.partOfValue, voter, factor, isUnrelated);
    }
  }

  /** If the value was also in the line before its own, the value in the same place of the last line. */
  private carriedOver(value: string, slots: Slot[], before: Sentence | undefined): string | undefined {
    const at = before && before.slots !== slots ? before.slots.findIndex(({ word }) => word === value) : -1;
    const slot = before && at > 0 ? this.now.previous[0]?.slots.at(at - before.slots.length) : undefined;
    return slot?.isValue ? slot.word : undefined;
  }
}

/** The value with its next number, if it was itself the next after one in the line before. */
const countedOn = (value: string, before: Sentence | undefined): string | undefined =>
  before?.slots.some(({ word }) => successorOf(word) === value) ? successorOf(value) : undefined;

/** Where few words have ever come twice, as with commit messages, the next one is likely to be new as well. */
function oneOffChance(tallies: Tally[]): number {
  const oneOffs = tallies.filter(({ uses }) => uses === 1);
  const repeated = tallies.filter(({ uses }) => uses > 1).length;
  return (sumOf(oneOffs) * ONE_OFFS * oneOffs.length) / (repeated + 1);
}

export const sumOf = (guesses: Guess[]): number => guesses.reduce((total, { chance }) => total + chance, 0);

function voteOf(slot: Slot, here: Slot, isSameWords: boolean, age: number): Vote | undefined {
  if (age >= REACH.word && slot.after !== here.after) return undefined;
  const isSameCommand = slot.command === here.command;
  if (slot.word === END) {
    if (isSameWords) return VOTES.endAfterSameWords;
    // That `npm run build` may end says nothing about `npm run`.
    if (slot.position > here.position) return undefined;
    if (isSameCommand) return VOTES.endOfSameCommand;
    return age < REACH.end && here.position > 0 ? VOTES.endOfAnyLine : undefined;
  }
  if (isSameWords) return VOTES.sameWords;
  if (isSameCommand) return slot.after === here.after ? VOTES.sameCommandAndLastWord : VOTES.sameCommand;
  // An option that holds its value, as `--region=eu` does, often serves related commands too.
  const mayTravel = slot.isValue || (slot.word.length > 3 && slot.word[0] === "-");
  if (!mayTravel || here.command === "") return undefined;
  if (slot.after === here.after) {
    // `kubectl get -n` and `kubectl logs -n` take the same values.
    return slot.family === here.family ? VOTES.sameCommandAndLastWord : VOTES.sameLastWord;
  }
  return VOTES.value;
}

/** Whether `cd` with this argument may have led to the present folder. */
function mayLeadHere(target: string, { folder, home }: Situation): boolean {
  const path = target.replace(/["'\\]/g, "").replace(/^(~|\.\.?)(\/\.\.)*(?=\/)|\/$/g, "");
  if (path === END || path === "~") return folder === home;
  return folder.endsWith(path.startsWith("/") ? path : `/${path}`);
}
