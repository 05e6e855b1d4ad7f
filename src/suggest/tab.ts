/**
 * What Tab does for a line. The key and `complete --json` both read this one decision.
 *
 * People press Tab without looking, so it must be right or do nothing. It gives what their shell has taught them to
 * expect: the only name that starts with the word, or the start that several share. Beyond that it takes the top row
 * only if that is likelier than not, and never where a wrong choice would destroy. docs/keys.md has the table.
 */
import type { Settings } from "../config/settings.ts";
import { fold } from "./candidate.ts";
import { kindOf, overwrites, pathUse, type Slot } from "./locate/slot.ts";
import { type Match, type Matching, Tier } from "./match/match.ts";
import { type Level, type Names, namesStarting } from "./match/shared-start.ts";
import { isBegun } from "./predict/check.ts";
import { chanceOf } from "./score/rank.ts";
import type { ShellTab } from "./sources/source.ts";
import type { SuggestionKind } from "./types.ts";

export type Decision =
  | { kind: "row"; match: Match }
  /** `match` is the best of the names that have this start. */
  | { kind: "start"; match: Match; start: string }
  | { kind: "cycle"; match: Match; matches: Match[] }
  | { kind: "stay" | "shell"; match?: undefined };

export interface TabQuestion {
  slot: Slot;
  /** Best first, with their chances. */
  rows: Match[];
  matching: Matching;
  shellTab: ShellTab | undefined;
  mode: Settings["suggest"]["tab"];
  /** Whether the line may destroy something once it has this word. */
  isHarmful(match: Match): boolean;
}

/** Likelier than not. */
const LIKELY = 0.5;

const STAY: Decision = { kind: "stay" };
const SHELL: Decision = { kind: "shell" };

/** These come from a small, known vocabulary, so the likeliest is a better answer than a shared start. */
const VOCABULARY = new Set<SuggestionKind>([
  "subcommand",
  "option",
  "command",
  "builtin",
  "function",
  "alias",
]);

const REAL: Level = { includes: ({ guess }) => !guess, anyCase: false };
/** A shell that knows nothing about a word completes it as a file. */
const GUESSED_FILES: Level = { includes: ({ holds }) => holds === "files", anyCase: false };
const OTHER_CASE: Level = { includes: ({ guess, holds }) => !guess || holds === "files", anyCase: true };

/** `unseen` is for rows that nobody has looked at, and `double` for a Tab that is only habit. Neither makes a choice. */
export function chooseTab(question: TabQuestion): Record<"single" | "unseen" | "double", Decision> {
  const { slot, rows, mode, shellTab } = question;
  const [top] = rows;
  if (mode === "top" && top) {
    const row: Decision = { kind: "row", match: top };
    return { single: row, unseen: row, double: row };
  }
  if (!top || shellTab?.kind === "live") return { single: SHELL, unseen: SHELL, double: STAY };
  const names = startingNames(question);
  const unseen = withoutChoice(names, question);
  const isHabit =
    slot.word.text === "" ||
    unseen.kind === "shell" ||
    (isVictim(unseen.match, question) && !isBegun(slot.word.text));
  return { single: choice(top, names, question) ?? unseen, unseen, double: isHabit ? STAY : unseen };
}

function startingNames({ slot, rows, matching, shellTab }: TabQuestion): Names | undefined {
  if (shellTab?.kind === "reaches")
    return namesStarting({ ...OTHER_CASE, anyCase: false, admits: shellTab.admits }, rows, matching);
  for (const level of shellTab || kindOf(slot, "text") ? [REAL] : [REAL, GUESSED_FILES, OTHER_CASE]) {
    const names = namesStarting(level, rows, matching);
    if (names) return names;
  }
  return undefined;
}

/** A folder is only entered, and the `wide` of `kubectl get -o` is no file. */
const isVictim = (match: Match | undefined, { slot }: TabQuestion): boolean =>
  slot.mayDestroy || (match?.candidate.kind === "file" && overwrites(slot));

const isLonger = ({ start }: Names, { word }: Slot): boolean => fold(start).length > fold(word.text).length;

const isEmpty = ({ word, argument, role }: Slot): boolean =>
  word.text.length === (argument?.from ?? 0) || (role === "assignment" && word.text.endsWith("="));

/** A file that is there, where nothing shows that the program takes one, and that the person has not begun. */
const isUnfounded = ({ group }: Match, slot: Slot): boolean =>
  group.holds === "files" && Boolean(group.isDefault || group.guess) && isEmpty(slot);

/** What a shell would do with these names. */
function withoutChoice(names: Names | undefined, question: TabQuestion): Decision {
  const { slot } = question;
  if (!names) return SHELL;
  const match = names.matches[0] as Match;
  // For an empty word, even a shell would pick the only file.
  if (isEmpty(slot) && names.isOnly && (slot.mayDestroy || (pathUse(slot) ?? "read") !== "read")) return STAY;
  if (isUnfounded(match, slot) && !isVictim(match, question)) return SHELL;
  // The shell would take the only file too, but where none is needed it is a poor guess, and not ours to mark.
  if (
    isEmpty(slot) &&
    names.isOnly &&
    match.group.holds === "files" &&
    slot.argument?.arg.isOptional &&
    match.chance <= LIKELY
  )
    return SHELL;
  if (names.isOnly) return { kind: "row", match };
  return isLonger(names, slot) ? { kind: "start", match, start: names.start } : STAY;
}

/** The top row, where Tab may choose it and that says more than the names alone do. */
function choice(top: Match, names: Names | undefined, question: TabQuestion): Decision | undefined {
  const { slot, shellTab, mode } = question;
  const isAmongNames = names !== undefined && top.word.startsWith(names.start);
  const isValue = !VOCABULARY.has(top.candidate.kind);
  if (isAmongNames && !names.isOnly && isLonger(names, slot) && (isValue || mode === "cycle"))
    return undefined;
  // As in a shell, `sr` becomes `src/`. The grey text may go on into the folder.
  if (isAmongNames && names.isOnly && top.word !== names.start && names.start.endsWith("/") && !isEmpty(slot))
    return undefined;
  if (isVictim(top, question) || pathUse(slot) === "overwrite" || question.isHarmful(top)) return undefined;
  if (mode === "cycle" && names && !names.isOnly)
    return { kind: "cycle", match: names.matches[0] as Match, matches: names.matches };
  if (top.candidate.isDoubtful || (isUnfounded(top, slot) && !top.isUsed)) return undefined;
  if (shellTab?.kind === "reaches" && !shellTab.admits(top.word)) return undefined;
  // The shell's own answer comes before a mended typo.
  if (top.tier > Tier.prefixInOtherCase && (shellTab || names)) return undefined;
  return chanceOf(top, question.rows) > LIKELY ? { kind: "row", match: top } : undefined;
}
