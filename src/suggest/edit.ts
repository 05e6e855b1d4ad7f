import { keepsCursorAtEnd, readsAsTyped, replacePart } from "../shells/language.ts";
import type { ShellName } from "../shells/name.ts";
import { closingQuote } from "../shells/quoting.ts";
import type { Cursor, Origin } from "../shells/words.ts";
import { insertedName } from "./candidate.ts";
import type { Match } from "./match/match.ts";
import type { Edit, Line } from "./types.ts";

const CURSOR = "{cursor}";
/** `stash@{0}`: braces with no comma or range are plain text. */
const REFLOG_ENTRY = /^\w+@\{\d+\}$/;

/** Spells a name in place of the part of the word that it matched. Every inserted text is quoted here. */
function spell(
  name: string,
  { candidate, group }: Match,
  { word, inBackticks }: Cursor,
  shell: ShellName,
  snippet?: string,
): { start: number; text: string } {
  const { offset, quote } = word.origins[group.from] as Origin;
  const isPath = candidate.kind === "file" || candidate.kind === "folder";
  // The program would take it for an option.
  const safe = isPath && group.from === 0 && /^[-+]/.test(name) ? `./${name}` : name;
  const isBare = quote === "" && !isPath && REFLOG_ENTRY.test(name) && readsAsTyped(name, shell);
  const verbatim = snippet ?? (isBare ? name : undefined);
  const { start, text } =
    verbatim === undefined ? replacePart(word, group.from, safe, shell) : { start: offset, text: verbatim };
  // The shell takes one level of backslashes off before it reads what is between backticks.
  return { start, text: inBackticks ? text.replace(/\\(?=[\\$`])|`/g, "\\$&") : text };
}

/** Writes a match's key as the start of a longer name. An open quote stays open. */
export function startEdit(match: Match, cursor: Cursor, shell: ShellName): Edit {
  // A plain letter is always spelled inside the open quote, so cutting from there leaves it open.
  const { start, text: longer } = spell(`${match.key}x`, match, cursor, shell);
  const text = longer.slice(0, longer.lastIndexOf("x"));
  return { start, consume: 0, text, cursor: text.length };
}

/** What accepting a match does to the line, and whether that finishes the word. */
export function editFor(
  match: Match,
  line: Line,
  cursor: Cursor,
  shell: ShellName,
): { edit: Edit; finished: boolean } {
  const { candidate, group } = match;
  const { origins } = cursor.word;
  const misplacesCursor = keepsCursorAtEnd(shell) && /\{cursor\}./s.test(candidate.snippet ?? "");
  const takesSnippet = (origins[group.from]?.quote === "" || group.verbatim) && !misplacesCursor;
  const snippet = takesSnippet ? candidate.snippet : undefined;
  let { start, text } = spell(insertedName(match), match, cursor, shell, snippet);
  const mark = snippet === undefined ? -1 : text.indexOf(CURSOR);
  if (mark >= 0) text = text.replaceAll(CURSOR, "");

  const ending = candidate.suffix ?? group.suffix;
  const finished = mark < 0 && ending === undefined && candidate.kind !== "folder";
  const suffix = finished ? " " : mark < 0 ? (ending ?? "") : "";
  const isSpelled = (snippet !== undefined || !finished) && text.endsWith(suffix);
  if (!isSpelled) text += suffix;

  const closer = group.verbatim ? "" : closingQuote((origins.at(-1) as Origin).quote);
  let consume = line.after.startsWith(closer) ? closer.length : 0;
  if (finished && line.after[consume] === " ") consume++;
  const staysInside = candidate.staysInQuote && text.endsWith(closer) && !keepsCursorAtEnd(shell);
  const end = text.length - (staysInside ? closer.length : 0);
  return { edit: { start, consume, text, cursor: mark < 0 ? end : mark }, finished };
}
