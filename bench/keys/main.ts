// How many keys ghostline saves. docs/prediction.md has the method and the data's format.

import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { WEIGHTS, type Weights } from "../../src/suggest/score/model.ts";
import { reportCost } from "./cost.ts";
import { type Examples, examplesOf } from "./examples.ts";
import { fit } from "./fit.ts";
import { reportFixes } from "./fixes.ts";
import { reportHistories } from "./histories.ts";
import { type Person, readPeople } from "./people.ts";
import { reportWords } from "./words.ts";

const USAGE = `Usage: npm run bench:keys -- [--fit FILE]… [--write] [--histories FILE [--people 0,1,…] [--last LINES]]
                             [--words FILE [--source NAME] [--man] [--tools FOLDER] [--misses]]
                             [--fixes SEED [--misses]] [--cost]
With --fit, each person is scored by weights fitted to the others, and --write saves those fitted to everyone.`;

const WEIGHTS_FILE = "src/suggest/score/weights.json";
/** A long history must not outweigh several short ones. */
const FITTED_LINES = 1000;
/** The scored people are held out in so many groups. */
const FOLDS = 4;

/** Replays these people once, and can then fit weights to any of them. */
async function learnFrom(files: string[]): Promise<(heldOut: Person[]) => Weights> {
  const examples = new Map<Person["id"], Examples>();
  for (const people of files.map(readPeople))
    for (const person of people) examples.set(person.id, await examplesOf(person, people, FITTED_LINES));
  return (heldOut) => {
    const others = [...examples].flatMap(([id, own]) =>
      heldOut.some((person) => person.id === id) ? [] : own,
    );
    return {
      words: fit(others.flatMap(({ words }) => words)),
      lines: fit(others.flatMap(({ lines }) => lines)),
    };
  };
}

async function main(): Promise<void> {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const { values } = parseArgs({
    options: {
      fit: { type: "string", multiple: true },
      write: flag,
      histories: text,
      people: text,
      last: text,
      words: text,
      source: text,
      man: flag,
      tools: text,
      misses: flag,
      fixes: text,
      cost: flag,
    },
  });
  if (!values.fit && !values.histories && !values.words && !values.fixes && !values.cost)
    throw new Error("give --fit, --histories, --words, --fixes or --cost");
  const fitWithout = values.fit && (await learnFrom(values.fit));
  if (fitWithout && values.write) writeFileSync(WEIGHTS_FILE, `${JSON.stringify(fitWithout([]), null, 2)}\n`);
  if (values.histories) {
    const chosen = values.people?.split(",").map(Number);
    const people = readPeople(values.histories).filter((_, at) => chosen?.includes(at) ?? true);
    const folds = Array.from({ length: FOLDS }, (_, fold) =>
      fitWithout?.(people.filter((_person, at) => at % FOLDS === fold)),
    );
    const weightsFor = (person: Person): Weights => folds[people.indexOf(person) % FOLDS] ?? WEIGHTS;
    await reportHistories(people, values.last === undefined ? undefined : Number(values.last), weightsFor);
  }
  if (values.words) await reportWords(values.words, values);
  if (values.fixes) await reportFixes(Number(values.fixes), values.misses === true);
  if (values.cost) await reportCost();
}

// The engine's own timers do not keep a process alive.
const keepAlive = setInterval(() => {}, 1000);
main()
  .catch((error: Error) => {
    console.error(`${error.message}\n${USAGE}`);
    process.exitCode = 1;
  })
  .finally(() => clearInterval(keepAlive));
