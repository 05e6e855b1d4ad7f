// What each shell provides to `language.ts`.
import type { CursorWord, ParsedLine, Quote, Word } from "./words.ts";

/** What goes in place of the line from `start` to the cursor. */
export interface Replacement {
  start: number;
  text: string;
}

export interface Language {
  parse(text: string): ParsedLine;
  quote(text: string, open: Quote): string;
  /** Absent: the new part is quoted where it stands, and the rest of the word stays as typed. */
  replacePart?(word: CursorWord, from: number, part: string): Replacement;
  hasHistoryExpansion(word: Word): boolean;
  /** An edit cannot leave the cursor inside the text that it puts in. */
  keepsCursorAtEnd?: boolean;
  /** Its builtins are nothing like the programs whose names they bear. */
  hasOwnUtilities?: boolean;
}
