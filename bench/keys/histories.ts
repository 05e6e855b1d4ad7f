// Counts the keys that each line of people's histories takes, and how often the guesses are right.
import { scorerWith, type Weights } from "../../src/suggest/score/model.ts";
import { applyEdit, type Edit, type Suggestions, tabAction, tabEdit } from "../../src/suggest/types.ts";
import { greyMoves, newestLine } from "./baselines.ts";
import { type Person, replay, wordsOf } from "./people.ts";
import { percent, printTable } from "./report.ts";
import { ImaginedShell } from "./shell.ts";
import { fewestKeys, isStartOf, type Move, type Tool, type View } from "./typist.ts";

const GUESSES = ["Empty prompt", "Grey word", "Tab, no letter", "Tab, two letters"] as const;
type Guess = (typeof GUESSES)[number];
type Count = "lines" | "length" | "keys" | "net" | `${Guess} ${"looks" | "shown" | "right"}`;
type Counts = Map<Count, number>;

/** Tab costs 1, and row N costs N Downs and a Tab. On an empty line there is no popup. */
function viewOf(typed: string, answer: Suggestions): View {
  const after = (edit: Edit | undefined): string | undefined => {
    const line = edit && applyEdit({ before: typed, after: "" }, edit);
    return line && line.before + line.after;
  };
  const tab = after(tabEdit(answer, tabAction(answer)));
  const grey = answer.prediction && typed + answer.prediction;
  const rows = answer.items.map(({ edit }, row): Move => ({ line: after(edit) as string, keys: row + 2 }));
  return { grey, tab, moves: [...rows, ...(tab ? [{ line: tab, keys: 1 }] : []), ...greyMoves(typed, grey)] };
}

async function measure(line: string, tool: Tool, counts: Counts): Promise<void> {
  const count = (what: Count, amount: number | boolean): unknown =>
    counts.set(what, (counts.get(what) ?? 0) + Number(amount));
  const look = (guess: Guess, shown: string | undefined, isRight: (shown: string) => boolean): void => {
    count(`${guess} looks`, 1);
    count(`${guess} shown`, shown !== undefined);
    count(`${guess} right`, shown !== undefined && isRight(shown));
  };
  count("lines", 1);
  count("length", line.length);
  count("keys", await fewestKeys(line, tool, false));
  count("net", await fewestKeys(line, tool, true));
  look("Empty prompt", (await tool("")).grey, (grey) => grey === line);
  for (const { at, word } of wordsOf(line)) {
    for (const letters of [...(at > 0 ? [0] : []), ...(word.length > 2 ? [2] : [])]) {
      const typed = line.slice(0, at + letters);
      const { grey, tab } = await tool(typed);
      look("Grey word", grey, (shown) => wordsOf(shown.slice(at))[0]?.word === word);
      const guess = letters === 0 ? "Tab, no letter" : "Tab, two letters";
      look(guess, tab === typed ? undefined : tab, (shown) => isStartOf(line, shown));
    }
  }
}

async function measurePerson(
  person: Person,
  last: number | undefined,
  weights: Weights,
): Promise<[Counts, Counts]> {
  const shell = new ImaginedShell(person.programs, scorerWith(weights));
  // A row further down takes more keys than nearly any line has left.
  shell.settings.suggest.max_results = 20;
  const [baseline, ours]: [Counts, Counts] = [new Map(), new Map()];
  const from = last === undefined ? person.score_from : person.lines.length - last;
  for (const { line, cwd, earlier } of replay(person, shell, from)) {
    const views = new Map<string, View>();
    const ghostline: Tool = async (typed) => {
      if (!views.has(typed)) views.set(typed, viewOf(typed, await shell.ask(typed)));
      return views.get(typed) as View;
    };
    await measure(line, (typed) => newestLine(typed, earlier, cwd, person.programs), baseline);
    await measure(line, ghostline, ours);
  }
  return [baseline, ours];
}

function cellsFor(all: Counts[]): string[] {
  const total = (what: Count): number => all.reduce((sum, counts) => sum + (counts.get(what) ?? 0), 0);
  const saved = (keys: Count): string => percent(total("length") - total(keys), total("length"));
  const guesses = GUESSES.map((guess) => {
    const shown = total(`${guess} shown`);
    return `${percent(total(`${guess} right`), shown)} (${percent(shown, total(`${guess} looks`))})`;
  });
  return [String(total("lines")), saved("net"), saved("keys"), ...guesses];
}

/** Scores each person's `last` lines, or those that the data marks. */
export async function reportHistories(
  people: Person[],
  last: number | undefined,
  weightsFor: (person: Person) => Weights,
): Promise<void> {
  const results: [Counts, Counts][] = [];
  for (const person of people) results.push(await measurePerson(person, last, weightsFor(person)));
  printTable([
    ["Right (shown)", "Lines", "Net keys saved", "Keys saved", ...GUESSES],
    ["The newest line, and a plain Tab", ...cellsFor(results.map(([baseline]) => baseline))],
    ["ghostline", ...cellsFor(results.map(([, ours]) => ours))],
    ...results.map(([, ours], at) => [`  ${people[at]?.id}`, ...cellsFor([ours])]),
  ]);
}
