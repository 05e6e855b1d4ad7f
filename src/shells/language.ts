// How each shell splits a line into words, and how text is spelled so that the shell reads it back.

import { fishLanguage } from "./fish/language.ts";
import type { ShellName } from "./name.ts";
import { posixLanguage } from "./posix/language.ts";
import type { ParsedLine, Quote, Word } from "./words.ts";
import { zshLanguage } from "./zsh/language.ts";

export interface Language {
  parse(text: string): ParsedLine;
  quote(text: string, open: Quote): string;
  hasHistoryExpansion(word: Word): boolean;
}

const LANGUAGES: Record<ShellName, Language> = { zsh: zshLanguage, bash: posixLanguage, fish: fishLanguage };

/** Splits the text before the cursor into simple commands. It only reads: nothing is expanded or run. */
export const parseLine = (text: string, shell: ShellName): ParsedLine => LANGUAGES[shell].parse(text);

/** Spells `text` so that the shell reads it back unchanged, starting inside `open` and ending outside any quote. */
export const quoteText = (text: string, open: Quote, shell: ShellName): string =>
  LANGUAGES[shell].quote(text, open);

/** Whether the word holds `!$`, `!!` or the like where the shell would replace it. */
export const hasHistoryExpansion = (word: Word, shell: ShellName): boolean =>
  LANGUAGES[shell].hasHistoryExpansion(word);
