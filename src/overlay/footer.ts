import type { Suggestion, Suggestions } from "../suggest/types.ts";
import type { Look } from "./look.ts";
import { visibleProse, wrap } from "./text.ts";

/** Holds a paragraph. The cloud CLIs have descriptions of a page, which would push the screen away. */
const MOST_DESCRIPTION_ROWS = 8;
/** A notice ends with the command that answers it, so it may wrap. */
const MOST_NOTICE_ROWS = 3;

export const DANGER_LEAD = "Dangerous.";

export interface Span {
  ink: string;
  text: string;
}

/** A lead-in that stands out, and the text after it. */
interface Note {
  lead: Span;
  body: string;
}

function noteFor(item: Suggestion, look: Look): Note {
  return {
    lead: { ink: look.inks.dangerous, text: item.dangerous ? DANGER_LEAD : "" },
    body: item.description || item.label,
  };
}

/** With nothing selected, it is about the argument that belongs here, or else the row that Tab would insert. */
function chooseNote(suggestions: Suggestions, selected: number | undefined, look: Look): Note | undefined {
  const { items, argument } = suggestions;
  if (argument && selected === undefined) {
    return { lead: { ink: look.inks.match, text: `<${argument.name}>` }, body: argument.description };
  }
  const item = items[selected ?? 0];
  const worthShowing = argument || !suggestions.notice || items.some(({ description }) => description !== "");
  return item && worthShowing ? noteFor(item, look) : undefined;
}

function wrapNote({ lead, body }: Note, cells: number, rows: number, look: Look): Span[][] {
  const leadText = visibleProse(lead.text, look.unicode);
  const text = `${leadText} ${visibleProse(body, look.unicode)}`.trim();
  return wrap(text, cells, rows, look.strokes.ellipsis).map((line, index) => {
    const split = index === 0 ? leadText.length : 0;
    return [
      { ink: lead.ink, text: line.slice(0, split) },
      { ink: look.inks.text, text: line.slice(split) },
    ];
  });
}

/** The lines under the list: at most `rows`, each at most `cells` wide. */
export function footerLines(
  suggestions: Suggestions,
  selected: number | undefined,
  { cells, rows }: { cells: number; rows: number },
  look: Look,
): Span[][] {
  const note = chooseNote(suggestions, selected, look);
  const noticeRows = Math.min(MOST_NOTICE_ROWS, note ? rows - 1 : rows);
  const noticeText = visibleProse(suggestions.notice ?? "", look.unicode);
  const notice = wrap(noticeText, cells, noticeRows, look.strokes.ellipsis);
  return [
    ...(note ? wrapNote(note, cells, Math.min(MOST_DESCRIPTION_ROWS, rows - notice.length), look) : []),
    ...notice.map((text) => [{ ink: look.inks.notice, text }]),
  ];
}
