// The shell's answers as rows: only what the other sources lack, and only what belongs at this place.

import { memoize } from "../../../base/collections.ts";
import { sortNames } from "../../../machine/folder.ts";
import type { Answer } from "../../../second-shell/answer.ts";
import type { Completion } from "../../../shells/bridge.ts";
import { type Candidate, CandidateList, type Group, type Judge } from "../../candidate.ts";
import { namesPath } from "../../locate/kinds.ts";
import type { ArgumentSlot } from "../../locate/slot.ts";
import { pathPriority } from "../folders.ts";
import { stemOf } from "./consult.ts";
import { withoutJoint } from "./reach.ts";

export const isPath = ({ kind }: Completion): boolean => kind === "file" || kind === "folder";
const isOption = (word: string): boolean => /^-[^=]*=?$/.test(word);

function candidateFor(completion: Completion, from: number, wordKind: Candidate["kind"]): Candidate {
  const { word, description, kind, ending } = completion;
  const name = word.slice(from);
  const isName = /^[a-z][\w:-]*$/.test(word);
  return {
    names: [name],
    kind:
      kind === "file" || kind === "folder"
        ? kind
        : isOption(word)
          ? "option"
          : isName
            ? wordKind
            : "argument",
    ...(isPath(completion) && { priority: pathPriority(name) }),
    ...(description && { description }),
    ...(ending !== "space" && kind !== "folder" && { suffix: "" }),
  };
}

/** A script gives paths in the disk's order, and leaves the sorting to its shell. */
function byName(paths: Completion[]): Completion[] {
  const named = new Map(paths.map((path) => [path.word, path]));
  return sortNames([...named.keys()]).map((name) => named.get(name) as Completion);
}

const listsOf = memoize((_answer: Answer) => new Map<string, CandidateList>());

/** An answer's paths, or its other words, without the `start` that is typed. Built once, and narrowed on each key. */
function listFor(answer: Answer, paths: boolean, start: string, wordKind: Candidate["kind"]): CandidateList {
  const lists = listsOf(answer);
  const key = `${paths} ${wordKind} ${start}`;
  if (!lists.has(key)) {
    const found = answer.completions.filter(
      (each) => isPath(each) === paths && each.word.startsWith(start) && each.word !== start,
    );
    const ordered = paths ? byName(found) : found;
    lists.set(key, CandidateList.of(ordered.map((each) => candidateFor(each, start.length, wordKind))));
  }
  return lists.get(key) as CandidateList;
}

const namesIn = memoize(
  (list: CandidateList) => new Set(list.keys.filter((_, at) => !list.at(at).hidden).map(withoutJoint)),
);

const finishedWordsIn = memoize(
  (list: CandidateList) => new Set(list.keys.filter((_, at) => list.at(at).suffix === undefined)),
);

