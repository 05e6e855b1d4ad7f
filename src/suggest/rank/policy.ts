/**
 * How rows are ordered. Sources only state facts about their offers; what each fact is worth is decided here.
 *
 * A row's place depends first on how it matches, and no score lifts it out of that tier: a name that starts with
 * the word always beats an abbreviation, however often the other is used. So what is typed narrows the list in a
 * way that the person can foresee.
 *
 * Within a tier, rows go by a sum of points:
 *
 *   priority   0 to 100, usually 50: how likely the name is anywhere, by its spec or by the functions below
 *   traits     what holds for it on this line, from the table below
 *   habit      how much this person uses it here (usage.ts), and how likely it is to come next (predict/model.ts)
 *   popularity how much people in general use it with this command (popularity.ts)
 *   closeness  for an abbreviation or a typo, how well it fits
 *
 * After `pip install -r `, `requirements.txt` has 50 + 12 as the expected kind of file, and leads `README.md`
 * at 50. If the person gave `dev.txt` there a minute ago, its habit adds about 40, and it leads both. Equal
 * rows keep the order of their sources. `ghostline complete --explain` prints the sum for each row.
 */
import { isBuiltIn } from "../../specs/corpus/catalog.ts";
import { type Candidate, DEFAULT_PRIORITY } from "../candidate.ts";
import commands from "../data/commands.json" with { type: "json" };

export const Tier = { exact: 0, prefix: 1, prefixInOtherCase: 2, abbreviation: 3, typo: 4 } as const;

export const TIER_NAMES = ["whole name", "prefix", "prefix in another case", "abbreviation", "typo"];

/** The points for each thing that a source, or fit.ts, can say about a candidate. */
export const TRAITS = {
  // As in Fig, what a given option depends on comes early.
  "needed by an earlier option": 25,
  // More than a file's usual habit, and less than a changed file's lead.
  "expected kind of file": 12,
  "common command": 10,
  // More than a common command has, so that `npx vi` leads with vite.
  "the project's own": 15,
  // The shell and the page know the command, so their names come before files.
  "from the shell": 10,
  "from the command's man page": 10,
  // Enough to lead the other files, and not the shell's other names.
  "file that the shell picked": 5,
  "can be run": 1,
  // Among equals, the names that a spec's author thought worth listing come first.
  "learnt from the program": -0.5,
  "plug-in on PATH": -0.5,
  // Where both know an option, the spec's row is kept.
  "only in the man page": -1,
  "only the shell knows it": -1,
  // Many specs describe macOS's version of a program.
  "not in the installed man page": -2,
  "made by a tool": -4,
  // It ranks by habit alone, below the values that are known to exist.
  "only from history": -5,
  "folder from elsewhere": -10,
  // After `yarn`, the project's scripts come before the programs on PATH.
  "program after the command's own values": -15,
  "option before any dash": -25,
  "chain of flags": -25,
  // Below every name that the program does list. It may only be hidden, so it stays, and habit can lift it.
  "not in the program's help": -35,
  // More than any habit.
  "already on the line": -200,
};

export type Trait = keyof typeof TRAITS;

/** Whether its spec puts an option ahead of ordinary values even before a dash is typed. */
export const leadsValues = ({ priority = DEFAULT_PRIORITY }: Candidate): boolean =>
  priority + TRAITS["option before any dash"] > DEFAULT_PRIORITY;

/** A match's closeness, from 0 to 1, counts for as much as the whole range of priorities. */
export const CLOSENESS_POINTS = 100;

/** Only breaks ties: `--f` more likely means `--force` than `--follow-tags`. */
export const lengthCost = ({ kind }: Candidate, key: string): number =>
  kind === "subcommand" || kind === "option" ? key.length * 0.0001 : 0;

const COMMON_COMMANDS = new Set(commands.common);

export const isCommonCommand = (name: string): boolean => COMMON_COMMANDS.has(name);

/** The shell runs an alias before a function, a builtin or a program of the same name, so that row is kept. */
const COMMAND_KINDS: Partial<Record<Candidate["kind"], number>> = { alias: 2, function: 0.02, builtin: 0.01 };

/** Commands with a spec are the better known ones, and shorter names come first among equals. */
export function commandPriority(name: string, kind: Candidate["kind"] = "command"): number {
  const fame = isCommonCommand(name) ? TRAITS["common command"] : isBuiltIn(name) ? 3 : 0;
  return DEFAULT_PRIORITY + fame + (COMMAND_KINDS[kind] ?? 0) - Math.min(name.length, 30) / 10;
}

export const pathPriority = (name: string): number =>
  name === "../" ? 20 : name.startsWith(".") ? DEFAULT_PRIORITY - 5 : DEFAULT_PRIORITY;

export const variablePriority = (name: string, isExported: boolean): number =>
  isExported && !name.startsWith("_") ? DEFAULT_PRIORITY : DEFAULT_PRIORITY - 10;

/** One use just now outweighs the gap between a common subcommand and a rare one. */
export const habitPoints = (uses: number): number => 13 * Math.log2(1 + uses);

/** An even chance of coming next outweighs a long habit, and one in a hundred only breaks ties. */
export const chancePoints = (chance: number): number => 25 * Math.log2(1 + 20 * chance);

/** For a name's place in the order of general use, from 0. It is less than a single use by the person. */
export const popularityPoints = (place: number): number => 1 + 4 / (1 + place / 20);

const EVERYDAY = new Map(commands.everydaySubcommands.map((name, at) => [name, 0.9 - at / 50]));

/** For a subcommand whose use nobody has counted. It is less than any that has been. */
export const everydayPoints = (name: string): number => EVERYDAY.get(name) ?? 0;

/** Only picks among the names of one row: `-i` or `--interactive`. */
export const OTHER_FORM_POINTS = -0.005;

/** A name with this much for habit is about as likely as a whole line. */
export const LIKELY_POINTS = 50;
/** Whole lines start no later than this row, so that they are seen. */
const LAST_HISTORY_ROW = 3;

/** The row where whole lines from history start, given how many names are likely, and how many start with the word. */
export const historyRow = (likely: number, starting: number, isBlank: boolean): number =>
  isBlank ? 0 : Math.max(Math.min(starting, 1), Math.min(likely, LAST_HISTORY_ROW));

/** How many commands an empty line gets, until there is use to go by. */
export const COMMON_ROWS = 10;
