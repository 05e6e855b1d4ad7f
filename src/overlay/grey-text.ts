// The likely rest of the line, painted after the cursor. The cursor stays where the shell left it.
import { displayWidth } from "../parser/width.ts";
import type { Look } from "./look.ts";
import { atCursor } from "./paint.ts";
import { truncate, visibleName } from "./text.ts";

/** What shows of it in `freeCells`. One stays blank, before a right prompt or where the row would wrap. */
export function fitGreyText(text: string, freeCells: number, { unicode, strokes }: Look): string {
  const visible = visibleName(text, unicode);
  // A combining mark would join the last letter that was typed, and could not be erased from it.
  if (displayWidth(String.fromCodePoint(visible.codePointAt(0) ?? 0)) === 0) return "";
  const fitted = truncate(visible, freeCells - 1, strokes.ellipsis);
  return fitted === strokes.ellipsis || fitted.trim() === "" ? "" : fitted;
}

/** How much of `text` lies behind the ellipsis of its fitted form. */
export function hiddenLength(text: string, fitted: string, { unicode, strokes }: Look): number {
  return fitted === visibleName(text, unicode) ? 0 : text.length - fitted.length + strokes.ellipsis.length;
}

export const paintGreyText = (fitted: string, look: Look): string => atCursor(look.inks.greyText + fitted);

/** It blanks only its own cells, so a right prompt stays whole. */
export const eraseGreyText = (fitted: string): string => fitted && atCursor(`\x1b[${displayWidth(fitted)}X`);
