import { dirname, isAbsolute } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import { parseLine } from "../../shells/language.ts";
import { DEFAULT_SHELL, shellName } from "../../shells/name.ts";
import type { ShellState } from "../../shells/state.ts";
import { baseName, type Word } from "../../shells/words.ts";
import { behindWrapper } from "../../shells/wrappers.ts";
import { isInside } from "../trust.ts";
import { INTERPRETER, inlineCode, SHELL } from "./inline-code.ts";
import {
  afterLeadingOptions,
  entryFor,
  globsOf,
  matchesAny,
  PERMITS,
  RISKS,
  type Sort,
  sortGlobs,
  spaced,
  wordsOf,
} from "./table.ts";

interface Place extends Pick<ShellState, "cwd" | "env"> {
  /** The command cannot be moved to an empty folder. */
  staysHere?: boolean;
}

/** What the table says of a command, and of all the commands inside it. */
export interface Verdict {
  sorts: Set<Sort | "unknown">;
  /** The names of the programs that it starts. */
  programs: Set<string>;
  /** It is a git command that would run the repository's filters. */
  filters: boolean;
}

/** Shells inside shells. The corpus goes two deep. */
const MAX_DEPTH = 4;
/** A `[[ … ]]` with no substitution. The parser would take its parentheses for subshells. */
const PLAIN_TEST = /\[\[ (?:(?![$<>]\()[^`\]])* \]\]/g;

/** A name, or a path into a folder on PATH. Any other file could be anything, whatever it is called. */
export const isInstalled = (program: string, { env }: Place): boolean =>
  !program.includes("/") || (isAbsolute(program) && (env.PATH ?? "").split(":").includes(dirname(program)));

/** Whether a file is the project's own. The executor looks into the folders on PATH. */
function isProjectFile(path: string, place: Place): boolean {
  if (/^(~|\$HOME)\//.test(path)) return false;
  if (!isAbsolute(path)) return true;
  if (isInside(homeDirectory(place.env), place.cwd) || isInstalled(path, place)) return false;
  return isInside(path, place.cwd) || path.includes("/node_modules/.bin/");
}

/** In `find *` or `sed "s|$(pwd)||"`, the name of a file or a folder can become an action or a command. */
const mayComeFromFolder = ({ text, dynamic, pattern }: Word): boolean =>
  dynamic || (pattern && text[0] === "*");

function judgeProgram(name: string, args: string[], place: Place, verdict: Verdict): void {
  const entry = entryFor(name);
  const text = spaced(afterLeadingOptions(entry, args));
  const fits = (sort: Sort): boolean => matchesAny(text, sortGlobs(entry, sort));
  const risks = !place.staysHere && fits("away") ? [] : RISKS.filter(fits);
  for (const sort of risks.length > 0 ? risks : [PERMITS.find(fits) ?? ("unknown" as const)])
    verdict.sorts.add(sort);
  if (args.some((arg) => matchesAny(arg, wordsOf(entry.hosts)))) verdict.sorts.add("asked");
  verdict.filters ||= matchesAny(text, globsOf(entry.filters));
}

function judgeInto(verdict: Verdict, argv: readonly string[], place: Place, depth: number): void {
  const [program, ...args] = argv;
  if (program === undefined) return;
  const name = baseName(program);
  verdict.programs.add(name);
  const code = inlineCode(argv);
  const wrapped = behindWrapper(argv);
  if (!isInstalled(program, place)) verdict.sorts.add(isProjectFile(program, place) ? "project" : "unknown");
  if (wrapped) {
    if (!entryFor(name).wraps) judgeProgram(name, args, place, verdict);
    judgeInto(verdict, wrapped, place, depth);
  } else if (code === undefined || INTERPRETER.test(name)) {
    judgeProgram(name, args, place, verdict);
    const script =
      SHELL.test(name) || INTERPRETER.test(name) ? args.find((arg) => arg[0] !== "-") : undefined;
    // Python imports from the current folder for both -c and -m.
    if (code === undefined ? script && isProjectFile(script, place) : name.startsWith("python"))
      verdict.sorts.add("project");
  } else if (depth >= MAX_DEPTH) {
    verdict.sorts.add("project").add("network");
  } else {
    const { commands, cursor } = parseLine(
      `${code.replace(PLAIN_TEST, "true")}\n`,
      shellName(name) ?? DEFAULT_SHELL,
    );
    for (const words of [...commands, cursor?.words ?? []]) {
      const inner = words.map(({ text }) => text);
      judgeInto(verdict, inner, place, depth + 1);
      if (entryFor(inner[0] ?? "").starts && words.some(mayComeFromFolder)) verdict.sorts.add("project");
    }
  }
}

/** Looks a command up in the table, through wrappers such as `env` and into `sh -c` scripts. */
export function judge(argv: readonly string[], place: Place): Verdict {
  const verdict: Verdict = { sorts: new Set(), programs: new Set(), filters: false };
  judgeInto(verdict, argv, place, 0);
  return verdict;
}
