// Some names belong to two well-known programs: `task` is Taskwarrior or go-task, and `task export` lists the
// first one's tasks but runs the second one's. They are told apart by text in the program's path or file. Asking
// for `--version` would run whatever has that name, which for `m` or `v` may well be a script of the person's.
import { evictOldest } from "../base/collections.ts";
import type { ShellState } from "../shells/state.ts";
import { SYSTEM_FOLDERS } from "./environment.ts";
import type { Machine } from "./machine.ts";
import table from "./policy/namesakes.json" with { type: "json" };
import { findInstalled } from "./projects.ts";

interface Namesake {
  /** Marks of the program that the spec describes. Where they are listed, a spec runs it only if it has one. */
  is?: string[];
  /** Marks of another program. */
  not?: string[];
  /** The spec of the first, if that has another name. */
  spec?: string;
  /** A spec that runs nothing, for any program that is not known to be the first. */
  otherwise?: string;
}

export interface Identity {
  /** The name of the built-in spec that fits the installed program, if one does. */
  spec: string | undefined;
  /** Whether built-in specs may run it. */
  mayRun: boolean;
}

const NAMESAKES: Record<string, Namesake> = table;
/** Enough for the largest program on a slow disk. */
const SEARCH_TIMEOUT_MS = 5000;
const MAX_SEARCHED = 32;

export const hasNamesake = (name: string): boolean => Object.hasOwn(NAMESAKES, name);

/** By a file's path and stamp: the marks that it holds. */
const searched = new Map<string, string>();

async function marksIn(file: string, marks: string[], machine: Machine): Promise<string> {
  const [info] = await machine.stat([file]);
  const key = [machine.host, file, info?.stamp, ...marks].join("\0");
  if (!searched.has(key)) {
    const argv = ["grep", "-aoF", ...marks.flatMap((mark) => ["-e", mark]), file];
    const signal = AbortSignal.timeout(SEARCH_TIMEOUT_MS);
    const { stdout } = await machine.run(
      { argv, cwd: "/", env: { PATH: SYSTEM_FOLDERS, LC_ALL: "C" } },
      signal,
    );
    searched.set(key, [...new Set(stdout.split("\n"))].join("\n"));
    evictOldest(searched, MAX_SEARCHED);
  }
  return searched.get(key) ?? "";
}

/** Which program a name leads to on PATH. */
export async function identify(
  name: string,
  { cwd, env }: Pick<ShellState, "cwd" | "env">,
  machine: Machine,
): Promise<Identity> {
  if (!hasNamesake(name)) return { spec: name, mayRun: true };
  const { is, not = [], spec = name, otherwise } = NAMESAKES[name] as Namesake;
  const folders = (env.PATH ?? "").split(":").map((entry) => (entry[0] === "/" ? entry : `${cwd}/${entry}`));
  const [program] = await findInstalled(name, { PATH: folders.join(":") }, machine);
  // A version manager's own file names every tool that it can install.
  const inFile = program?.isShim === false ? marksIn(program.real, [...(is ?? []), ...not], machine) : "";
  const evidence = `${program?.real ?? ""}\n${await Promise.resolve(inFile).catch(() => "")}`;
  const has = (marks: string[]): boolean => marks.some((mark) => evidence.includes(mark));
  if (has(not)) return { spec: otherwise, mayRun: false };
  return !is || has(is) ? { spec, mayRun: true } : { spec: otherwise ?? spec, mayRun: false };
}
