// How each shell splits a line into words, and how text is spelled so that the shell reads it back.

import { elvishLanguage } from "./elvish/language.ts";
import { fishLanguage } from "./fish/language.ts";
import type { ShellName } from "./name.ts";
import { nuLanguage } from "./nu/language.ts";
import { posixLanguage } from "./posix/language.ts";
import type { ShellState } from "./state.ts";
import type { Language, Replacement } from "./syntax.ts";
import type { CursorWord, Origin, ParsedLine, Quote, Word } from "./words.ts";
import { zshLanguage } from "./zsh/language.ts";

const LANGUAGES: Record<ShellName, Language> = {
  zsh: zshLanguage,
  bash: posixLanguage,
  fish: fishLanguage,
  nu: nuLanguage,
  elvish: elvishLanguage,
};

/** Splits the text before the cursor into simple commands. It only reads: nothing is expanded or run. */
export const parseLine = (text: string, shell: ShellName): ParsedLine => LANGUAGES[shell].parse(text);

/** Spells `text` so that the shell reads it back unchanged, starting inside `open` and ending outside any quote. */
export const quoteText = (text: string, open: Quote, shell: ShellName): string =>
  LANGUAGES[shell].quote(text, open);

/** Spells `part` in place of the word's text from `from` on, ending outside any quote. */
export function replacePart(word: CursorWord, from: number, part: string, shell: ShellName): Replacement {
  const { offset, quote } = word.origins[from] as Origin;
  return (
    LANGUAGES[shell].replacePart?.(word, from, part) ?? { start: offset, text: quoteText(part, quote, shell) }
  );
}

/** Whether this, typed as it is after a command, is one word with no substitution. It may still be a pattern. */
export function readsAsTyped(text: string, shell: ShellName): boolean {
  const word = parseLine(`: ${text}`, shell).cursor?.word;
  return word?.text === text && !word.dynamic;
}

/** Whether the shell runs a command of its own for this word, unlike the program: nushell's `ls` is not GNU's. */
export function isOwnUtility({ text, external }: Word, { shell, builtins }: ShellState): boolean {
  return LANGUAGES[shell].hasOwnUtilities === true && !external && builtins.includes(text);
}

export const keepsCursorAtEnd = (shell: ShellName): boolean => LANGUAGES[shell].keepsCursorAtEnd ?? false;

/** Whether the word holds `!$`, `!!` or the like where the shell would replace it. */
export const hasHistoryExpansion = (word: Word, shell: ShellName): boolean =>
  LANGUAGES[shell].hasHistoryExpansion(word);
