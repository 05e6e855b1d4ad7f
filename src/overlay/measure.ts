import { displayWidth, isPrintableAscii } from "../parser/width.ts";
import type { Suggestion } from "../suggest/types.ts";
import { howToChoose, tellingArgument } from "./footer.ts";
import type { Look } from "./look.ts";
import { visibleName } from "./text.ts";
import type { PopupView, Space } from "./types.ts";

/** The default `max_results`. Rows further down are cut to fit rather than measured. */
const MEASURED_ITEMS = 200;
/** In fewer cells a description is a word and an ellipsis. */
const NARROWEST_DESCRIPTION = 12;
export const COLUMN_GAP = 2;
/** In a narrower window the border's cells are better spent on names. */
const NARROWEST_BORDERED_WINDOW = 26;
/** Near the right edge the popup narrows this far to stay under the word, and then slides left instead. */
const NARROWEST_ANCHORED = 60;
/** Where descriptions are being cut, a name may widen its column to this share of the row. */
const NAME_SHARE = 0.5;
/** A hint says less than a description, so it widens the names' column only this far. */
const HINT_SHARE = 0.33;
/** Neither a hint nor a name with no description holds descriptions further off than this. */
const USUAL_NAME_COLUMN = 24;
/** The top of the box is given up rather than show fewer rows than this. */
const FEWEST_BOXED_ITEMS = 3;
/** Beside the advice in the bottom rule: its spaces, the spinner and the count. */
const STATUS_CELLS = 16;

/** Where everything goes. Once a row is selected, moving changes neither the popup's place nor its width. */
export interface Geometry {
  left: number;
  width: number;
  hasSides: boolean;
  /** A box has two rules. With little room it hangs from the line and has only the bottom one, and then none. */
  rules: 0 | 1 | 2;
  /** Screen columns: text lies from `textStart` up to `textEnd`. */
  textStart: number;
  textEnd: number;
  nameStart: number;
  /** Absent when rows have no room for descriptions. */
  descriptionStart: number | undefined;
  visibleItems: number;
  /** The most lines of text that fit under the list. */
  footerRows: number;
}

/** The cells that a row's name would take uncut. */
interface Widths {
  label: number;
  withHint: number;
  isDescribed: boolean;
}

/** A description that only repeats the name is left out. */
export const descriptionOf = ({ label, description }: Suggestion): string =>
  description === label ? "" : description;

function shownWidth(text: string, unicode: boolean): number {
  return isPrintableAscii(text) ? text.length : displayWidth(visibleName(text, unicode));
}

function measureName(item: Suggestion, { unicode }: Look): Widths {
  const label = shownWidth(item.label, unicode);
  const withHint = item.hint ? label + 1 + shownWidth(item.hint, unicode) : label;
  return { label, withHint, isDescribed: descriptionOf(item) !== "" };
}

function widestDescription(items: Suggestion[], { unicode, popup }: Look): number {
  let most = 0;
  for (const item of items) {
    const description = descriptionOf(item);
    // Text is at most twice as wide as it is long, so many need no measuring.
    if (description.length * 2 > most) most = Math.max(most, shownWidth(description, unicode));
    if (most >= popup.max_width) break;
  }
  return most;
}

function widest(rows: Widths[], widthOf: (row: Widths) => number): number {
  let most = 0;
  for (const row of rows) most = Math.max(most, widthOf(row));
  return most;
}

/** The width of the names' column, if names may have `forLabel` cells, and names with their hints `forHint`. */
function nameColumn(rows: Widths[], forLabel: number, forHint: number): number {
  return widest(rows, ({ label, withHint, isDescribed }) => {
    if (!isDescribed) return label <= Math.min(forLabel, USUAL_NAME_COLUMN) ? label : 0;
    return label <= forLabel ? Math.max(label, Math.min(withHint, forHint)) : 0;
  });
}

