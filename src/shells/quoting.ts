// What quoting has in common in every shell.

import { encodeBytes } from "../base/raw-bytes.ts";
import type { Quote } from "./words.ts";

/** Controls, line separators, direction overrides, and the lone surrogates that stand for non-UTF-8 bytes. */
const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/u;
const ORDINARY = /[\w@%+=:,./-]|[^\x00-\x7f\s]/;
/** Most names, which need nothing in any quote. */
const PLAIN = /^[\w@+,./-]*$/;
const NAMED_ESCAPES: Record<string, string> = { "\n": "\\n", "\t": "\\t", "\r": "\\r" };

export const hasUnprintable = (text: string): boolean => UNPRINTABLE.test(text);

export const closingQuote = (quote: Quote): string => quote.slice(-1);

/** One word that sh reads back unchanged. */
export const quoteForSh = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Outside quotes, with a backslash unless the character never needs one. */
export const backslashed = (char: string): string => (ORDINARY.test(char) ? char : `\\${char}`);

/** An unprintable character as escapes, one for each byte, such as `\x1b` for the prefix `\x`. */
export function byteEscapes(char: string, prefix: string): string {
  const bytes = [...encodeBytes(char)];
  return NAMED_ESCAPES[char] ?? bytes.map((byte) => prefix + byte.toString(16).padStart(2, "0")).join("");
}

/** Writes `char` in the wanted quote, or names the one that it needs instead. */
export type Speller = (char: string, wanted: Quote, previous: string) => [Quote, string];

/** For shells in which a word may change its quote midway, as in `'a'\''b'`. */
export function quoteEach(text: string, open: Quote, spell: Speller): string {
  if (PLAIN.test(text)) return text + closingQuote(open);
  let written = "";
  let current = open;
  let previous = "";
  for (const char of text) {
    const [quote, spelling] = spell(char, open, previous);
    if (quote !== current) written += closingQuote(current) + quote;
    written += spelling;
    current = quote;
    previous = char;
  }
  return written + closingQuote(current);
}
