import { displayWidth, isPrintableAscii } from "../parser/width.ts";
import type { Suggestion, Suggestions } from "../suggest/types.ts";
import { tellingArgument } from "./footer.ts";
import type { Look } from "./look.ts";
import { visibleName } from "./text.ts";
import type { PopupView, Space } from "./types.ts";

/** The default `max_results`. Rows further down are cut to fit rather than measured on every key. */
const MEASURED_ITEMS = 200;
/** In fewer cells a description is a word and an ellipsis. */
export const NARROWEST_DESCRIPTION = 12;
export const COLUMN_GAP = 2;
/** In a narrower window the border's cells are better spent on names. */
const NARROWEST_BORDERED_WINDOW = 26;
/** Near the right edge the popup narrows this far to stay under the word, and then slides left instead. */
const NARROWEST_ANCHORED = 44;
/** A page of ordinary options has names within this share of the row, which leaves descriptions the rest. */
const NAME_SHARE = 0.45;
/** A hint says less than a description, so it widens the names' column only this far. */
const HINT_SHARE = 0.33;

/** Where everything goes. Its place and width depend on the list and the window alone, so moving shifts neither. */
export interface Geometry {
  left: number;
  width: number;
  /** A box, or where that would cost rows of the list, only a rule down the left. */
  border: "box" | "rule" | "none";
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

interface Extents {
  /** The widest name with its hint, among all rows and among those with a description. */
  name: number;
  describedName: number;
  /** The same without hints. */
  describedLabel: number;
  description: number;
}

/** A description that only repeats the name is left out. */
export const descriptionOf = ({ label, description }: Suggestion): string =>
  description === label ? "" : description;

function shownWidth(text: string, unicode: boolean): number {
  return isPrintableAscii(text) ? text.length : displayWidth(visibleName(text, unicode));
}

function measureItems(items: Suggestion[], { unicode, popup }: Look): Extents {
  const extents = { name: 0, describedName: 0, describedLabel: 0, description: 0 };
  for (const item of items.slice(0, MEASURED_ITEMS)) {
    const { label, hint } = item;
    const description = descriptionOf(item);
    // Text is at most twice as wide as it is long, so most rows need no measuring.
    const couldWiden =
      (label.length + hint.length + 1) * 2 > (description ? extents.describedLabel : extents.name);
    const labelWidth = couldWiden ? shownWidth(label, unicode) : 0;
    const name = labelWidth + (couldWiden && hint ? shownWidth(hint, unicode) + 1 : 0);
    extents.name = Math.max(extents.name, name);
    if (description === "") continue;
    extents.describedLabel = Math.max(extents.describedLabel, labelWidth);
    extents.describedName = Math.max(extents.describedName, name);
    if (extents.description < Math.min(popup.max_width, description.length * 2)) {
      extents.description = Math.max(extents.description, shownWidth(description, unicode));
    }
  }
  return extents;
}

function noteWidth(suggestions: Suggestions): number {
  const argument = tellingArgument(suggestions);
  const hint = argument ? displayWidth(`<${argument.name}> ${argument.description}`.trimEnd()) : 0;
  return Math.max(hint, displayWidth(suggestions.notice ?? ""));
}

/** The list gets its rows first, then the border, and the footer has what is left. */
function shareRows(
  total: number,
  space: Space,
  { popup }: Look,
): Pick<Geometry, "border" | "visibleItems" | "footerRows"> {
  const visibleItems = Math.min(total, popup.max_visible, space.rows);
  const hasBorder = popup.borders && space.columns >= NARROWEST_BORDERED_WINDOW;
  if (!hasBorder || space.rows < Math.max(1, visibleItems) + 2) {
    return { border: hasBorder ? "rule" : "none", visibleItems, footerRows: space.rows - visibleItems };
  }
  const rules = total > 0 ? 3 : 2;
  return { border: "box", visibleItems, footerRows: Math.max(0, space.rows - visibleItems - rules) };
}

export function measure(
  { suggestions, selected = 0, scroll }: PopupView,
  space: Space,
  look: Look,
): Geometry {
  const { items } = suggestions;
  const { popup } = look;
  const extents = measureItems(items, look);
  const { border, visibleItems, footerRows } = shareRows(items.length, space, look);

  const margin = border === "none" ? 1 : 2;
  const iconWidth = (look.icons ? items.length > 0 : items.some(({ dangerous }) => dangerous)) ? 2 : 0;
  const chrome = 2 * margin + iconWidth;
  const described = extents.description > 0 ? extents.describedName + COLUMN_GAP + extents.description : 0;
  const footerWidth = footerRows > 0 ? 2 * margin + noteWidth(suggestions) : 0;
  const natural = Math.max(chrome + Math.max(extents.name, described), footerWidth);
  // Writing to the last column leaves some terminals about to wrap.
  const usable = space.columns - 1;
  const wanted = Math.min(Math.max(natural, popup.min_width), popup.max_width, usable);
  const anchoredLeft = Math.max(0, space.anchorColumn - margin - iconWidth);
  const narrowest = Math.max(NARROWEST_ANCHORED, popup.min_width, chrome + extents.name);
  const width = Math.min(wanted, Math.max(usable - anchoredLeft, narrowest));
  const left = Math.min(anchoredLeft, usable - width);

  const nameStart = left + margin + iconWidth;
  const textEnd = left + width - margin;
  const room = textEnd - nameStart;
  const fitsAll = described <= room;
  // Descriptions that are being cut should not stand off for a long name that is pages away.
  const isFirstPage = !fitsAll && scroll === 0 && selected < visibleItems;
  const inSight = isFirstPage ? measureItems(items.slice(0, popup.max_visible), look) : extents;
  const nameWidth = fitsAll
    ? extents.describedName
    : Math.min(
        inSight.describedName,
        Math.max(
          Math.min(extents.describedLabel, Math.ceil(room * NAME_SHARE)),
          Math.ceil(room * HINT_SHARE),
          room - COLUMN_GAP - extents.description,
        ),
      );
  const showsDescriptions = room - nameWidth - COLUMN_GAP >= (fitsAll ? 1 : NARROWEST_DESCRIPTION);

  return {
    left,
    width,
    border,
    textStart: left + margin,
    textEnd,
    nameStart,
    descriptionStart: showsDescriptions ? nameStart + nameWidth + COLUMN_GAP : undefined,
    visibleItems,
    footerRows,
  };
}
