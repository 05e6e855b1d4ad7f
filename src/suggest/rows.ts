// Spells matches and old lines as the rows that the popup shows.
import { insertedName } from "./candidate.ts";
import { editFor } from "./edit.ts";
import type { Slot } from "./locate/slot.ts";
import type { Match } from "./match/match.ts";
import type { Prompt } from "./prompt.ts";
import { destroys, isDestructiveOption } from "./rules/danger.ts";
import type { ShellTab } from "./sources/source.ts";
import type { Line, Suggestion } from "./types.ts";

/** The footer shows a few lines at most, and the cloud CLIs' descriptions run to pages. */
const MAX_DESCRIPTION = 400;

/** Every row is judged with the words before it. What a long command does shows in so many at each of its ends. */
const JUDGED_WORDS = 8;

const span = (start: number, length: number): number[] => Array.from({ length }, (_, at) => start + at);

export function nameRow(
  found: Match,
  slot: Slot,
  shellTab: ShellTab | undefined,
  prompt: Prompt,
): Suggestion {
  const match =
    shellTab?.kind === "reaches"
      ? { ...found, candidate: shellTab.amend(found.word, found.candidate) }
      : found;
  const { candidate } = match;
  const words = slot.destroys ? undefined : commandWith(match, slot);
  const tips = words !== undefined && destroys(words, prompt);
  // `rm` is harmless until it has a target.
  const dangerous = isMarked(match) || (tips && candidate.kind !== "command" && candidate.kind !== "builtin");
  const { edit, finished } = editFor(match, slot.line, slot.cursor, prompt.state.shell);
  const { label, matches } = labelOf(match);
  return {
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
}

export const isMarked = ({ candidate, group }: Match): boolean =>
  Boolean(candidate.dangerous || group.dangerous) ||
  (candidate.kind === "option" && candidate.names.some(isDestructiveOption));

/** The command's words with this name, if a name of its kind can change what it does, as `clean` does after `git`. */
export function commandWith(match: Match, { cursor, word, role }: Slot): string[] | undefined {
  const { kind, snippet } = match.candidate;
  const isOperand = kind === "file" || kind === "folder" || kind === "variable" || kind === "host";
  if (isOperand && role !== "command") return undefined;
  const { words } = cursor;
  const ends =
    words.length > 2 * JUDGED_WORDS ? words.toSpliced(JUDGED_WORDS, words.length - 2 * JUDGED_WORDS) : words;
  // A spec's shortcut may be several words, such as `reset --hard`.
  const added = word.text.slice(0, match.group.from) + (snippet ?? insertedName(match));
  return [...ends.map(({ text }) => text), ...(snippet ? added.split(" ") : [added])];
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

/** A row that replaces the whole line. One that `isCut` stops short of a secret, so Enter must not run it. */
export function lineRow(text: string, isCut: boolean, { before, after }: Line, prompt: Prompt): Suggestion {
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
    insertOnly: dangerous || isCut,
  };
}
