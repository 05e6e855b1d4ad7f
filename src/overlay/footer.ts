// The lines under the list. They say only what the rows could not.
import type { Suggestion, Suggestions } from "../suggest/types.ts";
import type { Look } from "./look.ts";
import { visibleName, visibleProse, wrap } from "./text.ts";

/** What a row had no room for. */
export interface Omitted {
  name: boolean;
  description: boolean;
}

/** Holds a paragraph. The cloud CLIs have descriptions of a page, which would push the screen away. */
const MOST_NOTE_ROWS = 8;
/** A notice ends with the command that answers it, so it may wrap. */
const MOST_NOTICE_ROWS = 3;
/** Names of arguments that say no more than "type something". */
const EMPTY_WORDS =
  /^\W*(?:str|strings?|text|args?|arguments?|val|values?|param(?:eter)?s?|input|words?)?\W*$/i;

const DANGER_LEAD = "Dangerous.";

export interface Span {
  ink: string;
  text: string;
}

/** The row that the person is looking at. */
export interface Focus {
  item: Suggestion;
  omitted: Omitted;
  isSelected: boolean;
}

/** A lead-in that stands out, and the text after it. */
interface Note {
  lead: Span;
  body: string;
}

/** The argument that belongs at the cursor, if saying so helps. With rows in sight, its name alone does not. */
export function tellingArgument({ argument, items }: Suggestions): Suggestions["argument"] {
  if (!argument) return undefined;
  const repeatsName = argument.description.toLowerCase() === argument.name.toLowerCase();
  if (!repeatsName && !EMPTY_WORDS.test(argument.description)) return argument;
  return items.length === 0 && !EMPTY_WORDS.test(argument.name)
    ? { ...argument, description: "" }
    : undefined;
}

/** What the popup says after a Tab that made no choice. It is shorter where `cells` are few. */
export function howToChoose(key: string, cells = Infinity): string {
  const name = key.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  const forms = key
    ? [`Type more, or press ${name} to choose`, `${name} to choose`]
    : ["Type more to choose"];
  return forms.find((form) => form.length <= cells) ?? "";
}

function chooseNote(suggestions: Suggestions, focus: Focus | undefined, look: Look): Note | undefined {
  const argument = focus?.isSelected ? undefined : tellingArgument(suggestions);
  if (argument)
    return { lead: { ink: look.inks.match, text: `<${argument.name}>` }, body: argument.description };
  if (!focus) return undefined;
  const { item, omitted, isSelected } = focus;
  // While the person is still choosing among several rows, the list matters more than any one of them.
  if (!isSelected && suggestions.items.length > 1) return undefined;
  const name = isSelected && omitted.name ? visibleName(item.label, look.unicode) : "";
  const body = [name, omitted.description ? item.description : ""].filter(Boolean).join(": ");
  const lead = { ink: look.inks.dangerous, text: item.dangerous ? DANGER_LEAD : "" };
  return body || item.dangerous ? { lead, body } : undefined;
}

function wrapNote({ lead, body }: Note, cells: number, rows: number, look: Look): Span[][] {
  const leadText = visibleProse(lead.text, look.unicode);
  const text = `${leadText} ${visibleProse(body, look.unicode)}`.trim();
  return wrap(text, cells, rows, look.strokes.ellipsis).map((line, index) => {
    const split = index === 0 ? leadText.length : 0;
    return [
      { ink: lead.ink, text: line.slice(0, split) },
      { ink: look.inks.description, text: line.slice(split) },
    ];
  });
}

/** At most `rows` lines, each at most `cells` wide. */
export function footerLines(
  suggestions: Suggestions,
  focus: Focus | undefined,
  { cells, rows }: { cells: number; rows: number },
  look: Look,
): Span[][] {
  const note = chooseNote(suggestions, focus, look);
  const noticeRows = Math.min(MOST_NOTICE_ROWS, note && rows > 1 ? rows - 1 : rows);
  const noticeText = visibleProse(suggestions.notice ?? "", look.unicode);
  const notice = wrap(noticeText, cells, noticeRows, look.strokes.ellipsis);
  return [
    ...(note ? wrapNote(note, cells, Math.min(MOST_NOTE_ROWS, rows - notice.length), look) : []),
    ...notice.map((text) => [{ ink: look.inks.notice, text }]),
  ];
}
