import { cutDescriptions } from "./description.ts";
import { type Focus, footerLines, howToChoose, type Span, tellingArgument } from "./footer.ts";
import { drawItem, type Entry } from "./item.ts";
import type { Inks, Look } from "./look.ts";
import { descriptionOf, type Geometry, measure } from "./measure.ts";
import { cutNames } from "./name.ts";
import { Row } from "./row.ts";
import { truncate, visibleName, visibleProse } from "./text.ts";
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

function startRow({ left, hasSides }: Geometry, { inks, strokes }: Look): Row {
  return new Row(left).cells(inks.border, hasSides ? strokes.vertical : "");
}

/** `mark` takes the last cell, in place of the border if there is one. */
function endRow(row: Row, blank: string, geometry: Geometry, look: Look, mark = ""): string {
  row.padTo(blank, geometry.left + geometry.width - 1);
  if (mark) row.cells(look.inks.scrollbar, mark);
  else if (geometry.hasSides) row.cells(look.inks.border, look.strokes.vertical);
  else row.cells(blank, " ");
  return row.finish();
}

const inset = (text: string): string => text && ` ${text} `;

/** The advice for `choiceKey` goes at the left, and the status at the right if there is still room. */
function drawRule(ends: string, geometry: Geometry, look: Look, status = "", choiceKey?: string): string {
  const { inks, strokes } = look;
  const inner = geometry.width - 4;
  const advice = choiceKey === undefined ? "" : inset(howToChoose(choiceKey, inner - 2));
  const count = advice.length + status.length + 2 < inner ? inset(status) : "";
  return new Row(geometry.left)
    .cells(inks.border, ends.charAt(0) + strokes.horizontal)
    .cells(inks.advice, advice)
    .cells(inks.border, strokes.horizontal.repeat(inner - advice.length - count.length))
    .cells(inks.description, count)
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

function drawFooter(
  view: PopupView,
  focus: Focus | undefined,
  status: string,
  geometry: Geometry,
  look: Look,
): string[] {
  const { suggestions, choiceKey } = view;
  const { rules, footerRows } = geometry;
  if (footerRows === 0) return [];
  const fullWidth = geometry.textEnd - geometry.textStart;
  // The bottom rule has the count and the advice, where there is one.
  const ownStatus = rules > 0 || status.length * 2 > fullWidth ? "" : status;
  const cells = fullWidth - (ownStatus ? ownStatus.length + 1 : 0);
  const advice = rules === 0 && choiceKey !== undefined ? howToChoose(choiceKey, cells) : "";
  const lines = footerLines(suggestions, focus, { cells, rows: footerRows - (advice ? 1 : 0) }, look);
  if (advice) lines.push([{ ink: look.inks.advice, text: advice }]);
  if (lines.length === 0 && suggestions.items.length === 0) {
    const { ellipsis } = look.strokes;
    lines.push([{ ink: look.inks.description, text: truncate(`Loading${ellipsis}`, cells, ellipsis) }]);
  }
  if (lines.length === 0 && ownStatus && !look.popup.borders) lines.push([]);
  return lines.map((spans, index) => drawFooterLine(spans, index === 0 ? ownStatus : "", geometry, look));
}

function entriesInSight(
  { suggestions, sharedStart = "" }: PopupView,
  scroll: number,
  geometry: Geometry,
  look: Look,
): Entry[] {
  const items = suggestions.items.slice(scroll, scroll + geometry.visibleItems);
  const named = items.map((item) => ({ item, kind: item.kind, name: visibleName(item.label, look.unicode) }));
  const cuts = cutNames(named, geometry.textEnd - geometry.nameStart, look.strokes.ellipsis);
  const wholes = items.map((item) => visibleProse(descriptionOf(item), look.unicode));
  const { descriptionStart, textEnd } = geometry;
  const shown = descriptionStart
    ? cutDescriptions(wholes, textEnd - descriptionStart, look.strokes.ellipsis)
    : [];
  return named.map(({ item, name }, index) => ({
    item,
    name,
    description: { whole: wholes[index] ?? "", shown: shown[index] ?? "" },
    stretches: cuts[index] ?? [],
    sharedLength: item.kind !== "history" && item.label.startsWith(sharedStart) ? sharedStart.length : 0,
  }));
}

function inksOf({ selected, marked }: PopupView, index: number, look: Look): Inks {
  return index === selected ? look.selectedInks : index === marked ? look.markedInks : look.inks;
}

/** The rows of the list, each still lacking its last cell. */
function drawItems(
  view: PopupView,
  scroll: number,
  geometry: Geometry,
  look: Look,
): { rows: Row[]; focus?: Focus } {
  const { selected, marked } = view;
  let focus: Focus | undefined;
  const rows = entriesInSight(view, scroll, geometry, look).map((entry, index) => {
    const isSelected = scroll + index === selected;
    const inks = inksOf(view, scroll + index, look);
    const row = startRow(geometry, look);
    if (scroll + index === marked) row.cells(inks.marker, look.strokes.marker);
    else row.cells(inks.blank, " ");
    const omitted = drawItem(row, entry, inks, geometry, look);
    if (scroll + index === (selected ?? 0)) focus = { item: entry.item, omitted, isSelected };
    return row;
  });
  return { rows, focus };
}

function spinnerOf({ suggestions, spinnerTick }: PopupView, { popup, strokes }: Look): string {
  if (!popup.spinner || !suggestions.loading || spinnerTick === undefined) return "";
  return strokes.spinner.charAt(spinnerTick % strokes.spinner.length);
}

/** A list that is all in sight counts itself. */
function countOf({ suggestions: { items }, selected }: PopupView, visibleItems: number): string {
  if (selected !== undefined) return `${selected + 1}/${items.length}`;
  return items.length > visibleItems ? `${items.length - visibleItems} more` : "";
}

/** Returns nothing when there is nothing to show, or no room. */
export function layoutPopup(view: PopupView, space: Space, look: Look): Frame | undefined {
  const { suggestions, selected } = view;
  const total = suggestions.items.length;
  const { strokes } = look;
  const spinner = spinnerOf(view, look);
  if (total === 0 && !tellingArgument(suggestions) && !suggestions.notice && !spinner) return undefined;
  if (space.rows < 1 || space.columns < NARROWEST_WINDOW) return undefined;

  const geometry = measure(view, space, look);
  const { left, visibleItems, rules } = geometry;
  const scroll = scrollTo(selected, view.scroll, visibleItems, total);
  const thumb = thumbRows(scroll, visibleItems, total);
  const status = `${spinner} ${countOf(view, visibleItems)}`.trim();
  const { rows: unfinished, focus } = drawItems(view, scroll, geometry, look);
  const footer = drawFooter(view, focus, status, geometry, look);
  const spinnerRow = spinner && rules === 0 && footer.length === 0 ? visibleItems - 1 : undefined;
  const list = unfinished.map((row, index) => {
    const { blank } = inksOf(view, scroll + index, look);
    const scrollbar = index >= thumb.from && index < thumb.to ? strokes.thumb : "";
    return endRow(row, blank, geometry, look, index === spinnerRow ? spinner : scrollbar);
  });
  if (rules === 0) return { left, rows: [...list, ...footer], scroll, visibleItems };

  const divider = list.length > 0 && footer.length > 0 ? [drawRule(strokes.middle, geometry, look)] : [];
  const top = rules === 2 ? [drawRule(strokes.top, geometry, look)] : [];
  const bottom = drawRule(strokes.bottom, geometry, look, status, view.choiceKey);
  return { left, rows: [...top, ...list, ...divider, ...footer, bottom], scroll, visibleItems };
}

/** One line of ours under the command line. */
export function layoutMessage(text: string, columns: number, { inks, strokes }: Look): Frame {
  const row = new Row(0).text(inks.notice, truncate(text, columns - 1, strokes.ellipsis));
  return { left: 0, rows: [row.finish()], scroll: 0, visibleItems: 0 };
}
