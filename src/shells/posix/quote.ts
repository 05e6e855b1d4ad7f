import type { ShellName } from "../state.ts";
import type { Quote } from "../words.ts";

/** Controls, line separators, direction overrides, and the lone surrogates that stand for non-UTF-8 bytes. */
const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/u;
const ORDINARY = /[\w@%+=:,./-]|[^\x00-\x7f\s]/;
/** Most names, which need nothing in any shell or quote. */
const PLAIN = /^[\w@+,./-]*$/;
const NAMED_ESCAPES: Record<string, string> = { "\n": "\\n", "\t": "\\t", "\r": "\\r" };

export const hasUnprintable = (text: string): boolean => UNPRINTABLE.test(text);

export const closingQuote = (quote: Quote): string => quote.slice(-1);

function byteEscapes(char: string, shell: ShellName): string {
  const code = char.charCodeAt(0);
  const bytes = code >= 0xdc80 && code <= 0xdcff ? [code - 0xdc00] : [...Buffer.from(char)];
  const prefix = shell === "fish" ? "\\X" : "\\x";
  return NAMED_ESCAPES[char] ?? bytes.map((byte) => prefix + byte.toString(16).padStart(2, "0")).join("");
}

/** Writes `char` in the wanted quote, or names the one it needs instead. */
function spell(char: string, previous: string, wanted: Quote, shell: ShellName): [Quote, string] {
  const fish = shell === "fish";
  if (UNPRINTABLE.test(char)) return [fish ? "" : "$'", byteEscapes(char, shell)];
  // History expansion has no escape that works inside double quotes.
  if (char === "!" && !fish && wanted !== "'") return ["", "\\!"];
  if (wanted === "'" && !fish) return char === "'" ? ["", "\\'"] : ["'", char];
  if (wanted !== "") {
    const special = wanted !== '"' ? "'\\" : fish ? '"$\\' : '"$\\`';
    return [wanted, special.includes(char) ? `\\${char}` : char];
  }
  // zsh expands `=name`, and fish `%self`.
  const expands = fish
    ? char === "%" && !previous
    : char === "=" && shell === "zsh" && "=:".includes(previous);
  return ["", ORDINARY.test(char) && !expands ? char : `\\${char}`];
}

/** Spells `text` so that the shell reads it back unchanged, starting inside `open` and ending outside any quote. */
export function quoteText(text: string, open: Quote, shell: ShellName): string {
  if (PLAIN.test(text)) return text + closingQuote(open);
  let written = "";
  let current = open;
  let previous = "";
  for (const char of text) {
    const [quote, spelling] = spell(char, previous, open, shell);
    if (quote !== current) written += closingQuote(current) + quote;
    written += spelling;
    current = quote;
    previous = char;
  }
  return written + closingQuote(current);
}
