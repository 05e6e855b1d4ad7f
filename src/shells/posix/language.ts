// The language that zsh and bash share.

import { backslashed, byteEscapes, hasUnprintable, quoteEach, type Speller } from "../quoting.ts";
import type { Language } from "../syntax.ts";
import type { Word } from "../words.ts";
import { type Dialect, parseDialect } from "./parse.ts";

const DIALECT: Dialect = {
  keywords: new Set("if then elif else while until do ! { coproc".split(" ")),
  variable: /\$(?:\{(\w*)(?:\}|$)|(\w+|$))/y,
  escapedInDoubleQuotes: '"$\\\n`',
  escapedInSingleQuotes: "",
  bareEscapes: false,
  dollarQuotes: true,
  backticks: true,
  parenthesesSubstitute: false,
  ampersandInWords: false,
  redirectsIntoPipes: false,
};

export const spellPosix: Speller = (char, wanted) => {
  if (hasUnprintable(char)) return ["$'", byteEscapes(char, "\\x")];
  if (wanted === "'") return char === "'" ? ["", "\\'"] : ["'", char];
  // History expansion has no escape that works inside double quotes.
  if (wanted === "" || char === "!") return ["", backslashed(char)];
  const special = wanted === '"' ? '"$\\`' : "'\\";
  return [wanted, special.includes(char) ? `\\${char}` : char];
};

function hasHistoryExpansion({ raw }: Word): boolean {
  if (!raw.includes("!")) return false;
  const live = raw.replace(/\\.|'[^']*'?|"(?:\\.|[^"\\])*"?/gs, (part) =>
    part[0] === '"' ? part.replace(/\\./gs, " ") : " ",
  );
  return /![!$^*:]/.test(live);
}

export const posixLanguage: Language = {
  parse: (text) => parseDialect(text, DIALECT),
  quote: (text, open) => quoteEach(text, open, spellPosix),
  hasHistoryExpansion,
};
