import { displayWidth, isPrintableAscii, takeCells } from "../parser/width.ts";

/** More than the tallest footer of the widest popup holds, so no work is spent on text that cannot show. */
const LONGEST_TEXT = 2000;

/** Controls, the soft hyphen, invisible and direction-changing marks, line separators and lone surrogates. */
const UNSAFE =
  /[\x00-\x1f\x7f-\x9f\xad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u206f\ufeff\ufff9-\ufffb\ud800-\udfff]/gu;
const CONTROL_PICTURES = 0x2400;

function pictureOf(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(CONTROL_PICTURES + code);
  return code === 0x7f ? "␡" : "\ufffd";
}

/** Makes a name safe to draw. Every UTF-16 offset stays where it was, so matches still point at their letters. */
export function visibleName(text: string, unicode: boolean): string {
  const start = text.slice(0, LONGEST_TEXT);
  if (isPrintableAscii(start)) return start;
  if (!unicode) return start.replace(/[^\x20-\x7e]/g, "?");
  // The emoji selector adds a cell in some terminals, which could push a row past the edge; the text one never does.
  return start.replace(UNSAFE, pictureOf).replaceAll("\ufe0f", "\ufe0e");
}

/** Makes a description safe to draw, as one paragraph. */
export function visibleProse(text: string, unicode: boolean): string {
  const start = text.slice(0, LONGEST_TEXT).trim();
  if (isPrintableAscii(start) && !start.includes("  ")) return start;
  return visibleName(start.replace(/\s{2,}|[^\S ]/g, " "), unicode);
}

export function truncate(text: string, cells: number, ellipsis: string): string {
  if (displayWidth(text) <= cells) return text;
  return cells < ellipsis.length ? "" : takeCells(text, cells - ellipsis.length).trimEnd() + ellipsis;
}

/** Breaks at spaces where there are any. The last line is cut if the text needs more than `maxLines`. */
export function wrap(text: string, cells: number, maxLines: number, ellipsis: string): string[] {
  const lines: string[] = [];
  let rest = text;
  while (rest !== "" && lines.length < maxLines) {
    const fitting = takeCells(rest, cells);
    if (fitting === rest || fitting === "" || lines.length === maxLines - 1) {
      lines.push(truncate(rest, cells, ellipsis));
      break;
    }
    const space = rest.lastIndexOf(" ", fitting.length);
    const end = space > 0 ? space : fitting.length;
    lines.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return lines;
}
