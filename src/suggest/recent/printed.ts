// The words in a command's output that the next line may want.
import { firstSecret, looksRandom } from "../../history/secrets.ts";
import { parseLine } from "../../shells/language.ts";

export interface Printed {
  text: string;
  /** A `test` is one that has failed, such as `tests/test_cart.py::test_total`. An `id` is a hash, a number or the like. */
  kind: "path" | "test" | "url" | "id" | "name";
  /** In a file, from 1. */
  line?: string;
  column?: string;
  /** It stood on a line that reports a failure. */
  hasFailed: boolean;
}

/** Longer lines are data, such as minified code, and nobody picks a word from them. */
const MAX_LINE_LENGTH = 500;

const WORD =
  /[a-z][a-z\d+.-]*:\/\/[^\s"'`<>()]+|[\p{L}\p{N}_./~@][\p{L}\p{N}_./~@+-]*(?:::[\w:]+(?:\[[\w.-]*\])?)?/giu;
/** As compilers, grep, Python and TypeScript write it. */
const POSITION = /:(\d+)(?::(\d+))?|", line (\d+)|\((\d+),(\d+)\)/y;

function kindOf(text: string, hasPosition: boolean): Printed["kind"] {
  if (text.includes("://")) return "url";
  if (/\.\w+::/.test(text)) return "test";
  if (/\/|\.[a-z]\w*$/i.test(text) || (hasPosition && /^[A-Z]\w*file$/.test(text))) return "path";
  return /\d/.test(text) || looksRandom(text) ? "id" : "name";
}

/** Each word once, in the order of the output. What follows a known place for a secret is left out. */
export function printedWords(output: string, cwd: string): Map<string, Printed> {
  const words = new Map<string, Printed>();
  for (const whole of output.split("\n")) {
    if (whole.length > MAX_LINE_LENGTH) continue;
    const line = whole.slice(0, firstSecret(whole, parseLine(`${whole}\n`, "bash").commands));
    const hasFailed = /\bFAIL(ED)?\b|^ERROR /.test(line);
    for (const { 0: found, index } of line.matchAll(WORD)) {
      // The start of a word that a secret cuts short is no word either.
      if (line !== whole && index + found.length === line.length) continue;
      POSITION.lastIndex = index + found.length;
      const [row, column] = POSITION.exec(line)?.slice(1).filter(Boolean) ?? [];
      const text = (found.startsWith(`${cwd}/`) ? found.slice(cwd.length + 1) : found).replace(
        /^\.\/|[.,;:]+$/g,
        "",
      );
      const known = words.get(text);
      if (text.length < 3 || (known && (known.line || !row) && (known.hasFailed || !hasFailed))) continue;
      words.set(text, { text, kind: kindOf(text, row !== undefined), line: row, column, hasFailed });
    }
  }
  return words;
}
