// How many keys ghostline saves. docs/prediction.md has the method and the data's format.
import { parseArgs } from "node:util";
import { reportCost } from "./cost.ts";
import { reportHistories } from "./histories.ts";
import { readPeople } from "./people.ts";
import { reportWords } from "./words.ts";

const USAGE = `Usage: npm run bench:keys -- [--histories FILE [--people 0,1,…] [--last LINES]]
                             [--words FILE [--source NAME] [--man] [--tools FOLDER] [--misses]] [--cost]`;

async function main(): Promise<void> {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const { values } = parseArgs({
    options: {
      histories: text,
      people: text,
      last: text,
      words: text,
      source: text,
      man: flag,
      tools: text,
      misses: flag,
      cost: flag,
    },
  });
  if (!values.histories && !values.words && !values.cost)
    throw new Error("give --histories, --words or --cost");
  if (values.histories) {
    const chosen = values.people?.split(",").map(Number);
    const people = readPeople(values.histories).filter((_, at) => chosen?.includes(at) ?? true);
    await reportHistories(people, values.last === undefined ? undefined : Number(values.last));
  }
  if (values.words) await reportWords(values.words, values);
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
