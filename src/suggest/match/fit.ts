// What the rest of the line says about a candidate, whichever source it came from.

import { expandRange } from "../../shells/expand.ts";
import type { ShellState } from "../../shells/state.ts";
import { baseName } from "../../shells/words.ts";
import { readPacked } from "../../specs/corpus/pack.ts";
import { popularPrograms } from "../../specs/popularity.ts";
import type { Candidate, Judge } from "../candidate.ts";
import type { Slot } from "../locate/slot.ts";
import { MACHINE_MADE } from "../project/tree.ts";
import { holds } from "../rules/commands.ts";

/** How git's generator describes it. */
const CURRENT_BRANCH = "Current branch";

let expectations: { after: RegExp; files: RegExp }[] | undefined;

const commandOf = (words: string[]): string => [baseName(words[0] ?? ""), ...words.slice(1)].join(" ");

/** The names of the files that usually follow these words, as `.zip` ones follow `unzip`. */
export function expectedFiles(words: string[]): RegExp | undefined {
  const command = commandOf(words);
  expectations ??= (
    readPacked<{ default: { after: string; files: string }[] }>("corrections", "_files")?.default ?? []
  ).map(({ after, files }) => ({ after: new RegExp(`^(?:${after})$`), files: new RegExp(files, "i") }));
  return expectations.find(({ after }) => after.test(command))?.files;
}

export interface Fit {
  judge: Judge;
  /** The names that the judge raises, which are looked at however far down their list they are. */
  expected: RegExp | undefined;
}

/** `git push -u` sets the upstream of the branch that is checked out, whichever branch it last pushed. */
export const isOtherBranch = ({ kind, description }: Candidate, { words }: Slot): boolean =>
  kind === "branch" && description !== CURRENT_BRANCH && holds("takesCurrentBranch", words);

export function fitAt(slot: Slot, state: ShellState): Fit {
  const { word, words, argument } = slot;
  const given = new Set(words.slice(1));
  const expected = expectedFiles(words);
  const mayRepeat = holds("repeatsArgument", words);
  const takesCommandNames = holds("takesCommandNames", words);
  const starts = new Map<number, string | undefined>([[0, ""]]);
  const isGiven = (text: string, from: number): boolean => {
    if (!starts.has(from)) starts.set(from, expandRange(word, state, 0, from));
    return given.has(starts.get(from) + text);
  };

  const judge: Judge = (candidate, { from }) => {
    const { kind, names } = candidate;
    if (kind === "option" || kind === "subcommand") return undefined;
    if (isOtherBranch(candidate, slot)) return "not the current branch";
    if (candidate.description === CURRENT_BRANCH && holds("pushesBranch", words)) return "the branch to push";
    const text = names[0] as string;
    const isUnasked = from === word.text.length;
    if (kind === "folder" && MACHINE_MADE.has(text))
      return isUnasked && text[0] === "." ? "left out" : "made by a tool";
    // After `python3 app.py`, the script is the command.
    if (kind === "file" && isUnasked && word.text + text === words[0]) return "left out";
    const countsOnce = kind === "file" || (kind !== "folder" && argument?.arg.isVariadic);
    if (countsOnce && isGiven(text, from)) {
      if (isUnasked) return "left out";
      if (!mayRepeat) return "already on the line";
    }
    if (kind === "file" || kind === "folder")
      return expected?.test(text) ? "expected kind of file" : undefined;
    return takesCommandNames && popularPrograms().has(text) ? "common command" : undefined;
  };
  return { judge, expected };
}
