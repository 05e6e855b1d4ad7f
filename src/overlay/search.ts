import { displayWidth } from "../parser/width.ts";
import type { Suggestions } from "../suggest/types.ts";
import { layoutPopup } from "./layout.ts";
import type { Look } from "./look.ts";
import { startOfTail } from "./name.ts";
import { Row } from "./row.ts";
import { truncate, visibleName } from "./text.ts";
import type { Frame, Space } from "./types.ts";

export interface SearchView {
  subject: "history" | "names";
  query: string;
  /** Absent until the first results have come. */
  suggestions: Suggestions | undefined;
  selected: number;
}

const TITLES = { history: "Search history: ", names: "Search: " };

/** The terminal's cursor stays on the shell's line, so the query ends in a mark of its own. */
function drawQuery({ subject, query, suggestions }: SearchView, columns: number, look: Look): string {
  const { inks, strokes, unicode } = look;
  const title = truncate(TITLES[subject], Math.floor(columns / 2), "");
  const room = columns - title.length - 2;
  const visible = visibleName(query, unicode);
  const tail = visible.slice(startOfTail(visible, room));
  const note = suggestions?.items.length === 0 && !suggestions.loading ? "  no match" : "";
  return new Row(0)
    .cells(inks.description, title)
    .text(inks.text, tail)
    .cells(inks.marker, strokes.caret)
    .cells(inks.description, truncate(note, room - displayWidth(tail), strokes.ellipsis))
    .finish();
}

/** The query, and under it the results. */
export function layoutSearch(view: SearchView, scroll: number, space: Space, look: Look): Frame {
  const { suggestions, selected } = view;
  const list = suggestions?.items.length
    ? layoutPopup(
        { suggestions, selected, marked: selected, scroll, spinnerTick: undefined },
        { ...space, rows: space.rows - 1 },
        look,
      )
    : undefined;
  const rows = [drawQuery(view, space.columns, look), ...(list?.rows ?? [])];
  return { scroll: 0, visibleItems: 0, ...list, left: 0, rows };
}
