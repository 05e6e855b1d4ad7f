import { displayWidth, takeCells } from "../parser/width.ts";
import type { Suggestion } from "../suggest/types.ts";
import type { Omitted } from "./footer.ts";
import type { Inks, Look } from "./look.ts";
import { COLUMN_GAP, type Geometry } from "./measure.ts";
import type { Stretch } from "./name.ts";
import type { Row } from "./row.ts";
import { truncate, visibleProse } from "./text.ts";

/** Shorter than this, a cut hint is little more than brackets and an ellipsis. */
const NARROWEST_HINT = 7;

/** One row's content. `name` has been made visible, and `stretches` is what shows of it. */
export interface Entry {
  item: Suggestion;
  name: string;
  stretches: Stretch[];
  /** Made visible too. `shown` is empty where rows have no room for descriptions. */
  description: { whole: string; shown: string };
  /** How much of the name's start Tab would insert. */
  sharedLength: number;
}

function drawStretch(row: Row, { item, name, sharedLength }: Entry, { from, to }: Stretch, inks: Inks): void {
  const inkAt = (offset: number): string => {
    if (offset < sharedLength) return item.matches.includes(offset) ? inks.sharedMatch : inks.shared;
    return item.matches.includes(offset) ? inks.match : inks.text;
  };
  let run = "";
  let ink = inks.text;
  let offset = from;
  for (const character of name.slice(from, to)) {
    // A combining mark stays in the run of its letter.
    const next: string = character > "~" && displayWidth(character) === 0 ? ink : inkAt(offset);
    if (next !== ink) {
      row.text(ink, run);
      run = "";
      ink = next;
    }
    run += character;
    offset += character.length;
  }
  row.text(ink, run);
}

/** Returns whether it was cut. */
function drawName(row: Row, entry: Entry, inks: Inks, ellipsis: string): boolean {
  const { name, stretches } = entry;
  stretches.forEach((stretch, index) => {
    drawStretch(row, entry, stretch, inks);
    const hiddenUntil = stretches[index + 1]?.from ?? name.length;
    const hidesMatch = entry.item.matches.some((offset) => offset >= stretch.to && offset < hiddenUntil);
    if (stretch.to < hiddenUntil) row.cells(hidesMatch ? inks.match : inks.description, ellipsis);
  });
  return stretches[0]?.to !== name.length;
}

/** Whole arguments go first, and then whole words of the one that is left, whose bracket stays closed. */
function shortenHint(hint: string, cells: number, ellipsis: string): string {
  if (displayWidth(hint) <= cells) return hint;
  const fitting = takeCells(hint, cells - ellipsis.length);
  const whole = /^.*[>\]] /.exec(fitting)?.[0];
  if (whole) return whole + ellipsis;
  const first = /^(?:<[^>]*>|\[[^\]]*\])/.exec(hint)?.[0];
  if (!first) return truncate(hint, cells, ellipsis);
  if (displayWidth(first) <= cells) return first;
  const start = takeCells(first, cells - ellipsis.length - 1);
  const words = /^(.*[^\s,.|/])[\s,.|/]/.exec(first.slice(0, start.length + 1))?.[1];
  return (words ?? start) + ellipsis + first.slice(-1);
}

/** Draws from the icon up to `textEnd`. */
export function drawItem(row: Row, entry: Entry, inks: Inks, geometry: Geometry, look: Look): Omitted {
  const { item } = entry;
  const { nameStart, textEnd, descriptionStart = 0 } = geometry;
  const { ellipsis } = look.strokes;
  const icon = item.dangerous ? "dangerous" : item.kind;
  if (look.icons) row.cells(inks[icon], look.icons[icon]);
  else if (item.dangerous) row.cells(inks.dangerous, "!");
  row.padTo(inks.blank, nameStart);
  const name = drawName(row, entry, inks, ellipsis);

  const { whole, shown } = entry.description;
  // A name that overruns its column takes the place of its description, which the footer can still show.
  const start = shown !== "" && row.column < descriptionStart ? descriptionStart : undefined;
  const hint = visibleProse(item.hint, look.unicode);
  const hintRoom = (start ? start - COLUMN_GAP : textEnd) - row.column - 1;
  if (hint !== "" && hintRoom >= Math.min(NARROWEST_HINT, displayWidth(hint))) {
    row.cells(inks.blank, " ").text(inks.description, shortenHint(hint, hintRoom, ellipsis));
  }
  if (start) row.padTo(inks.blank, start).text(inks.description, shown);
  return { name, description: whole !== (start ? shown : "") };
}
