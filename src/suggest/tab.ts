/**
 * What Tab does for a line. The key and `complete --json` both read this one decision.
 *
 * People press Tab without looking, so it must give what their shell has taught them to expect: the only name that
 * starts with the word, or else the start that several files share. It chooses among names only after that, and
 * takes a guess only when neither we nor the shell know anything better. docs/keys.md has the table.
 */
import type { Settings } from "../config/settings.ts";
import type { ShellName } from "../shells/name.ts";
import { type Candidate, fold, type Group } from "./candidate.ts";
import type { ShellTab } from "./context.ts";
import { insertedName, startEdit } from "./edit.ts";
import type { Slot } from "./locate/locate.ts";
import { type Match, type Ranking, traitsOf } from "./match/match.ts";
import { startingWith } from "./match/narrow.ts";
import type { Row } from "./present.ts";
import { LIKELY_POINTS, leadsValues, Tier } from "./rank/policy.ts";
import { overwrites } from "./rules/outputs.ts";
import type { SuggestionKind, Suggestions, TabAction } from "./types.ts";

export interface TabQuestion {
  slot: Slot;
  rows: Row[];
  ranking: Ranking;
  shell: ShellName;
  mode: Settings["suggest"]["tab"];
  shellTab: ShellTab | undefined;
}

const STAY: TabAction = { kind: "stay" };
const SHELL: TabAction = { kind: "shell" };

/** These come from a small, known vocabulary, so the likeliest is a better answer than a shared start. */
const VOCABULARY = new Set<SuggestionKind>([
  "subcommand",
  "option",
  "command",
  "builtin",
  "function",
  "alias",
]);

export function chooseTab(question: TabQuestion): Suggestions["tab"] {
  const { slot, rows, mode } = question;
  if (rows.length === 0) return undefined;
  if (mode === "top") return { single: { kind: "row", row: 0 }, double: { kind: "row", row: 0 } };
  const decision = decide(question);
  const single = guarded(decision, question);
  return { single, double: decision.isChoice || slot.word.text === "" ? STAY : single };
}

function guarded(decision: Decision, question: TabQuestion): TabAction {
  if (picksVictim(decision, question)) return STAY;
  const { action } = decision;
  return action.kind === "row" && standsInForValue(question.rows[action.row], question.slot) ? SHELL : action;
}

/** Whether Tab would pick what is to be destroyed or overwritten, or the word that does it, with not a letter of it typed. */
function picksVictim({ action, isChoice }: Decision, { slot, rows }: TabQuestion): boolean {
  const { text } = slot.word;
  if (action.kind === "start") return false;
  // `rm -rf build/`, `dd of=` and `rm --` name nothing yet either.
  const choosesBlindly = isChoice && action.kind !== "shell" && /(^-*|[/=:+,@])$/.test(text);
  const row = action.kind === "row" ? action.row : action.kind === "cycle" ? action.rows[0] : undefined;
  const picked = rows[row ?? -1];
  const namesVictim =
    slot.destroys || (slot.role === "path" ? overwrites(slot) : isOverwritten(picked, slot));
  // For an empty word, even the shell would pick the only file.
  if (namesVictim) return text === "" || choosesBlindly;
  // `git reset --` does not ask for `--hard`.
  return choosesBlindly && picked?.item.dangerous === true;
}

/** A folder is only entered, and the `wide` of `kubectl get -o` is no file. */
const isOverwritten = (row: Row | undefined, slot: Slot): boolean =>
  row?.match?.candidate.kind === "file" && overwrites(slot);

/**
 * Where a value belongs that no list holds, an option or a guessed file leads only for want of a better row. A blind
 * Tab after `npm install -D` must not add `-g`. A habit or the spec may still speak for it, as for `git commit -m`.
 */
