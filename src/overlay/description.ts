// Cutting a description that is too long for its row, so that what is left still says something.
import { displayWidth, takeCells } from "../parser/width.ts";
import { sharedLength } from "./name.ts";
import { truncate } from "./text.ts";

/** The whole sentences at the start of a text. The full stop of "e.g." or "etc." ends none. */
const SENTENCES = /^.*(?<!\b(?:e\.g|i\.e|etc|vs))\.(?= [A-Z])/;
/** A cut between words may leave this share of the cells unused. Beyond that, the word is cut. */
const MOST_UNUSED = 0.2;

function cutEnd(text: string, cells: number, ellipsis: string): string {
  const width = displayWidth(text);
  if (width <= cells) return width > 0 ? text : "";
  const fitting = takeCells(text, cells - ellipsis.length);
  const sentences = SENTENCES.exec(fitting)?.[0] ?? "";
  if (sentences.length * 2 > fitting.length) return sentences;
  const space = text.lastIndexOf(" ", fitting.length);
  if (space <= 0 || fitting.length - space > cells * MOST_UNUSED) return truncate(text, cells, ellipsis);
  return text.slice(0, space).replace(/[,.:;]$/, "") + ellipsis;
}

/**
 * What shows of each of these descriptions, which are in sight together and have been made visible. Those that
 * would read alike start instead just before the word where they differ.
 */
export function cutDescriptions(wholes: string[], cells: number, ellipsis: string): string[] {
  const cuts = wholes.map((whole) => cutEnd(whole, cells, ellipsis));
  return cuts.map((cut, row) => {
    const whole = wholes[row] as string;
    const twins = cut === whole ? [] : wholes.filter((other, at) => cuts[at] === cut && other !== whole);
    if (twins.length === 0) return cut;
    const difference = Math.min(...twins.map((twin) => sharedLength(whole, twin)));
    const from = whole.lastIndexOf(" ", whole.lastIndexOf(" ", difference) - 1) + 1;
    return from > 0 ? cutEnd(ellipsis + whole.slice(from), cells, ellipsis) : cut;
  });
}
