// How many keys ghostline saves. docs/prediction.md has the method and the data's format.
import { parseArgs } from "node:util";
import { reportHistories } from "./histories.ts";
import { reportWords } from "./words.ts";

const USAGE = `Usage: npm run bench:keys -- [--histories FILE [--people 0,1,…] [--in-tab]]
                             [--words FILE [--source NAME] [--man] [--tools FOLDER] [--misses]]`;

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
    },
  });
  if (!values.histories && !values.words) throw new Error("give --histories or --words");
  if (values.histories) {
    const people = values.people?.split(",").map(Number);
    await reportHistories(values.histories, { people, inTab: values["in-tab"] });
  }
  if (values.words) await reportWords(values.words, values);
}

// The engine's own timers do not keep a process alive.
const keepAlive = setInterval(() => {}, 1000);
main()
  .catch((error: Error) => {
    console.error(`${error.message}\n${USAGE}`);
    process.exitCode = 1;
  })
  .finally(() => clearInterval(keepAlive));
