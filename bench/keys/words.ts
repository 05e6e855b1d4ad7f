// Where real subcommands and options stand in the list for a person with no history.
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { applyEdit } from "../../src/suggest/types.ts";
import { percent, printTable } from "./report.ts";
import { ImaginedShell } from "./shell.ts";

export interface WordOptions {
  /** Only the rows whose source starts so. */
  source?: string;
  /** Reads this machine's man pages too. */
  man?: boolean;
  /** A folder of real programs, which are asked for their help in place of their stubs. */
  tools?: string;
  /** Lists the words that are not offered after two letters. */
  misses?: boolean;
}

interface Result {
  source: string;
  /** From 0, with only the word's dashes typed; -1 if it is not there. */
  row: number;
  isOffered: boolean;
}

const TOPS = [1, 3, 10];

/** rustup's programs find their toolchain through the real home. */
const withTools = (tools: string, stubs: string): Record<string, string> => ({
  PATH: `${resolve(tools)}:${stubs}`,
  RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), ".rustup"),
});

export async function reportWords(file: string, options: WordOptions): Promise<void> {
  const rows = readFileSync(file, "utf8")
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((row) => row.split("\t") as [source: string, program: string, kind: string, string, string])
    .filter(([source]) => source.startsWith(options.source ?? ""));
  const shell = new ImaginedShell(rows.map(([, program]) => program));
  shell.settings.suggest.providers.man = options.man === true;
  shell.settings.suggest.providers.help = options.tools !== undefined;
  const results: Result[] = [];
  try {
    shell.prompt(shell.home, options.tools ? withTools(options.tools, shell.bin) : {});
    for (const [source, , , before, word] of rows) {
      const rowAfter = async (letters: number): Promise<number> => {
        const typed = before + word.slice(0, word.search(/[^-]/) + letters);
        return (await shell.ask(typed)).items.findIndex(
          ({ names, edit }) =>
            names.includes(word) ||
            applyEdit({ before: typed, after: "" }, edit).before.replace(/[ =]$/, "") === before + word,
        );
      };
      const result = { source, row: await rowAfter(0), isOffered: (await rowAfter(2)) >= 0 };
      if (options.misses && !result.isOffered) console.log(`${source}\t${before}\t${word}`);
      results.push(result);
    }
  } finally {
    shell.close();
  }
  printTable([
    ["No history", "Words", ...TOPS.map((top) => `Top ${top}`), "Offered after two letters"],
    ...[...new Set(results.map(({ source }) => source))].map((name) => {
      const own = results.filter(({ source }) => source === name);
      const share = (passes: (result: Result) => boolean): string =>
        percent(own.filter(passes).length, own.length);
      const tops = TOPS.map((top) => share(({ row }) => row >= 0 && row < top));
      return [name, own.length, ...tops, share(({ isOffered }) => isOffered)];
    }),
  ]);
}
