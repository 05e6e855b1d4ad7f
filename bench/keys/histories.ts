// Replays people's histories, and counts the keys that each line takes. No line is ever run.
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { applyEdit, type Edit, type Suggestions, tabAction, tabEdit } from "../../src/suggest/types.ts";
import { greyText, newestLine, plainTab } from "./baselines.ts";
import { percent, printTable } from "./report.ts";
import { ImaginedShell } from "./shell.ts";
import { fewestKeys, type Move, type Moves } from "./typist.ts";

interface Person {
  id: string | number;
  score_from: number;
  programs: string[];
  dirs: string[];
  /** The first line at which it exists, and the path. A folder's ends in a slash. */
  files: [number, string][];
  /** An index in `dirs`, and the text. */
  lines: [number, string][];
}

export interface ReplayOptions {
  /** Positions in the file, from 0. */
  people?: number[];
  /** The lines ran in this tab, so that the engine also knows their folders. Otherwise it has only the file. */
  inTab?: boolean;
}

const TOOLS = {
  tab: "A plain Tab for programs and files (simulated)",
  newest: "The newest line as grey text, with a plain Tab (simulated)",
  popup: "ghostline's popup alone",
  typed: "ghostline, with grey text after the first key",
  all: "ghostline",
};
type Tool = keyof typeof TOOLS;
type Count = Tool | "lines" | "keys" | "shown" | "right" | "rightWord";
type Counts = Map<Count, number>;

/** Tab costs 1, and row N costs N Downs and a Tab. */
function popupMoves(typed: string, answer: Suggestions): Move[] {
  const move = (edit: Edit | undefined, keys: number): Move[] => {
    const line = edit && applyEdit({ before: typed, after: "" }, edit);
    return line?.after === "" ? [{ line: line.before, keys }] : [];
  };
  if (typed === "") return [];
  const rows = answer.items.flatMap(({ edit }, row) => move(edit, row + 2));
  return [...move(tabEdit(answer, tabAction(answer)), 1), ...rows];
}

function create(path: string): void {
  try {
    mkdirSync(path.endsWith("/") ? path : dirname(path), { recursive: true });
    if (!path.endsWith("/")) writeFileSync(path, "");
  } catch {
    // The files are guessed from commands, and some names were guessed to be both a file and a folder.
  }
}

async function replay(person: Person, { inTab }: ReplayOptions): Promise<Counts> {
  const shell = new ImaginedShell(person.programs);
  // A row further down takes more keys than nearly any line has left.
  shell.settings.suggest.max_results = 20;
  const inside = (path: string): string =>
    join(shell.root, "files", resolve("/", path), path.endsWith("/") ? "/" : "");
  const counts: Counts = new Map();
  const count = (what: Count, amount: number | boolean): unknown =>
    counts.set(what, (counts.get(what) ?? 0) + Number(amount));
  const history: string[] = [];
  try {
    for (const folder of person.dirs) create(inside(`${folder}/`));
    for (const [at, [folder, line]] of person.lines.entries()) {
      const cwd = inside(person.dirs[folder] as string);
      for (const [since, path] of person.files) if (since === at) create(inside(path));
      if (inTab || at >= person.score_from) shell.prompt(cwd);
      if (at >= person.score_from) {
        const answers = new Map<string, Suggestions>();
        const ask = async (typed: string): Promise<Suggestions> =>
          answers.get(typed) ?? (answers.set(typed, await shell.ask(typed)).get(typed) as Suggestions);
        const ghostline = async (typed: string, hasGreyText: boolean): Promise<Move[]> => {
          const answer = await ask(typed);
          return [...popupMoves(typed, answer), ...(hasGreyText ? greyText(typed, answer.prediction) : [])];
        };
        const tools: Record<Tool, Moves> = {
          tab: (typed) => plainTab(typed, cwd, person.programs),
          newest: (typed) => [...plainTab(typed, cwd, person.programs), ...newestLine(typed, history)],
          popup: (typed) => ghostline(typed, false),
          typed: (typed) => ghostline(typed, typed !== ""),
          all: (typed) => ghostline(typed, true),
        };
        for (const [tool, moves] of Object.entries(tools)) count(tool as Tool, await fewestKeys(line, moves));
        const { prediction } = await ask("");
        count("lines", 1);
        count("keys", line.length);
        count("shown", prediction !== undefined);
        count("right", prediction === line);
        count("rightWord", prediction?.split(" ")[0] === line.split(" ")[0]);
      }
      if (inTab) shell.engine.ran(line);
      appendFileSync(shell.historyFile, `${line}\n`);
      history.push(line);
    }
  } finally {
    shell.close();
  }
  return counts;
}

export async function reportHistories(file: string, options: ReplayOptions): Promise<void> {
  const people = readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line): Person => JSON.parse(line))
    .filter((_, at) => options.people?.includes(at) ?? true);
  const results: Counts[] = [];
  for (const person of people) results.push(await replay(person, options));
  const total = (what: Count, of = results): number =>
    of.reduce((sum, counts) => sum + (counts.get(what) ?? 0), 0);
  const saved = (tool: Tool, of = results): string =>
    percent(total("keys", of) - total(tool, of), total("keys", of));

  printTable([
    [`${total("lines")} lines of ${people.length} people`, "Keys saved"],
    ...Object.entries(TOOLS).map(([tool, name]) => [name, saved(tool as Tool)]),
  ]);
  printTable([
    ["Grey text on the empty prompt", "Share"],
    ["Shown", percent(total("shown"), total("lines"))],
    ["When shown, the whole line is right", percent(total("right"), total("shown"))],
    ["When shown, the first word is right", percent(total("rightWord"), total("shown"))],
  ]);
  printTable([
    ["Person", "Newest line", "ghostline"],
    ...results.map((counts, at) => [people[at]?.id ?? at, saved("newest", [counts]), saved("all", [counts])]),
  ]);
}
