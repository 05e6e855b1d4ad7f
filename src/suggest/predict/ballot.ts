// The votes that past lines cast for the word at one place in a line. model.ts tells the idea.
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

const SAME_POSITION = 15;
/** A value that was only carried over is less likely to come back for its own sake. */
const WAS_CARRIED = 0.4;
/** Beyond these ages, in lines, a word that did not follow the last word has too faint a vote to be worth the time. */
const REACH = { word: 600, part: 10, end: 30, counting: 2 };

export interface Voter {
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
export interface Tally extends Guess {
  /** Of its newest vote. */
  age: number;
  /** How often it followed these very words. */
  uses: number;
}

export class Ballot {
  /** The place that is voted on. */
  readonly here: Slot;
  private readonly byWord = new Map<string, Tally>();
  /** Not after a pipe, a redirection or `&&`. */
  private readonly mayEnd: boolean;

  /** `words` come before the place, and `last` is the line that ran last. */
  constructor(
    private readonly words: string[],
    private readonly last: Sentence | undefined,
  ) {
    this.here = slotsOf(words).at(-1) as Slot;
    this.mayEnd = !/[|<>]$|&&$/.test(this.here.after);
  }

  get tallies(): Tally[] {
    return [...this.byWord.values()];
  }

  hear(voter: Voter): void {
    const { sentence, age, likeness } = voter;
    const { words, here } = this;
    if (words.length === 0) {
      this.cast((sentence.slots[0] as Slot).word, VOTES.firstWord, voter, likeness[0]);
      return;
    }
    if (age >= REACH.word && !sentence.text.includes(here.after)) return;
    let isSameStart = true;
    for (let at = 0; at < sentence.slots.length; at++) {
      const typed = sentence.slots[at] as Slot;
      const isSameWords = isSameStart && at === words.length;
      isSameStart &&= typed.word === words[at];
      // The `;` of `mkdir x; ls` belongs to that line, and the `x` may serve any.
      const slot = isSameWords ? typed : (typed.alone ?? typed);
      if (age >= REACH.word && slot.after !== here.after) continue;
      const vote =
        slot.word === END ? this.voteForEnd(slot, isSameWords, age) : this.voteForWord(slot, isSameWords);
      if (!vote) continue;
      const isSamePosition = at > 0 && slot.position === here.position;
      const isFromElsewhere = vote === VOTES.value || vote === VOTES.endOfAnyLine;
      const factor =
        (isSamePosition && !isSameWords ? SAME_POSITION : 1) *
        (isFromElsewhere ? 1 : likeness[slot.isName ? 0 : 1]);
      if (slot.isValue) this.castForValue(slot, vote, voter, factor);
      else this.cast(slot.word, vote, voter, factor);
    }
  }

  private voteForEnd(slot: Slot, isSameWords: boolean, age: number): Vote | undefined {
    const { here } = this;
    if (isSameWords) return VOTES.endAfterSameWords;
    // That `npm run build` may end says nothing about `npm run`.
    if (!this.mayEnd || slot.position > here.position) return undefined;
    if (slot.command === here.command) return VOTES.endOfSameCommand;
    return age < REACH.end && here.position > 0 ? VOTES.endOfAnyLine : undefined;
  }

  private voteForWord(slot: Slot, isSameWords: boolean): Vote | undefined {
    const { here } = this;
    if (isSameWords) return VOTES.sameWords;
    // Few of the programs that start a line read from a pipe.
    if (here.after === "|" && slot.after !== "|") return undefined;
    if (slot.command === here.command)
      return slot.after === here.after ? VOTES.sameCommandAndLastWord : VOTES.sameCommand;
    // An option that holds its value, as `--region=eu` does, often serves related commands too.
    const mayTravel = slot.isValue || (slot.word.length > 3 && slot.word[0] === "-");
    if (!mayTravel || here.command === "") return undefined;
    if (slot.after !== here.after) return VOTES.value;
    // `kubectl get -n` and `kubectl logs -n` take the same values.
    return slot.family === here.family ? VOTES.sameCommandAndLastWord : VOTES.sameLastWord;
  }

  /** A value also speaks for the one that has taken its place, for its next number, and for its parts. */
  private castForValue(slot: Slot, vote: Vote, voter: Voter, factor: number): void {
    const { here } = this;
    const { word } = slot;
    const isSameCommand = slot.command === here.command;
    const carried = isSameCommand && this.carriedOver(word, voter);
    const isUnrelated = slot.family !== here.family;
    // A long option, such as `--region`, says what its value is.
    const isStray = isUnrelated && !(slot.after === here.after && slot.after.startsWith("--"));
    this.cast(word, vote, voter, carried && carried !== word ? factor * WAS_CARRIED : factor, isStray);
    if (carried && !this.words.includes(carried))
      this.cast(carried, voter.followsAlike ? VOTES.carriedOverAlike : VOTES.carriedOver, voter, factor);
    const mayCount = voter.age < REACH.counting && isSameCommand && slot.position === here.position;
    const next = mayCount && countedOn(word, voter.before);
    if (next) this.cast(next, VOTES.nextNumber, voter, 1);
    if (voter.age < REACH.part)
      for (const part of partsOf(word)) this.cast(part, VOTES.partOfValue, voter, factor, isUnrelated);
  }

  /** If the value was also in the line before its own, the value in the same place of the last line. */
  private carriedOver(value: string, { sentence, before }: Voter): string | undefined {
    if (!before || before.slots === sentence.slots) return undefined;
    const at = before.slots.findIndex(({ word }) => word === value);
    const slot = at > 0 ? this.last?.slots.at(at - before.slots.length) : undefined;
    return slot?.isValue ? slot.word : undefined;
  }

  private cast(word: string, vote: Vote, { age, logAge }: Voter, factor: number, isStray = false): void {
    const { weight, fading, seen } = vote;
    let tally = this.byWord.get(word);
    if (!tally) {
      tally = { word, chance: 0, seen, isStray, age, uses: 0 };
      this.byWord.set(word, tally);
    }
    tally.chance += factor * weight * Math.exp(-fading * logAge);
    tally.seen = Math.min(tally.seen, seen);
    tally.isStray &&= isStray;
    if (seen === Seen.afterTheseWords && word !== END) tally.uses++;
  }
}

/** The value with its next number, if it was itself the next after one in the line before. */
const countedOn = (value: string, before: Sentence | undefined): string | undefined =>
  before?.slots.some(({ word }) => successorOf(word) === value) ? successorOf(value) : undefined;
