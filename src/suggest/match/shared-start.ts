// The names that start with the word, as a shell's Tab sees them: whether there is only one, and what they share.
import { type Candidate, fold, type Group, insertedName } from "../candidate.ts";
import { type Match, type Matching, Tier, traitsOf } from "./match.ts";
import { startingWith } from "./narrow.ts";

/** Which names count. */
export interface Level {
  includes(group: Group): boolean;
  anyCase: boolean;
  /** Narrows it to some whole words. */
  admits?(word: string): boolean;
}

export interface Names {
  /** Best first. There is at least one. */
  matches: Match[];
  /** The whole word, as far as they all agree. */
  start: string;
  isOnly: boolean;
}

/** `rows` may be only the first part of the lists, so the start comes from the lists themselves. */
export function namesStarting(level: Level, rows: Match[], matching: Matching): Names | undefined {
  const typed = matching.word.text;
  const worstTier = level.anyCase ? Tier.prefixInOtherCase : Tier.prefix;
  const matches = rows.filter(
    (match) =>
      match.tier <= worstTier &&
      level.includes(match.group) &&
      isAskedFor(match, typed) &&
      level.admits?.(match.word) !== false,
  );
  const [first] = matches;
  if (!first) return undefined;
  return {
    matches,
    ...sharedStart(typed.slice(0, first.group.from) + first.key, first.candidate, level, matching),
  };
}

/** Before its first character is typed, no shell offers an option, a hidden file, or the `-` that means input. */
function isAskedFor(
  { candidate, group, key }: { candidate: Candidate; group: Group; key: string },
  typed: string,
): boolean {
  if (group.from < typed.length) return true;
  const isHidden = group.holds === "files" && key.startsWith(".");
  return (
    candidate.kind !== "option" && group.holds !== "shortcuts" && !isHidden && !/^(-+|~|\.\.\/)$/.test(key)
  );
}

/**
 * The start that a word shares with every other that Tab could mean. It looks through the whole lists, since the
 * rows may be only their first part.
 */
function sharedStart(
  word: string,
  own: Candidate,
  level: Level,
  { groups, judges, word: { text: typed } }: Matching,
): { start: string; isOnly: boolean } {
  let start = word;
  let isOnly = true;
  for (const group of groups.filter((other) => level.includes(other) && other.matching !== "own")) {
    const { list, from } = group;
    const query = typed.slice(from);
    let shared = start.slice(from);
    for (const index of startingWith(list, fold(query))) {
      if (!isOnly && start.length <= typed.length) return { start, isOnly };
      const key = list.keys[index] as string;
      if (!isOnly && key.startsWith(shared)) continue;
      if (!level.anyCase && !key.startsWith(query)) continue;
      const candidate = list.at(index);
      const other = typed.slice(0, from) + key;
      if (candidate === own || isSameName(other, word) || (candidate.hidden && key !== query)) continue;
      if (level.admits?.(typed.slice(0, from) + insertedName({ candidate, key })) === false) continue;
      if (!isAskedFor({ candidate, group, key }, typed) || !traitsOf(candidate, group, judges)) continue;
      isOnly = false;
      start = commonStart(start, other);
      shared = start.slice(from);
    }
  }
  return { start, isOnly };
}

/** One source may give `--color` and another `--color=`, or `docs` and `docs/`. */
const isSameName = (a: string, b: string): boolean => a.replace(/[=/]$/, "") === b.replace(/[=/]$/, "");

/** It ends between whole characters, and never between a letter and its accent. */
function commonStart(a: string, b: string): string {
  let end = 0;
  while (end < a.length && a[end] === b[end]) end++;
  const splits = (text: string): boolean =>
    /^\p{M}/u.test(text.slice(end, end + 2)) || (text.codePointAt(end - 1) ?? 0) > 0xffff;
  while (end > 0 && (splits(a) || splits(b))) end--;
  return a.slice(0, end);
}
