// A filter or a test's name is often typed before the file that it is about, as in `jq '.users' data.json`.
import { expandRange } from "../shells/expand.ts";
import { parseLine } from "../shells/language.ts";
import type { ShellState } from "../shells/state.ts";
import type { Cursor, Word } from "../shells/words.ts";

export interface RestOfLine {
  /** The command's words after the one at the cursor. */
  laterWords: string[];
  /** The file that `cat FILE |` or `< FILE` gives the command. */
  inputFile?: string;
}

export function restOfLine(
  { before, after }: { before: string; after: string },
  cursor: Cursor,
  state: ShellState,
): RestOfLine {
  if (after === "" && !/[|<]/.test(before)) return { laterWords: [] };
  const line = before + after;
  const textOf = (word: Word | undefined): string | undefined =>
    word && (expandRange(word, state) ?? word.text);
  const { commands } = parseLine(`${line}\n`, state.shell);
  const start = cursor.words[0]?.start ?? 0;
  const own = commands.find((words) => words[0]?.start === start) ?? [];
  const [program, file, more] = commands.findLast((words) => (words[0]?.start ?? start) < start) ?? [];
  const between = file && line.slice(file.start + file.raw.length, start);
  const isPiped = program?.text === "cat" && !more && between?.trim() === "|";
  // The parser drops redirections, but says where the word after one would be a path.
  const redirected = Array.from(line.matchAll(/(?<![<\d])<(?![<(&]) *(?:"[^"]*"|'[^']*'|\\.|[^\s;|&])+/g))
    .slice(0, 3)
    .map((match) => parseLine(line.slice(0, match.index + match[0].length), state.shell).cursor)
    .find((at) => at?.role === "path" && (at.words[0]?.start ?? start) === start);
  return {
    laterWords: own.filter((word) => word.start > before.length).map((word) => textOf(word) as string),
    inputFile: textOf(redirected?.word ?? (isPiped ? file : undefined)),
  };
}
