// A line of history, split by the shell's own parser into words that know where they stood.
import { parseLine } from "../shells/language.ts";
import type { ShellName } from "../shells/name.ts";
import { baseName, isAssignment, type Word } from "../shells/words.ts";
import { wrappedCommands } from "../shells/wrappers.ts";
import { isKnownSubcommand } from "../specs/popularity.ts";
import { firstSecret, looksRandom } from "./secrets.ts";

/** Where a word stands in its line. */
export interface Spot {
  /** The program that takes the word, behind any wrapper such as `sudo`. Empty where the word names a program. */
  program: string;
  /** That program and its subcommands before the word, as in `git stash`. */
  command: string;
  /** The word before it, or an operator such as `|` or `>`. Empty at the start of a line. */
  previous: string;
  /** How many words lie between the command and this one. */
  position: number;
}

export interface Token extends Spot {
  /** As `keyOf` gives it. */
  key: string;
  start: number;
  end: number;
  /** A `name` is a program or a subcommand. */
  role: "name" | "option" | "value";
  /** It may be a secret, so it waits until the person has begun it. */
  isRandom: boolean;
}

export interface Entry {
  /** Up to the first secret, or the first control character other than a newline or a tab. */
  text: string;
  isCut: boolean;
  /** In the order of the line. */
  tokens: Token[];
  /** Its first command, as in `git add`. */
  command: string;
  /** Its first two words, as in `vim notes.txt`. */
  gist: string;
}

/** A word as it is counted: unquoted, and with `./src/` the same as `src`. */
export const keyOf = (text: string): string =>
  text.includes("/") ? text.replace(/^\.\/(?=[^/])|(?<=[^/])\/$/g, "") : text;

/** The operator that comes just before an offset in a line, if there is one. */
export const operatorBefore = (line: string, at: number): string =>
  /([|&;(]+|[<>]+[|&]?)\s*$/.exec(line.slice(Math.max(0, at - 8), at))?.[1] ?? "";

/** The spot of each of a command's words, and last that of the word after them. */
export function spotsIn(words: readonly string[], operator: string): Spot[] {
  const spots: Spot[] = [];
  let [program, command, previous, position, innerAt] = ["", "", operator, 0, -1];
  for (let at = 0; ; at++) {
    if (at === innerAt) [program, command, position] = ["", "", 0];
    spots.push({ program, command, previous, position });
    const word = words[at];
    if (word === undefined) return spots;
    previous = keyOf(word);
    if (program === "") {
      program = command = baseName(word) || word;
      innerAt = at + (wrappedCommands(words.slice(at)).find(({ wrapper }) => !wrapper.isText)?.at ?? -1);
    } else if (position === 0 && isKnownSubcommand(command, word)) command += ` ${word}`;
    else position++;
  }
}

/** The spot of an assignment, or of the file after a redirection. */
export const spotBeside = (operator: string): Spot => ({
  program: operator,
  command: operator,
  previous: operator,
  position: 0,
});

function tokenOf({ text, raw, start }: Word, spot: Spot, isName: boolean): Token {
  const role = isName ? "name" : /^[-+]./.test(text) ? "option" : "value";
  const { program, command, previous, position } = spot;
  const isRandom = !isName && looksRandom(text);
  return {
    program,
    command,
    previous,
    position,
    key: keyOf(text),
    start,
    end: start + raw.length,
    role,
    isRandom,
  };
}

export function entryOf(line: string, shell: ShellName): Entry {
  const { commands, otherWords } = parseLine(`${line}\n`, shell);
  const control = line.search(/[^\P{Cc}\n\t]|[\u2028-\u202e\u2066-\u2069]/u);
  const length = Math.min(firstSecret(line, commands) ?? line.length, control < 0 ? line.length : control);
  const inCommands = commands.flatMap((words) => {
    const spots = spotsIn(
      words.map(({ text }) => text),
      operatorBefore(line, words[0]?.start ?? 0),
    );
    return words.map((word, at) => {
      const [spot, next] = [spots[at] as Spot, spots[at + 1] as Spot];
      return tokenOf(word, spot, spot.program === "" || (next.position === 0 && next.program !== ""));
    });
  });
  const others = otherWords.map((word) =>
    tokenOf(word, spotBeside(word.redirection ?? (isAssignment(word.raw) ? "=" : "")), false),
  );
  const tokens = [...inCommands, ...others]
    .filter(({ end }) => end <= length)
    .sort((a, b) => a.start - b.start);
  const names = tokens.filter(({ program }) => program !== "=");
  const lastName = names.findIndex(({ role }) => role !== "name");
  const keys = (count: number | undefined): string =>
    names
      .slice(0, count)
      .map(({ key }) => key)
      .join(" ");
  return {
    text: line.slice(0, length),
    isCut: length < line.length,
    tokens,
    command: keys(lastName < 0 ? undefined : lastName),
    gist: keys(2),
  };
}
