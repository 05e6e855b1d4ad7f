// How many keys ghostline saves. docs/prediction.md has the method and the data's format.
import { parseArgs } from "node:util";
import { reportCost } from "./cost.ts";
import { reportHistories } from "./histories.ts";
import { reportWords } from "./words.ts";

const USAGE = `Usage: npm run bench:keys -- [--histories FILE [--people 0,1,…] [--in-tab]]
                             [--words FILE [--source NAME] [--man] [--tools FOLDER] [--misses]] [--cost]`;

async function main(): Promise<void> {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const { values } = parseArgs({
    options: {
      histories: text,
      people: text,
      "in-tab": flag,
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
    const people = values.people?.split(",").map(Number);
    await reportHistories(values.histories, { people, inTab: values["in-tab"] });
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