/** The border comes before the end of a long list, since an open frame looks broken. The footer has what is left. */
function shareRows(
  { suggestions: { items }, choiceKey }: PopupView,
  { rows, columns }: Space,
  { popup }: Look,
): Pick<Geometry, "hasSides" | "rules" | "visibleItems" | "footerRows"> {
  const wanted = Math.min(items.length, popup.max_visible);
  const hasSides = popup.borders && columns >= NARROWEST_BORDERED_WINDOW;
  const spare = rows - Math.max(1, Math.min(wanted, FEWEST_BOXED_ITEMS));
  const rules = !hasSides ? 0 : spare >= 2 ? 2 : spare === 1 || rows > 2 ? 1 : 0;
  const adviceRows = rules === 0 && choiceKey !== undefined && rows > 1 ? 1 : 0;
  const visibleItems = Math.min(wanted, rows - rules - adviceRows);
  const divider = rules > 0 && wanted > 0 ? 1 : 0;
  return { hasSides, rules, visibleItems, footerRows: Math.max(0, rows - rules - visibleItems - divider) };
}

function noteWidth({ suggestions, choiceKey }: PopupView, footerRows: number): number {
  const advice = choiceKey === undefined ? 0 : howToChoose(choiceKey).length + STATUS_CELLS;
  if (footerRows === 0) return advice;
  const argument = tellingArgument(suggestions);
  const hint = argument ? displayWidth(`<${argument.name}> ${argument.description}`.trimEnd()) : 0;
  return Math.max(advice, hint, displayWidth(suggestions.notice ?? ""));
}

export function measure(view: PopupView, space: Space, look: Look): Geometry {
  const { suggestions, selected, scroll } = view;
  const { popup } = look;
  const { hasSides, rules, visibleItems, footerRows } = shareRows(view, space, look);
  // While the person types, the popup fits the rows in sight. Once they move, it fits all that they may reach.
  const items = suggestions.items.slice(0, selected === undefined ? visibleItems : MEASURED_ITEMS);
  const rows = items.map((item) => measureName(item, look));

  const margin = hasSides ? 2 : 1;
  const iconWidth = (look.icons ? items.length > 0 : items.some(({ dangerous }) => dangerous)) ? 2 : 0;
  const chrome = 2 * margin + iconWidth;
  const longestName = widest(rows, ({ withHint }) => withHint);
  const longestDescription = widestDescription(items, look);
  const described =
    longestDescription && nameColumn(rows, Infinity, Infinity) + COLUMN_GAP + longestDescription;
  const natural = Math.max(
    chrome + Math.max(longestName, described),
    2 * margin + noteWidth(view, footerRows),
  );
  // Writing to the last column leaves some terminals about to wrap.
  const usable = space.columns - 1;
  const wanted = Math.min(Math.max(natural, popup.min_width), popup.max_width, usable);
  const anchoredLeft = Math.max(0, space.anchorColumn - margin - iconWidth);
  const narrowest = Math.max(NARROWEST_ANCHORED, popup.min_width, chrome + longestName);
  const width = Math.min(wanted, Math.max(usable - anchoredLeft, narrowest));
  const left = Math.min(anchoredLeft, usable - width);

  const nameStart = left + margin + iconWidth;
  const textEnd = left + width - margin;
  const room = textEnd - nameStart;
  const spare = room - COLUMN_GAP - longestDescription;
  // Descriptions should not stand off for a long name that is pages away.
  const isFirstPage = scroll === 0 && (selected ?? 0) < visibleItems;
  const nameWidth = nameColumn(
    isFirstPage ? rows.slice(0, visibleItems) : rows,
    Math.max(spare, Math.ceil(room * NAME_SHARE)),
    Math.max(spare, Math.min(USUAL_NAME_COLUMN, Math.ceil(room * HINT_SHARE))),
  );
  const showsDescriptions = nameWidth <= spare || room - nameWidth - COLUMN_GAP >= NARROWEST_DESCRIPTION;

  return {
    hasSides,
    rules,
    visibleItems,
    footerRows,
    left,
    width,
    textStart: left + margin,
    textEnd,
    nameStart,
    descriptionStart: showsDescriptions ? nameStart + nameWidth + COLUMN_GAP : undefined,
  };
}
