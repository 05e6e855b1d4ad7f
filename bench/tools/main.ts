// How much of what an installed tool takes is offered. docs/spec-internals.md has the method.
// Usage: npm run bench:tools -- [--misses] [TOOL…]
import { mkdtempSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { percent, printTable } from "../keys/report.ts";
import { ImaginedShell } from "../keys/shell.ts";
import { ORACLES, type Run, runner, type Truth } from "./oracles.ts";

/** Each name that the tool takes and is not offered, with the subcommands before it. */
async function missing(
  tool: string,
  truth: Truth,
  env: Record<string, string>,
  learns: boolean,
): Promise<string[][]> {
  const shell = new ImaginedShell([]);
  shell.settings.suggest.max_results = 10_000;
  Object.assign(shell.settings.suggest.providers, { help: learns, filesystem: false, history: false });
  shell.prompt(shell.home, env);
  const misses: string[][] = [];
  for (const [path, words] of truth) {
    const before = `${tool} ${path}`.trimEnd();
    // No generator may run: kubectl's would look for a cluster.
    const answers = [await shell.ask(`${before} -`, tool), await shell.ask(`${before} `, tool)];
    const offered = new Set(answers.flatMap(({ items }) => items.flatMap(({ names }) => names)));
    misses.push(...words.filter((word) => !offered.has(word)).map((word) => [path, word]));
  }
  shell.close();
  return misses;
}

/** Whether the tool hides a name from its own help, or hides a subcommand that leads to it. A plain search for the word. */
function hiddenTest(tool: string, run: Run): (path: string, word: string) => boolean {
  const texts = new Map<string, Set<string>>();
  const shows = (path: string[], word: string): boolean => {
    const key = path.join(" ");
    const asks = tool === "pnpm" ? ["help", ...(key ? path : ["-a"])] : [...path, "--help"];
    if (!texts.has(key)) texts.set(key, new Set(run([tool, ...asks]).split(/[^\w-]+/)));
    return texts.get(key)?.has(word) === true;
  };
  return (path, word) => {
    const words = [...path.split(" ").filter(Boolean), word];
    return !words.every((name, at) => shows(words.slice(0, at), name));
  };
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { misses: { type: "boolean" } },
    allowPositionals: true,
  });
  const home = mkdtempSync(join(tmpdir(), "ghostline-tools-"));
  const env = {
    HOME: home,
    PATH: process.env.PATH ?? "",
    RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), ".rustup"),
    // A socket that does not exist, so that docker reaches no daemon.
    DOCKER_HOST: `unix://${home}/none`,
  };
  const run = runner(home, env);
  const rows: (string | number)[][] = [
    ["Tool", "Names", "Spec alone", "With learning", "Misses", "Of them, not in its --help"],
  ];
  for (const tool of positionals.length > 0 ? positionals : Object.keys(ORACLES)) {
    if (!run(["sh", "-c", 'command -v "$1"', "sh", tool])) continue;
    const truth = ORACLES[tool]?.(tool, run) ?? new Map<string, string[]>();
    const total = [...truth.values()].flat().length;
    const [before, after] = [await missing(tool, truth, env, false), await missing(tool, truth, env, true)];
    const isHidden = hiddenTest(tool, run);
    const shown = after.filter(([path = "", word = ""]) => !isHidden(path, word));
    if (values.misses) for (const miss of shown) console.log(tool, ...miss.filter(Boolean));
    const share = (misses: unknown[]): string => percent(total - misses.length, total);
    rows.push([tool, total, share(before), share(after), after.length, after.length - shown.length]);
  }
  rmSync(home, { recursive: true });
  printTable(rows);
}

// The engine's own timers do not keep a process alive.
const keepAlive = setInterval(() => {}, 1000);
main().finally(() => clearInterval(keepAlive));
