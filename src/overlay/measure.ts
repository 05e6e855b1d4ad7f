import { displayWidth, isPrintableAscii } from "../parser/width.ts";
import type { Suggestion, Suggestions } from "../suggest/types.ts";
import { DANGER_LEAD } from "./footer.ts";
import type { Look } from "./look.ts";
import { visibleName } from "./text.ts";
import type { Space } from "./types.ts";

/** The default `max_results`. Rows further down are cut to fit rather than measured on every key. */
const MEASURED_ITEMS = 200;
/** In fewer cells a description is a word and an ellipsis. */
export const NARROWEST_DESCRIPTION = 12;
export const COLUMN_GAP = 2;
/** In a narrower window the border's cells are better spent on names. */
const NARROWEST_BORDERED_WINDOW = 26;
/** Near the right edge the popup narrows this far to stay under the word, and then slides left instead. */
const NARROWEST_ANCHORED = 44;
/** The footer and the border each give way before the list gets shorter than this. */
const FEWEST_ITEMS = 3;
/** A page of ordinary options has names within this share of the row, which leaves descriptions the rest. */
const NAME_SHARE = 0.45;
/** A hint says less than a description, so it widens the names' column only this far. */
const HINT_SHARE = 0.33;

/** Where everything goes. It depends on the list and the window alone, so moving the selection shifts nothing. */
export interface Geometry {
  left: number;
  width: number;
  bordered: boolean;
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

function shownWidth(text: string, unicode: boolean): number {
  return isPrintableAscii(text) ? text.length : displayWidth(visibleName(text, unicode));
}

function measureItems(items: Suggestion[], { unicode, popup }: Look): Extents {
  const extents = { name: 0, describedName: 0, describedLabel: 0, description: 0 };
  for (const { label, hint, description } of items.slice(0, MEASURED_ITEMS)) {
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

function noteWidth({ argument, notice }: Suggestions): number {
  const hint = argument ? displayWidth(`<${argument.name}> ${argument.description}`.trimEnd()) : 0;
  return Math.max(hint, displayWidth(notice ?? ""));
}

export function measure(suggestions: Suggestions, space: Space, look: Look): Geometry {
  const { items } = suggestions;
  const { popup } = look;
  const extents = measureItems(items, look);
  const notes = noteWidth(suggestions);

  const wantedItems = Math.min(items.length, popup.max_visible);
  const fewestItems = Math.min(wantedItems, FEWEST_ITEMS);
  const bordered =
    popup.borders && space.columns >= NARROWEST_BORDERED_WINDOW && space.rows >= Math.max(1, fewestItems) + 2;
  const rows = space.rows - (bordered ? 2 : 0);
  const rule = bordered && items.length > 0 ? 1 : 0;
  const footerLines =
    (suggestions.notice ? 1 : 0) + (extents.description > 0 || suggestions.argument ? 1 : 0);
  // Without a border the count lives in the footer. A border that was shed took the footer with it.
  const wantedFooter = popup.borders ? (bordered ? footerLines : 0) : Math.max(1, footerLines);
  const hasFooter = items.length === 0 || (wantedFooter > 0 && rows >= fewestItems + rule + wantedFooter);
  const visibleItems = Math.min(
    wantedItems,
    hasFooter && items.length > 0 ? rows - rule - wantedFooter : rows,
  );

  const margin = bordered ? 2 : 1;
  const iconWidth = look.icons && items.length > 0 ? 2 : 0;
  const chrome = 2 * margin + iconWidth;
  const described = extents.description > 0 ? extents.describedName + COLUMN_GAP + extents.description : 0;
  const warning = items.some(({ dangerous }) => dangerous) ? DANGER_LEAD.length + 1 + extents.description : 0;
  const footerWidth = hasFooter ? 2 * margin + Math.max(notes, warning) : 0;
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
  const nameWidth = fitsAll
    ? extents.describedName
    : Math.min(
        extents.describedName,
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
    bordered,
    textStart: left + margin,
    textEnd,
    nameStart,
    descriptionStart: showsDescriptions ? nameStart + nameWidth + COLUMN_GAP : undefined,
    visibleItems,
    footerRows: hasFooter ? rows - rule - visibleItems : 0,
  };
}
