import { hasUnprintable } from "../quoting.ts";
import type { Language } from "../syntax.ts";
import type { CursorWord, Origin, Quote } from "../words.ts";
import { NuScanner } from "./parse.ts";

const BARE = /^(?:[\w@%+=:,./-]|[^\x00-\x7f\s])*$/;
/** Unquoted, `...` stands for `../..`, and `=` or `+=` would make the line an assignment. */
const REWRITTEN = /\.\.\.|^[-+/]*=$/;
/** Between backticks these still make a pattern, or end a path. */
const PATTERN = /[*?[\]`\\]/;
const NAMED_ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  '"': '\\"',
  "\\": "\\\\",
};

const isBare = (text: string): boolean => BARE.test(text) && !REWRITTEN.test(text) && !hasUnprintable(text);
const fitsBackticks = (text: string): boolean =>
  !PATTERN.test(text) && !REWRITTEN.test(text) && !hasUnprintable(text);

function escaped(text: string): string {
  const spell = (char: string): string =>
    NAMED_ESCAPES[char] ?? (hasUnprintable(char) ? `\\u{${char.codePointAt(0)?.toString(16)}}` : char);
  return Array.from(text, spell).join("");
}

export const quoteNu = (text: string): string => `"${escaped(text)}"`;

/** One whole string: in the wanted quote if it can hold the text, or else in backticks as nushell would write it. */
function wholeString(text: string, wanted: Quote): string {
  if (wanted === "" && isBare(text)) return text;
  if (wanted === "'" && !text.includes("'") && !hasUnprintable(text)) return `'${text}'`;
  const useBackticks = wanted !== '"' && fitsBackticks(text) && !text.startsWith("~");
  return useBackticks ? `\`${text}\`` : quoteNu(text);
}

/** A quoted `~` reaches a program as it is. `rest` begins with a slash. */
function underHome(home: string, rest: string): string {
  if (isBare(rest)) return home + rest;
  if (fitsBackticks(rest)) return `\`${home}${rest}\``;
  return `$"('${home}' | path expand)${escaped(rest).replaceAll("(", "\\(")}"`;
}

/** nushell's own commands keep the quotes of `d/"a b"`, so the word is spelled again from its start or its `=`. */
function replacePart(word: CursorWord, from: number, part: string): { start: number; text: string } {
  const { offset, quote } = word.origins[from] as Origin;
  if (!/['"`]/.test(word.raw) && isBare(part)) return { start: offset, text: part };
  const key = /^[\w-]+=/.exec(word.raw.slice(0, from))?.[0] ?? "";
  const start = word.start + key.length;
  const text = word.text.slice(key.length, from) + part;
  const first = word.origins[key.length] as Origin;
  const home = key === "" && first.quote === "" && /^~[\w.-]*(?=\/)/.exec(word.text.slice(0, from))?.[0];
  return {
    start,
    text: home ? underHome(home, text.slice(home.length)) : wholeString(text, first.quote || quote),
  };
}

export const nuLanguage: Language = {
  parse: (text) => new NuScanner(text).parse(),
  quote: (text) => wholeString(text, ""),
  replacePart,
  hasHistoryExpansion: ({ raw }) => /^![!$^\d-]/.test(raw),
  // Its edits go through a menu, which leaves the cursor after the text.
  keepsCursorAtEnd: true,
  hasOwnUtilities: true,
};
