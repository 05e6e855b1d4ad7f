// Spells matches and old lines as the rows that the popup shows.
import { memoize } from "../base/collections.ts";
import type { Word } from "../shells/words.ts";
import { insertedName } from "./candidate.ts";
import { editFor } from "./edit.ts";
import type { Slot } from "./locate/slot.ts";
import { type Match, TIER_NAMES } from "./match/match.ts";
import type { LikelyLine } from "./predict/lines.ts";
import type { Prompt } from "./prompt.ts";
import { destroys, isDestructiveOption, mayDestroy } from "./rules/danger.ts";
import type { Ranked } from "./score/rank.ts";
import type { ShellTab } from "./sources/source.ts";
import type { Line, Reasons, Suggestion } from "./types.ts";

/** The footer shows a few lines at most, and the cloud CLIs' descriptions run to pages. */
const MAX_DESCRIPTION = 400;

/** Every row is judged with the words before it. What a long command does shows in so many at each of its ends. */
const JUDGED_WORDS = 8;

function span(start: number, length: number): number[] {
  const offsets: number[] = [];
  for (let at = 0; at < length; at++) offsets.push(start + at);
  return offsets;
}

/** A row, with the word or the whole line that it stands for. */
export interface Row {
  item: Suggestion;
  match?: Match;
  line?: LikelyLine;
}

export function nameRow(
  found: Match,
  slot: Slot,
  shellTab: ShellTab | undefined,
  prompt: Prompt,
): Row & { match: Match } {
  const match =
    shellTab?.kind === "reaches"
      ? { ...found, candidate: shellTab.amend(found.word, found.candidate) }
      : found;
  const { candidate } = match;
  const tips = !slot.destroys && prompt.once(judgeAt)(slot.cursor.words)(addedBy(match, slot));
  // `rm` is harmless until it has a target.
  const dangerous = isMarked(match) || (tips && candidate.kind !== "command" && candidate.kind !== "builtin");
  const { edit, finished } = editFor(match, slot.line, slot.cursor, prompt.state.shell);
  const { label, matches } = labelOf(match);
  const item: Suggestion = {
    names: candidate.names,
    label,
    matches,
    hint: candidate.hint ?? "",
    description: candidate.description?.slice(0, MAX_DESCRIPTION) ?? "",
    kind: candidate.kind,
    edit,
    dangerous,
    insertOnly: dangerous || tips || !finished || Boolean(candidate.needsArgument || slot.destroys),
  };
  return { item, match: found };
}

/** Whether the line may destroy something once it has this word. */
export function isHarmful(match: Match, slot: Slot, prompt: Prompt): boolean {
  const added = addedBy(match, slot);
  return (
    isMarked(match) || (added.length > 0 && mayDestroy([...endsOf(slot.cursor.words), ...added], prompt))
  );
}

/** Whether a command destroys once it has some more words. The keys of one word share the verdicts. */
const judgeAt = (prompt: Prompt): ((words: Word[]) => (added: string[]) => boolean) =>
  memoize((words: Word[]) => {
    const ends = endsOf(words);
    const verdicts = new Map<string, boolean>();
    return (added) => {
      if (added.length === 0) return false;
      const key = added.join("\0");
      const verdict = verdicts.get(key) ?? destroys(ends.concat(added), prompt);
      verdicts.set(key, verdict);
      return verdict;
    };
  });

const isMarked = ({ candidate, group }: Match): boolean =>
  Boolean(candidate.dangerous || group.dangerous) ||
  (candidate.kind === "option" && candidate.names.some(isDestructiveOption));

function endsOf(words: Word[]): string[] {
  const hidden = Math.max(0, words.length - 2 * JUDGED_WORDS);
  return words.toSpliced(JUDGED_WORDS, hidden).map(({ text }) => text);
}

/** The words of this name, if a name of its kind can change what a command does, as `clean` does after `git`. */
function addedBy(match: Match, { word, role }: Slot): string[] {
  const { kind, snippet } = match.candidate;
  const isOperand = kind === "file" || kind === "folder" || kind === "variable" || kind === "host";
  if (isOperand && role !== "command") return [];
  // A spec's shortcut may be several words, such as `reset --hard`.
  const added = word.text.slice(0, match.group.from) + (snippet ?? insertedName(match));
  return snippet ? added.split(" ") : [added];
}

/** The name that matched leads, so that it lines up under the word. */
function labelOf({ candidate, key, letters, length }: Match): Pick<Suggestion, "label" | "matches"> {
  const { names, displayName } = candidate;
  // Beside `-f`, tar's bare `f` says nothing new.
  const isWorthShowing = (name: string): boolean =>
    name !== key && (name[0] === "-" || !names.includes(`-${name}`));
  const shown = displayName && (length === 0 || displayName.includes(key)) ? displayName : undefined;
  const label = shown ?? (names.length > 1 ? [key, ...names.filter(isWorthShowing)].join(", ") : key);
  const start = shown?.indexOf(key) ?? 0;
  return { label, matches: letters ? letters.map((at) => start + at) : span(start, length) };
}

/** A row that replaces the whole line. With `insertOnly`, Enter does not run it. */
export function wholeLine(
  text: string,
  insertOnly: boolean,
  { before, after }: Line,
  prompt: Prompt,
): Suggestion {
  const typed = before.trimStart();
  const dangerous = destroys(text, prompt);
  return {
    names: [text],
    label: text,
    matches: span(0, typed.length),
    hint: "",
    description: "",
    kind: "history",
    edit: { start: before.length - typed.length, consume: after.length, text, cursor: text.length },
    dangerous,
    insertOnly: dangerous || insertOnly,
  };
}

export function lineRow(line: LikelyLine, typed: Line, prompt: Prompt): Row {
  const { entry, length, isFix } = line;
  // One that stops short of a secret is not finished.
  const item = wholeLine(
    entry.text.slice(0, length),
    entry.isCut || length < entry.text.length,
    typed,
    prompt,
  );
  return { item: isFix ? { ...item, description: "Fixes the last line" } : item, line };
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

export function reasonsFor({ match, line }: Row, ranked: Ranked): Reasons {
  const { points } = match ? ranked.explain(match) : (line as LikelyLine).explain();
  const parts = Object.entries(points).map(([name, value]) => [name, rounded(value, 2)] as const);
  const how = match && (match.group.matching === "own" ? "part of the name" : TIER_NAMES[match.tier]);
  return {
    source: match?.group.source ?? "history",
    match: how ?? "whole line",
    chance: rounded((match ?? line)?.chance ?? 0, 3),
    points: Object.fromEntries(
      parts.filter(([, value]) => value !== 0).sort((a, b) => Math.abs(b[1]) - Math.abs(a[1])),
    ),
  };
}
