import { type Dialect, parseDialect } from "../posix/parse.ts";
import { backslashed, byteEscapes, hasUnprintable, quoteEach, type Speller } from "../quoting.ts";
import type { Language } from "../syntax.ts";

const DIALECT: Dialect = {
  keywords: new Set("if else while and or not ! begin {".split(" ")),
  variable: /\$(\w+|$)|\{\$(\w+)\}/y,
  escapedInDoubleQuotes: '"$\\\n',
  escapedInSingleQuotes: "'\\",
  bareEscapes: true,
  dollarQuotes: false,
  backticks: false,
  parenthesesSubstitute: true,
  ampersandInWords: true,
  redirectsIntoPipes: true,
};

const spell: Speller = (char, wanted, previous) => {
  if (hasUnprintable(char)) return ["", byteEscapes(char, "\\X")];
  // fish expands `%self`.
  if (wanted === "") return ["", char === "%" && !previous ? "\\%" : backslashed(char)];
  const special = wanted === '"' ? '"$\\' : "'\\";
  return [wanted, special.includes(char) ? `\\${char}` : char];
};

export const fishLanguage: Language = {
  parse: (text) => parseDialect(text, DIALECT),
  quote: (text, open) => quoteEach(text, open, spell),
  hasHistoryExpansion: () => false,
};
