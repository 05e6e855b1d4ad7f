// What the scorer had to choose from at stops along people's lines, and which choice was right.
import { entryOf, keyOf } from "../../src/history/entry.ts";
import { type Evidence, scorerWith, WEIGHTS, type Weights } from "../../src/suggest/score/model.ts";
import type { Example } from "./fit.ts";
import { type Person, replay } from "./people.ts";
import { ImaginedShell } from "./shell.ts";

export type Examples = Record<keyof Weights, Example[]>;

/**
 * In the data a file appears just when it is first used, and only the person's own programs exist. The fit would
 * learn that a name never used is nearly sure to be next. So files come early, and everyone's programs are on PATH.
 */
const FILES_EARLY_BY = 400;
/** One line in so many is also typed with no history, as on a first day. */
const FIRST_DAY_EVERY = 6;

function exampleOf(choices: Evidence[], right: number): Example {
  return {
    right,
    choices: choices.map(({ features, points }) => ({
      features,
      prior: Object.entries(points).reduce((sum, [name, value]) => sum + (name in features ? 0 : value), 0),
    })),
  };
}

/** The word itself, or else the longest folder or option that starts it, or else something new. */
function rightWord(choices: Evidence[], key: string): number {
  const lengths = choices.map(({ text }) => {
    const start = text === undefined ? undefined : keyOf(text).replace(/=$/, "");
    return start !== undefined &&
      (key === start || key.startsWith(`${start}/`) || key.startsWith(`${start}=`))
      ? start.length
      : 0;
  });
  const longest = Math.max(...lengths);
  return longest > 0 ? lengths.indexOf(longest) : choices.length - 1;
}

async function replayFor(
  person: Person,
  programs: string[],
  last: number,
  isFirstDay: boolean,
  examples: Examples,
): Promise<void> {
  let seen: Partial<Record<keyof Weights, Evidence[]>> = {};
  const observe = (model: keyof Weights, choices: Evidence[]): void => {
    seen[model] = choices;
  };
  const shell = new ImaginedShell(programs, { ...scorerWith(WEIGHTS), observe });
  shell.settings.suggest.max_results = 1;
  shell.settings.suggest.providers.history = !isFirstDay;
  let turns = 0;
  for (const { line } of replay(person, shell, person.lines.length - last, FILES_EARLY_BY)) {
    if (turns++ % (isFirstDay ? FIRST_DAY_EVERY : 1) !== 0) continue;
    for (const [nth, { start, end, key }] of entryOf(line, "bash").tokens.entries()) {
      // Before each word, and after one to four of its letters in turn.
      const letters = Math.min(1 + ((turns + nth) % 4), end - start);
      for (const length of [start, start + letters]) {
        seen = {};
        await shell.ask(line.slice(0, length));
        const { words, lines } = seen as Partial<Record<keyof Weights, Evidence[]>>;
        // The path that a line makes is there too early, and must not look like a right choice.
        const isMade = words?.at(-1)?.points["new path to make"];
        if (words && words.length > 1 && !isMade)
          examples.words.push(exampleOf(words, rightWord(words, key)));
        const right = lines?.findIndex(({ text }) => text === line || text === undefined);
        if (lines && right !== undefined) examples.lines.push(exampleOf(lines, right));
      }
    }
  }
}

/** From each person's `last` lines. */
export async function examplesOf(person: Person, everyone: Person[], last: number): Promise<Examples> {
  const examples: Examples = { words: [], lines: [] };
  const programs = [...new Set(everyone.flatMap((each) => each.programs))];
  for (const isFirstDay of [false, true]) await replayFor(person, programs, last, isFirstDay, examples);
  return examples;
}
