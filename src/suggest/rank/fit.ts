// What the rest of the line says about a candidate, whichever source it came from.

import { expandRange } from "../../shells/expand.ts";
import type { ShellState } from "../../shells/state.ts";
import { baseName } from "../../shells/words.ts";
import { readPacked } from "../../specs/corpus/pack.ts";
import type { Judge } from "../candidate.ts";
import commands from "../data/commands.json" with { type: "json" };
import type { Slot } from "../locate/locate.ts";
import { isCommonCommand } from "./policy.ts";

const MACHINE_MADE = new Set(commands.machineMadeFolders);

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

export function fitAt({ word, words, argument }: Slot, state: ShellState): Fit {
  const given = new Set(words.slice(1));
  const name = baseName(words[0] ?? "");
  const command = commandOf(words);
  const expected = expectedFiles(words);
  const mayRepeat = commands.editEarlierArgument.some((start) => command.startsWith(`${start} `));
  const takesCommandNames = commands.takeCommandNames.includes(name);
  const starts = new Map<number, string | undefined>([[0, ""]]);
  const isGiven = (text: string, from: number): boolean => {
    if (!starts.has(from)) starts.set(from, expandRange(word, state, 0, from));
    return given.has(starts.get(from) + text);
  };

  const judge: Judge = ({ kind, names }, { from }) => {
    if (kind === "option" || kind === "subcommand") return undefined;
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
    return takesCommandNames && isCommonCommand(text) ? "common command" : undefined;
  };
  return { judge, expected };
}
