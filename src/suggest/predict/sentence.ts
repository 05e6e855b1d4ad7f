// A command line as the model sees it: words as they were typed, each with its place in its command.
// Thousands of lines are split at once, so this is far rougher than a shell's parser, and the same for every shell.
import { isAssignment } from "../../shells/words.ts";
import { isKnownSubcommand } from "../../specs/popularity.ts";
import data from "../data/prediction.json" with { type: "json" };

/** The word of a line's last slot. */
export const END = "";

export interface Slot {
  /** With its quotes. */
  word: string;
  /** The word before it on the line. */
  after: string;
  /** The program and the subcommands before it, as in `git stash`. Empty where the word names a program. */
  command: string;
  /** The same for programs that take the same values, as `ssh` and `ping` do. */
  family: string;
  /** How many words lie between those and this one. */
  position: number;
  /** The word names a program or a subcommand, and so says what the line does. */
  isName: boolean;
  /** The word is a value that another command might take too: no program, subcommand, option or operator. */
  isValue: boolean;
  /** For a word that a `;` ends, the slot that it would be without. */
  alone: Slot | undefined;
}

export interface Sentence {
  text: string;
  /** One for each word, and a last one for the end of the line. */
  slots: Slot[];
  /** Its first command, as in `git add`. */
  command: string;
  /** That and the word after it, as in `vim notes.txt`. */
  gist: string;
}

/** A quote or a bracket that is never closed runs to the end. */
const WORD = /(?:"(?:\\.|[^"\\])*"?|'[^']*'?|`[^`]*`?|\([^)]*\)?|\\.|\S)+/gs;
const STARTS_COMMAND = /^(\|&?|\|\||&&?|sudo|doas|time|nohup)$|;$/;
const VALUE = /^(?![-+])(?:"[^"$`]*"|'[^']*'|\\.|[^\s"'`;|&<>(){}!])+$/;

const FAMILIES = new Map(data.shareValues.flatMap((names) => names.split(" ").map((name) => [name, names])));

export const splitWords = (line: string): string[] => line.match(WORD) ?? [];

export function slotsOf(words: string[]): Slot[] {
  let [after, command, family, position] = ["", "", "", 0];
  const slotOf = (word: string): Slot => {
    const isName = (command === "" && word !== END) || (position === 0 && isKnownSubcommand(command, word));
    const alone = /[^\\;];$/.test(word) ? slotOf(word.slice(0, -1)) : undefined;
    return { word, after, command, family, position, isName, isValue: !isName && VALUE.test(word), alone };
  };
  return [...words, END].map((word) => {
    const slot = slotOf(word);
    after = word;
    if (command === "") family = FAMILIES.get(word) ?? word;
    if (STARTS_COMMAND.test(word) || (command === "" && isAssignment(word))) [command, position] = ["", 0];
    else if (slot.isName) command = command === "" ? word : `${command} ${word}`;
    else position++;
    return slot;
  });
}

export function sentenceOf(text: string): Sentence {
  const words = splitWords(text);
  const slots = slotsOf(words);
  const { command, word } = slots.find(({ isName }) => !isName) as Slot;
  return { text, slots, command, gist: `${command} ${word}` };
}

/** What another command might take of a value: the host of `me@web1:logs`, the name of `src/cart.git`, its folder. */
export function partsOf(value: string): string[] {
  if (/["'\\]/.test(value)) return [];
  const host = /^\w+:\/\/(?:[^/@]*@)?([^/:]+)|^[\w.-]+@([^/:]+)|^([\w.-]+):/.exec(value)?.slice(1) ?? [];
  const name = /([^/:]+?)(?:\.git|\.tar\.\w+|\.tgz|\.zip)?\/?$/.exec(value)?.[1];
  const parts = [...host, name, /^(.+)\.\w+$/.exec(value)?.[1], /^([^:]+)\/./.exec(value)?.[1]];
  return [...new Set(parts)].filter((part): part is string => part !== undefined && part !== value);
}

/** The word with its last number one higher, if it has a number. */
export function successorOf(word: string): string | undefined {
  const next = word.replace(/(?<!\d)\d{1,9}(?=\D*$)/, (digits) =>
    String(Number(digits) + 1).padStart(digits.length, "0"),
  );
  return next === word ? undefined : next;
}