function standsInForValue(row: Row | undefined, { word, argument }: Slot): boolean {
  const match = row?.match;
  if (!match || !argument || word.text.length > argument.from || match.habit >= LIKELY_POINTS) return false;
  const { candidate, group } = match;
  return candidate.kind === "option"
    ? !leadsValues(candidate)
    : Boolean(group.guess) && group.holds === "files";
}

interface Decision {
  action: TabAction;
  /** Something else could have been meant. */
  isChoice: boolean;
}

/** One kind of names that start with the word. */
interface Level {
  includes(group: Group): boolean;
  anyCase: boolean;
  /** Narrows it to some whole words. */
  admits?(word: string): boolean;
}

const REAL: Level = { includes: ({ guess }) => !guess, anyCase: false };
/** A shell that knows nothing about a word completes it as a file. */
const GUESSED_FILES: Level = { includes: ({ holds }) => holds === "files", anyCase: false };
const OTHER_CASE: Level = { includes: ({ guess, holds }) => !guess || holds === "files", anyCase: true };

function decide(question: TabQuestion): Decision {
  const { slot, rows, shellTab } = question;
  if (shellTab?.kind === "live") return { action: SHELL, isChoice: true };
  if (shellTab?.kind === "reaches") {
    const level = { includes: OTHER_CASE.includes, anyCase: false, admits: shellTab.admits };
    return amongStarting(level, question) ?? { action: SHELL, isChoice: true };
  }
  const shellMayKnow = shellTab?.kind === "may know" || (slot.role === "argument" && slot.isFreeText);
  for (const level of shellMayKnow ? [REAL] : [REAL, GUESSED_FILES, OTHER_CASE]) {
    const decision = amongStarting(level, question);
    if (decision) return decision;
  }
  // A whole line is for Right, or for a selection: it would add arguments that the person never saw.
  const row = shellMayKnow ? -1 : rows.findIndex(({ match }) => match);
  // `rm tmp` does not mean a file of that name elsewhere in the project, nor `kill 12` last week's process.
  const isVictim = (slot.destroys && rows[row]?.group.guess) || isOverwritten(rows[row], slot);
  if (isVictim) return { action: SHELL, isChoice: true };
  return { action: row < 0 ? SHELL : { kind: "row", row }, isChoice: true };
}

/** Undefined when no row of this level starts with the word. */
function amongStarting(level: Level, question: TabQuestion): Decision | undefined {
  const { slot, rows, mode, shell } = question;
  const typed = slot.word.text;
  const worstTier = level.anyCase ? Tier.prefixInOtherCase : Tier.prefix;
  const isAdmitted = (match: Match): boolean =>
    level.admits?.(typed.slice(0, match.group.from) + insertedName(match)) !== false;
  const starting = rows.flatMap(({ match }, row) =>
    match &&
    match.tier <= worstTier &&
    level.includes(match.group) &&
    isAskedFor(match, typed) &&
    isAdmitted(match)
      ? [row]
      : [],
  );
  const [row] = starting;
  const first = row === undefined ? undefined : rows[row]?.match;
  if (row === undefined || !first) return undefined;

  const { from } = first.group;
  const { start, isOnly } = sharedStart(
    typed.slice(0, from) + first.key,
    first.candidate,
    level,
    question.ranking,
  );
  if (isOnly) return { action: { kind: "row", row }, isChoice: false };
  const isValue = !VOCABULARY.has(first.candidate.kind);
  if (fold(start).length > fold(typed).length && (isValue || mode === "cycle")) {
    const text = start.slice(from);
    const edit = startEdit({ ...first, key: text }, slot.cursor, shell);
    return { action: { kind: "start", text, edit }, isChoice: false };
  }
  if (mode === "cycle") return { action: { kind: "cycle", rows: starting }, isChoice: true };
  // The top row may be a word that only history suggests.
  const top = slot.destroys ? row : rows.findIndex(({ match }) => match && isAdmitted(match));
  return { action: { kind: "row", row: top }, isChoice: true };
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
  { groups, judges, word: { text: typed } }: Ranking,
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
