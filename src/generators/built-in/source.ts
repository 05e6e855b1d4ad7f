import type { Machine } from "../../machine/machine.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Position } from "../../specs/walk/position.ts";

/** Fig's suggestion, with our kinds among its types. */
export interface Item extends Omit<Fig.Suggestion, "type"> {
  type?: Fig.SuggestionType | "branch" | "host" | "variable";
}

export interface Call {
  /** The value being typed, without the `--name=` before it. */
  term: string;
  /** What the finished words have said. */
  position: Position;
  /** The shell's, with the folder and the variables that the line gives. */
  state: ShellState;
  machine: Machine;
  /** The output of a program, run under the executor's rules and with the options that the line gives. */
  run(...argv: string[]): Promise<string>;
}

export type ListItems = (call: Call) => Promise<Item[]>;

/** Above files, which have 50. */
export const VALUE_PRIORITY = 60;

export const linesOf = (text: string): string[] => text.split("\n").filter(Boolean);

/** Whether one of these is among the command's subcommands, or the options that it has been given. */
export const lineHas = ({ position }: Call, ...names: string[]): boolean =>
  names.some((name) => position.path.includes(name, 1) || position.hasPassed(name));

/** Leaves out what the line has already named, for an argument that takes several. */
export const unnamed =
  (list: ListItems): ListItems =>
  async (call) => {
    const named = call.position.slots.started ? call.position.operands : [];
    return (await list(call)).filter(({ name }) => !named.includes(String(name)));
  };

/** The entries of a table in a parsed file, which may hold anything in its place. */
export const entriesOf = (table: unknown): [string, unknown][] =>
  typeof table === "object" && table !== null && !Array.isArray(table) ? Object.entries(table) : [];

/** The value at a path of keys in a parsed file. */
export const valueAt = (data: unknown, ...keys: string[]): unknown =>
  keys.reduce((table, key) => entriesOf(table).find(([name]) => name === key)?.[1], data);

/** The strings at a path of keys: one, or a list of them. */
export const stringsAt = (data: unknown, ...keys: string[]): string[] =>
  [valueAt(data, ...keys)].flat().filter((value) => typeof value === "string");

/**
 * Reads files that name further files, such as Makefiles. All those at one depth are read together, and each once.
 * `limit` bounds the number of files.
 */
export async function followIncludes<T>(
  first: string[],
  limit: number,
  read: (file: string) => Promise<{ found: T[]; includes: string[] }>,
): Promise<T[]> {
  const seen = new Set<string>();
  let found: T[] = [];
  for (let wave = first; wave.length > 0; ) {
    const files = wave.filter((file) => seen.size < limit && !seen.has(file) && seen.add(file));
    const results = await Promise.all(files.map(read));
    found = found.concat(results.flatMap((result) => result.found));
    wave = results.flatMap(({ includes }) => includes);
  }
  return found;
}
