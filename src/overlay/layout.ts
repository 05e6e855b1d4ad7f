import { footerLines, type Span } from "./footer.ts";
import { drawItem } from "./item.ts";
import type { Look } from "./look.ts";
import { type Geometry, measure } from "./measure.ts";
import { Row } from "./row.ts";
import { truncate } from "./text.ts";
import type { Frame, PopupView, Space } from "./types.ts";

/** Narrower than this, not even the start of a name fits beside its icon. */
const NARROWEST_WINDOW = 10;

function scrollTo(selected: number | undefined, scroll: number, visible: number, total: number): number {
  const inSight =
    selected === undefined ? scroll : Math.min(selected, Math.max(scroll, selected - visible + 1));
  return Math.max(0, Math.min(inSight, total - visible));
}

/** The rows that the scrollbar's thumb covers. It touches an end only when the list is at that end. */
function thumbRows(scroll: number, visible: number, total: number): { from: number; to: number } {
  if (total <= visible) return { from: 0, to: 0 };
  const size = Math.max(1, Math.floor((visible * visible) / total));
  const travel = visible - size;
  const lastScroll = total - visible;
  const nearest = Math.round((scroll / lastScroll) * travel);
  const between = scroll > 0 && scroll < lastScroll && travel > 1;
  const from = between ? Math.max(1, Math.min(travel - 1, nearest)) : nearest;
  return { from, to: from + size };
}

function startRow({ left, bordered }: Geometry, { inks, strokes }: Look): Row {
  return new Row(left).cells(inks.border, bordered ? strokes.vertical : "");
}

/** `mark` takes the last cell, in place of the border if there is one. */
function endRow(row: Row, blank: string, geometry: Geometry, look: Look, mark = ""): string {
  row.padTo(blank, geometry.left + geometry.width - 1);
  if (mark) row.cells(look.inks.scrollbar, mark);
  else if (geometry.bordered) row.cells(look.inks.border, look.strokes.vertical);
  else row.cells(blank, " ");
  return row.finish();
}

function drawRule(ends: string, { left, width }: Geometry, { inks, strokes }: Look, status = ""): string {
  const inset = status !== "" && status.length + 5 <= width ? ` ${status} ` : "";
  const before = strokes.horizontal.repeat(width - 3 - inset.length);
  return new Row(left)
    .cells(inks.border, ends.charAt(0) + before)
    .cells(inks.description, inset)
    .cells(inks.border, strokes.horizontal + ends.charAt(1))
    .finish();
}

function drawFooterLine(spans: Span[], status: string, geometry: Geometry, look: Look): string {
  const { blank, description } = look.inks;
  const row = startRow(geometry, look).padTo(blank, geometry.textStart);
  for (const { ink, text } of spans) row.text(ink, text);
  row.padTo(blank, geometry.textEnd - status.length).cells(description, status);
  return endRow(row, blank, geometry, look);
}

function drawFooter(view: PopupView, status: string, geometry: Geometry, look: Look): string[] {
  const { suggestions, selected } = view;
  const fullWidth = geometry.textEnd - geometry.textStart;
  const ownStatus = geometry.bordered || status.length * 2 > fullWidth ? "" : status;
  const cells = fullWidth - (ownStatus ? ownStatus.length + 1 : 0);
  const lines = footerLines(suggestions, selected, { cells, rows: geometry.footerRows }, look);
  if (lines.length === 0) {
    const { ellipsis } = look.strokes;
    lines.push([{ ink: look.inks.description, text: truncate(`Loading${ellipsis}`, cells, ellipsis) }]);
  }
  return lines.map((spans, index) => drawFooterLine(spans, index === 0 ? ownStatus : "", geometry, look));
}

/** Returns nothing when there is nothing to show, or no room. */
export function layoutPopup(view: PopupView, space: Space, look: Look): Frame | undefined {
  const { suggestions, selected, spinnerTick } = view;
  const { items } = suggestions;
  const { strokes } = look;
  const spinning = look.popup.spinner && suggestions.loading && spinnerTick !== undefined;
  if (items.length === 0 && !suggestions.argument && !suggestions.notice && !spinning) return undefined;
  if (space.rows < 1 || space.columns < NARROWEST_WINDOW) return undefined;

  const geometry = measure(suggestions, space, look);
  const { visibleItems, bordered, footerRows } = geometry;
  const scroll = scrollTo(selected, view.scroll, visibleItems, items.length);
  const thumb = thumbRows(scroll, visibleItems, items.length);
  const spinner = spinning ? strokes.spinner.charAt(spinnerTick % strokes.spinner.length) : "";
  const position = selected === undefined ? "" : `${selected + 1}/`;
  const status = `${spinner} ${items.length > 0 ? position + items.length : ""}`.trim();

  const rows = items.slice(scroll, scroll + visibleItems).map((item, index) => {
    const inks = scroll + index === selected ? look.selectedInks : look.inks;
    const row = startRow(geometry, look);
    drawItem(row, item, inks, geometry, look);
    const scrollbar = index >= thumb.from && index < thumb.to ? strokes.thumb : "";
    const holdsSpinner = spinning && !bordered && footerRows === 0 && index === visibleItems - 1;
    return endRow(row, inks.blank, geometry, look, holdsSpinner ? spinner : scrollbar);
  });
  if (footerRows > 0) {
    if (bordered && items.length > 0) rows.push(drawRule(strokes.middle, geometry, look));
    rows.push(...drawFooter(view, status, geometry, look));
  }
  if (bordered) {
    rows.unshift(drawRule(strokes.top, geometry, look));
    rows.push(drawRule(strokes.bottom, geometry, look, status));
  }
  return { left: geometry.left, rows, scroll, visibleItems };
}
