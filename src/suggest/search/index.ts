import type { Cursor } from "../../shells/words.ts";
import type { Context } from "../context.ts";
import { locate } from "../locate/locate.ts";
import type { Suggestions } from "../types.ts";
import { searchHistory } from "./history.ts";
import { searchNames } from "./names.ts";

export type SearchResults = Pick<Suggestions, "items" | "anchor">;

/** What the words of `query` find: entries of the history on an empty line, and otherwise names for the word. */
export function search(query: string, cursor: Cursor, context: Context): SearchResults {
  const { line } = context.question;
  if ((line.before + line.after).trim() === "") return { items: searchHistory(query, context), anchor: 0 };
  const slot = locate(line, cursor, context);
  return { items: slot ? searchNames(query, slot, context) : [], anchor: cursor.word.start };
}
