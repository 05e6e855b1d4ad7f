import { displayWidth, takeCells } from "../parser/width.ts";
import type { Suggestion } from "../suggest/types.ts";
import type { Inks, Look } from "./look.ts";
import { COLUMN_GAP, type Geometry, NARROWEST_DESCRIPTION } from "./measure.ts";
import type { Row } from "./row.ts";
import { truncate, visibleName, visibleProse } from "./text.ts";

/** Shorter than this, a cut hint is little more than brackets and an ellipsis. */
const NARROWEST_HINT = 7;

function drawName(row: Row, name: string, matches: number[], plain: string, matched: string): void {
  let run = "";
  let ink = plain;
  let offset = 0;
  for (const character of name) {
    // A combining mark stays in the run of its letter.
    const joins = character > "~" && displayWidth(character) === 0;
    const next: string = joins ? ink : matches.includes(offset) ? matched : plain;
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

/** Draws what lies between the borders, up to `textEnd`. */
export function drawItem(row: Row, item: Suggestion, inks: Inks, geometry: Geometry, look: Look): void {
  const { nameStart, textEnd, descriptionStart } = geometry;
  const { ellipsis } = look.strokes;
  const icon = item.dangerous ? "dangerous" : item.kind;
  if (look.icons) row.cells(inks.blank, " ").cells(inks[icon], look.icons[icon]);
  else if (item.dangerous) row.cells(inks.dangerous, "!");
  row.padTo(inks.blank, nameStart);

  const name = truncate(visibleName(item.label, look.unicode), textEnd - nameStart, ellipsis);
  drawName(row, name, item.matches, inks.text, inks.match);

  const described = item.description !== "" && descriptionStart !== undefined;
  const hint = visibleProse(item.hint, look.unicode);
  const hintRoom = (described ? descriptionStart - COLUMN_GAP : textEnd) - row.column - 1;
  if (hint !== "" && hintRoom >= Math.min(NARROWEST_HINT, displayWidth(hint))) {
    row.cells(inks.blank, " ").text(inks.description, shortenHint(hint, hintRoom, ellipsis));
  }

  if (!described) return;
  // A name that overruns its column pushes its own description along.
  const start = Math.max(descriptionStart, row.column + COLUMN_GAP);
  if (start > descriptionStart && textEnd - start < NARROWEST_DESCRIPTION) return;
  const description = truncate(visibleProse(item.description, look.unicode), textEnd - start, ellipsis);
  row.padTo(inks.blank, start).text(inks.description, description);
}
