import { quoteText } from "../shells/language.ts";
import { closingQuote } from "../shells/quoting.ts";
import type { ShellName } from "../shells/state.ts";
import type { Cursor, Origin } from "../shells/words.ts";
import type { Match } from "./rank/match.ts";
import type { Edit, Line } from "./types.ts";

const CURSOR = "{cursor}";
/** `stash@{0}`: braces with no comma or range are plain text. */
const REFLOG_ENTRY = /^\w+@\{\d+\}$/;

/** Writes the start of a name in place of the word from `from` on. An open quote stays open. */
export function startEdit(text: string, from: number, { word, inBackticks }: Cursor, shell: ShellName): Edit {
  const { offset: start, quote } = word.origins[from] as Origin;
  // A plain letter is always spelled inside the open quote, so cutting from there leaves it open.
  const quoted = quoteText(`${text}x`, quote, shell);
  const spelled = quoted.slice(0, quoted.lastIndexOf("x"));
  const written = inBackticks ? forBackticks(spelled) : spelled;
  return { start, consume: 0, text: written, cursor: written.length };
}

/** The shell takes one level of backslashes off before it reads what is between backticks. */
const forBackticks = (text: string): string => text.replace(/\\(?=[\\$`])|`/g, "\\$&");

/** What accepting a match does to the line, and whether that finishes the word. */
export function editFor(
  { offer, group, key }: Match,
  line: Line,
  { word, inBackticks }: Cursor,
  shell: ShellName,
): { edit: Edit; finished: boolean } {
  const { offset: start, quote } = word.origins[group.from] as Origin;
  const snippet = quote === "" || group.verbatim ? offer.snippet : undefined;
  let name = offer.value ?? (offer.names.includes(key) ? key : (offer.names[0] as string));
  const isPath = offer.kind === "file" || offer.kind === "folder";
  // The program would take it for an option.
  if (isPath && group.from === 0 && /^[-+]/.test(name)) name = `./${name}`;

  const isBare = quote === "" && !isPath && REFLOG_ENTRY.test(name);
  let text = snippet ?? (isBare ? name : quoteText(name, quote, shell));
  if (inBackticks) text = forBackticks(text);
  const mark = snippet === undefined ? -1 : text.indexOf(CURSOR);
  if (mark >= 0) text = text.replaceAll(CURSOR, "");

  const finished = mark < 0 && offer.suffix === undefined && offer.kind !== "folder";
  const suffix = finished ? " " : mark < 0 ? (offer.suffix ?? "") : "";
  const isSpelled = (snippet !== undefined || !finished) && text.endsWith(suffix);
  if (!isSpelled) text += suffix;

  const closer = group.verbatim ? "" : closingQuote((word.origins.at(-1) as Origin).quote);
  let consume = line.after.startsWith(closer) ? closer.length : 0;
  if (finished && line.after[consume] === " ") consume++;
  return { edit: { start, consume, text, cursor: mark < 0 ? text.length : mark }, finished };
}
