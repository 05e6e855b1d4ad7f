import { posixLanguage, spellPosix } from "../posix/language.ts";
import { quoteEach, type Speller } from "../quoting.ts";
import type { Language } from "../syntax.ts";

/** zsh expands `=name` to a program's path, at the start of a word and after `=` or `:`. */
const spell: Speller = (char, wanted, previous) =>
  char === "=" && wanted === "" && "=:".includes(previous) ? ["", "\\="] : spellPosix(char, wanted, previous);

export const zshLanguage: Language = {
  ...posixLanguage,
  quote: (text, open) => quoteEach(text, open, spell),
};
