import { byteEscapes, hasUnprintable, quoteEach, type Speller } from "../quoting.ts";
import type { Language } from "../syntax.ts";
import type { Quote } from "../words.ts";
import { ElvishScanner } from "./parse.ts";

/** Beyond ASCII, elvish takes only what Unicode calls printable, which a name's letters and emoji nearly all are. */
const BARE = /^(?:[\w@%+=:,./!-]|[\u00c0-\u05ff\u3041-\ud7a3])*$/;

const spell: Speller = (char, wanted) => {
  if (hasUnprintable(char)) return ['"', byteEscapes(char, "\\x")];
  if (wanted === '"') return ['"', '"\\'.includes(char) ? `\\${char}` : char];
  return ["'", char === "'" ? "''" : char];
};

function quote(text: string, open: Quote): string {
  if (open !== "") return quoteEach(text, open, spell);
  if (BARE.test(text)) return text;
  const opening = hasUnprintable(text) ? '"' : "'";
  return opening + quoteEach(text, opening, spell);
}

export const elvishLanguage: Language = {
  parse: (text) => new ElvishScanner(text).parse(),
  quote,
  // Straight after a closed `'…'`, another would join it and read as a quote, so that one is continued.
  replacePart({ origins, raw, start: wordStart }, from, part) {
    const { offset, quote: open } = origins[from] ?? { offset: wordStart, quote: "" };
    const text = quote(part, open);
    const touches = open === "" && text.startsWith("'") && raw[offset - wordStart - 1] === "'";
    return touches ? { start: offset - 1, text: text.slice(1) } : { start: offset, text };
  },
  hasHistoryExpansion: () => false,
  hasOwnUtilities: true,
};
