import { parseLine } from "../../shells/language.ts";
import type { ShellName } from "../../shells/name.ts";
import { closingQuote } from "../../shells/quoting.ts";
import type { Cursor } from "../../shells/words.ts";
import type { Line } from "../types.ts";

/** A hundred times a long typed line. Beyond it there is no popup. */
export const MAX_LINE_LENGTH = 32_768;

/** Characters that are only themselves in every shell. */
const PLAIN = /^[\w./-]+$/;

/** Finds the word at the cursor. Most keys only add a letter to it, and then a long line is not parsed again. */
export class CursorReader {
  private last: { before: string; cursor: Cursor | undefined } | undefined;

  constructor(private readonly shell: ShellName) {}

  /** Undefined where nothing may be inserted, as in a comment or the middle of a word. */
  read({ before, after }: Line): Cursor | undefined {
    if (before.length > MAX_LINE_LENGTH) return undefined;
    const cursor = this.lengthened(before) ?? parseLine(before, this.shell).cursor;
    this.last = { before, cursor };
    if (after === "") return cursor;
    const closer = closingQuote(cursor?.word.origins.at(-1)?.quote ?? "");
    return after.startsWith(closer) && /^($|[\s;|&)`<>])/.test(after.slice(closer.length))
      ? cursor
      : undefined;
  }

  private lengthened(before: string): Cursor | undefined {
    const { cursor } = this.last ?? {};
    if (!this.last || !cursor || !before.startsWith(this.last.before)) return undefined;
    const { start, raw } = cursor.word;
    const text = before.slice(start);
    const isOpenEnded = raw === "" ? this.last.before.endsWith(" ") : raw === cursor.word.text;
    if (!isOpenEnded || !PLAIN.test(text)) return undefined;
    const origins = Array.from({ length: text.length + 1 }, (_, at) => ({
      offset: start + at,
      quote: "" as const,
    }));
    return { ...cursor, word: { ...cursor.word, text, raw: text, origins } };
  }
}
