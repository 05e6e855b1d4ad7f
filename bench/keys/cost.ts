// What a long history costs in time and memory. The lines are made up, from a fixed seed.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { madeUpLines } from "../made-up-lines.mjs";
import { printTable } from "./report.ts";
import { ImaginedShell } from "./shell.ts";

const LINES = 100_000;
const TYPED_LINES = 25;

function megabytesInUse(): number {
  setFlagsFromString("--expose-gc");
  // The second pass frees the buffers that the first found dead.
  runInNewContext("gc(); gc()");
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

const THREAD_TIME = "/proc/thread-self/schedstat";

/**
 * Processor time so far, which other programs disturb far less than the clock. Only Linux tells this thread's alone;
 * elsewhere the compiler's and the collector's threads count too.
 */
function millisecondsUsed(): number {
  const { user, system } = process.cpuUsage();
  return existsSync(THREAD_TIME)
    ? Number.parseInt(readFileSync(THREAD_TIME, "utf8"), 10) / 1e6
    : (user + system) / 1e3;
}

async function millisecondsFor(work: () => Promise<unknown>): Promise<number> {
  const start = millisecondsUsed();
  await work();
  return millisecondsUsed() - start;
}

/** Kept, so that freeing one does not hide what the next takes. */
const shells: ImaginedShell[] = [];

async function measure(historyLines: number): Promise<(string | number)[]> {
  const shell = new ImaginedShell(["git", "ls", "vim", "grep", "sort", "head", "ssh", "deploy"]);
  shells.push(shell);
  try {
    const typed = madeUpLines(TYPED_LINES);
    writeFileSync(
      shell.historyFile,
      madeUpLines(TYPED_LINES + historyLines)
        .slice(TYPED_LINES)
        .join("\n")
        .concat("\n"),
    );
    const before = megabytesInUse();
    const prompt = (): Promise<unknown> => {
      shell.prompt(shell.home);
      return shell.ask("");
    };
    const first = await millisecondsFor(prompt);
    const [prompts, keys]: [number[], number[]] = [[], []];
    for (const line of typed) {
      for (let length = 1; length <= line.length; length++)
        keys.push(await millisecondsFor(() => shell.ask(line.slice(0, length))));
      shell.engine.ran(line);
      prompts.push(await millisecondsFor(prompt));
    }
    const at = (times: number[], share: number): string =>
      (times.sort((a, b) => a - b)[Math.floor(times.length * share)] as number).toFixed(1);
    const grown = (megabytesInUse() - before).toFixed(1);
    return [
      historyLines,
      first.toFixed(0),
      at(prompts, 0.5),
      at(keys, 0.5),
      at(keys, 0.95),
      at(keys, 0.99),
      grown,
    ];
  } finally {
    shell.close();
  }
}

export async function reportCost(): Promise<void> {
  // Loads the specs and compiles the code, so that neither is counted as history's.
  await measure(100);
  printTable([
    ["History lines", "First read, ms", "A prompt, ms", "A key, ms", "95%", "99%", "Memory, MB"],
    await measure(0),
    await measure(LINES),
  ]);
}
