/**
 * The grey text: the most likely rest of the line.
 *
 * It starts with the popup's top row, so that the row, the grey text and Tab never disagree. From there it follows one
 * old line, for as long as that way is likely enough. So it is never spliced from several lines, and where they part
 * it simply ends.
 */
import type { Entry } from "../../history/entry.ts";
import { type LikelyLine, type LikelyLines, outerTokens } from "./lines.ts";

/** A wrong guess costs a glance and a right one saves several keys, so grey text needs less than an even chance. */
export const WORTH_SHOWING = 0.3;
/** The same for each further word. The more keys a guess would save, the less sure it has to be. */
const worthAdding = (keys: number): number => 0.4 / Math.min(keys, 30) ** 0.3;
/** On an empty prompt nothing has been asked for, so a line has to be likelier than not. */
const WORTH_VOLUNTEERING = 0.5;

/** The top row, as the start of the grey text. */
export interface Lead {
  /** The line with the row's word, unless that is only a folder on the way to one. */
  line: string | undefined;
  /** Where the word starts, and the word as history counts it. */
  start: number;
  key: string;
  chance: number;
  /** What Tab makes of the line, without a last space or slash. */
  tab: string;
}

/** `failed` is the line that has just failed, if one has. */
export function onEmptyPrompt({ best: [line] }: LikelyLines, failed: string | undefined): string | undefined {
  if (!line || line.chance <= WORTH_VOLUNTEERING || line.isDoubtful) return undefined;
  const { text, isCut } = line.entry;
  return line.harmlessLength === text.length && !isCut && text !== failed ? text : undefined;
}

/** The whole line, with the grey text. With no `lead`, there is no row for the lines to agree with. */
export function greyLine(typed: string, { best, chanceOf }: LikelyLines, lead?: Lead): string {
  let [longest, most] = [lead?.line?.startsWith(typed) ? lead.line : typed, 0];
  for (const line of best) {
    const leadEnd = lead ? endOfLead(line.entry, lead) : typed.length;
    if (leadEnd === undefined) continue;
    // The word's own chance is the better estimate, and the lines only say how it goes on from there.
    const scale = lead ? lead.chance / chanceOf(line.entry.text.slice(0, leadEnd)) : 1;
    for (const end of stopsIn(line, Math.max(leadEnd, typed.length + 1))) {
      const text = line.entry.text.slice(0, end);
      const chance = scale * chanceOf(text);
      const keys = end - typed.length;
      const isFirstWord = !text
        .slice(Math.max(0, typed.length - 1))
        .trim()
        .includes(" ");
      const worth = chance * keys;
      if (chance >= (isFirstWord ? WORTH_SHOWING : worthAdding(keys)) && worth > most)
        [longest, most] = [text, worth];
    }
  }
  return longest;
}

/** Undefined if the line has another word there. A folder leads to the paths under it, and `--color` to `--color=auto`. */
function endOfLead({ tokens, text }: Entry, { start, key, tab }: Lead): number | undefined {
  const token = tokens.find((each) => each.start === start);
  if (!token?.key.startsWith(key) || !text.startsWith(tab)) return undefined;
  const rest = token.key.slice(key.length);
  return rest === "" ? token.end : /^[/=]/.test(rest) ? token.end - rest.length : undefined;
}

/** Where the grey text may end: after each word, and inside a message that has been begun, after each of its words. */
function stopsIn({ entry, harmlessLength }: LikelyLine, from: number): number[] {
  const stops = outerTokens(entry).flatMap(({ start, end }) => {
    const inner =
      start + 1 < from && end > from ? [...entry.text.slice(start, end).matchAll(/(?<!\\) /g)] : [];
    return [...inner.map(({ index }) => start + index), end];
  });
  return [...stops.filter((end) => end < harmlessLength), harmlessLength].filter((end) => end >= from);
}
