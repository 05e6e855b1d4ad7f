import { eastAsianWidth } from "get-east-asian-width";

const PRINTABLE_ASCII = /^[\x20-\x7e]*$/;
const FIRST_COMBINING_MARK = 0x300;

/** Built on first use: a Unicode property class pages in ICU's tables, which a tab of ASCII never needs. */
let zeroWidth: RegExp | undefined;

/** Greek, Cyrillic, `é` and box drawing are among the characters that many East Asian terminals draw in two cells. */
const widthOptions = { ambiguousAsWide: false };

/** A process serves one terminal, so this holds for all of its text. */
export function setAmbiguousWidth(isWide: boolean): void {
  widthOptions.ambiguousAsWide = isWide;
}

export function isPrintableAscii(text: string): boolean {
  return PRINTABLE_ASCII.test(text);
}

/** The one table of widths, for the popup and for the model of the screen. */
export function codePointWidth(codePoint: number): 0 | 1 | 2 {
  if (codePoint < 0x20 || (codePoint >= 0x7f && codePoint < 0xa0)) return 0;
  if (codePoint < FIRST_COMBINING_MARK)
    return widthOptions.ambiguousAsWide ? eastAsianWidth(codePoint, widthOptions) : 1;
  // The two ranges are Hangul vowels and finals, which join the consonant before them.
  zeroWidth ??= /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;
  return zeroWidth.test(String.fromCodePoint(codePoint)) ? 0 : eastAsianWidth(codePoint, widthOptions);
}

const characterWidth = (character: string): number => codePointWidth(character.codePointAt(0) ?? 0);

/**
 * Cells taken, counted a code point at a time as shells do. A terminal that joins an emoji sequence into one
 * picture draws it narrower than this.
 */
export function displayWidth(text: string): number {
  if (isPrintableAscii(text)) return text.length;
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width;
}

/** The longest start of `text` that fits, never parting a character from its combining marks. */
export function takeCells(text: string, cells: number): string {
  if (isPrintableAscii(text)) return text.slice(0, Math.max(0, cells));
  let width = 0;
  let end = 0;
  for (const character of text) {
    width += characterWidth(character);
    if (width > cells) break;
    end += character.length;
  }
  return text.slice(0, end);
}