export function shellGroups(answers: Answer[], slot: ArgumentSlot, offered: readonly Group[]): Group[] {
  const { word, walk } = slot;
  const { position, hasSpec } = walk;
  const typed = word.text;
  const stem = stemOf(typed);
  const values = offered.filter(
    ({ holds, list, pending }) => holds !== "options" && (pending || list.keys.length > 0),
  );
  const specKnows = hasSpec && (values.length > 0 || slot.isOption);

  const isOffered = (whole: string, isFinishedWord: boolean): boolean =>
    offered.some((group) => {
      const name = whole.slice(group.from);
      if (!whole.startsWith(typed.slice(0, group.from))) return false;
      // The task `docs` is not the folder `docs/`.
      if (isFinishedWord && group.isDefault) return group.list.has(name);
      return namesIn(group.list).has(withoutJoint(name));
    });
  const judge: Judge = ({ kind, suffix, names: [name = ""] }, { from, holds }) => {
    const whole = typed.slice(0, from) + name;
    const isOld = kind === "option" && !isNewOption(whole, slot);
    return isOld || isOffered(whole, holds !== "files" && suffix === undefined) ? "left out" : undefined;
  };

  // Rows line up with the spec's, and show neither `--sort=` nor the typed folder again.
  const pathFrom = stem.startsWith("-") && !/[=/]/.test(stem) ? 0 : stem.length;
  const valueFrom = values.find(({ holds }) => holds !== "files")?.from ?? slot.argument?.from ?? 0;
  const wordFrom = Math.max(valueFrom, /^~.*|^.*[=,]/s.exec(stem)?.[0].length ?? 0);
  const takesSubcommand = position.takesSubcommand && position.node.subcommands?.length;
  const wordKind = takesSubcommand ? "subcommand" : "argument";
  // Beside a spec's own values, a script's files are mostly its fallback, so they wait for a first letter.
  // So are those for a value that the spec names as something else, as after `head -n`.
  const isOtherValue = hasSpec && slot.option && slot.argument?.arg.name && !namesPath(slot.argument.arg);
  const showsPaths = !(specKnows || isOtherValue) || typed.length > pathFrom || typed.includes("/");

  // So do its other words where the spec looks the values up: after `ssh`, zsh would add every system user.
  const { generators, template } = slot.argument?.arg ?? {};
  const showsWords = !(specKnows && (generators || template)) || takesSubcommand || typed.length > wordFrom;

  // The last answer is the closest. The first holds the names that a typo may have meant.
  const useful = [...new Set([answers.at(-1), answers[0]?.isCut ? undefined : answers[0]])];
  return useful.flatMap((answer): Group[] => {
    if (!answer || answer.isDefault) return [];
    const words: Group = {
      list: listFor(answer, false, typed.slice(0, wordFrom), wordKind),
      from: wordFrom,
      trait: specKnows ? "only the shell knows it" : "from the shell",
      judge,
      // Commits and the like would match any abbreviation.
      ...(specKnows && !takesSubcommand && !slot.isOption && { matching: "prefix" }),
    };
    const paths: Group = {
      list: listFor(answer, true, typed.slice(0, pathFrom), wordKind),
      from: pathFrom,
      holds: "files",
      trait: specKnows ? "only the shell knows it" : "file that the shell picked",
      judge,
      ...(specKnows && { matching: "prefix" }),
    };
    return [...(showsWords ? [words] : []), ...(showsPaths ? [paths] : [])].filter(
      ({ list }) => list.keys.length > 0,
    );
  });
}

/** A spec's rules hold for the options that it knows, for its chains of letters, and where it wants a value. */
function isNewOption(name: string, { word: { text }, walk: { position, hasSpec } }: ArgumentSlot): boolean {
  if (!hasSpec) return true;
  if (!text.startsWith("-") || !position.takesOption) return false;
  const isChain =
    /^-[^-]/.test(text) &&
    name.length === text.length + 1 &&
    (position.readOptions(text) !== undefined ||
      [...text].some((letter) => position.subcommand(`-${letter}`)));
  const known = position.option(name.replace(/=$/, ""));
  return !isChain && (!known || Boolean(known.hidden));
}

/**
 * What the shell's answer says of the folder's entries. With no spec, those that it picked lead the others, as the
 * archives do after `unxz`. A folder gives way to a word of its name.
 */
export function judgeEntries(own: Group[]): Judge | undefined {
  if (own.length === 0) return undefined;
  const picked = own.find(({ trait }) => trait === "file that the shell picked");
  const words = own.find(({ holds }) => holds !== "files");
  return ({ kind, names: [name = ""] }, group) => {
    if (group.holds !== "files" || own.some(({ list }) => list === group.list)) return undefined;
    if (group.from === picked?.from && namesIn(picked.list).has(withoutJoint(name))) return picked.trait;
    const mayGiveWay = kind === "folder" && group.isDefault && group.from === words?.from;
    return mayGiveWay && finishedWordsIn(words.list).has(withoutJoint(name)) ? "left out" : undefined;
  };
}
