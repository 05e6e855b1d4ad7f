import { asArray, isRecord } from "../../base/collections.ts";
import type { Machine } from "../../machine/machine.ts";
import type { ShellState } from "../../shells/state.ts";
import { optionValues } from "../../specs/walk/option-values.ts";
import type { Position } from "../../specs/walk/position.ts";
import type { RestOfLine } from "../rest-of-line.ts";

/** Fig's suggestion, with our kinds among its types. */
export interface Item extends Omit<Fig.Suggestion, "type"> {
  type?: Fig.SuggestionType | "branch" | "host" | "variable";
  /** The word may go on after the name, so no space follows it. */
  staysOpen?: boolean;
  /** Text whose words find it too, such as a commit's subject. */
  keywords?: string;
}

export interface Call extends Partial<RestOfLine> {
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

/** What `uname` prints on each platform. */
export const SYSTEM_NAMES: Record<string, string | undefined> = { linux: "Linux", darwin: "Darwin" };

export const linesOf = (text: string): string[] => text.split("\n").filter(Boolean);

/** Whether one of these is among the command's subcommands, or the options that it has been given. */
export const lineHas = ({ position }: Call, ...names: string[]): boolean =>
  names.some((name) => position.path.includes(name, 1) || position.hasPassed(name));

/** The values that the command gives to an option, before the cursor or after it. */
export function valuesOf({ position, laterWords = [] }: Call, ...names: string[]): string[] {
  // npm's `-ws` is an option of its own, and not `-w s`.
  const isOther = (word: string): boolean =>
    /^-\w\w/.test(word) && !names.includes(word) && !!position.option(word);
  return [position.words.flat(), laterWords].flatMap((words) =>
    optionValues(
      words.filter((word) => !isOther(word)),
      names,
    ),
  );
}

/** The last of those values, which is the one that most programs use. */
export const lastValueOf = (call: Call, ...names: string[]): string | undefined =>
  valuesOf(call, ...names).at(-1);

/** The command's arguments that are no options or their values, before the cursor and after it. */
export function operandsOf({ position, laterWords = [] }: Call): string[] {
  const isValue = (at: number): boolean => Boolean(position.option(laterWords[at - 1] ?? "")?.args);
  return [...position.operands, ...laterWords.filter((word, at) => word[0] !== "-" && !isValue(at))];
}

/** The folder in a path that is being typed: all of it up to the last slash. */
export const folderPart = (term: string): string => term.replace(/[^/]*$/, "");

/** A row for a path, in which a final slash marks a folder. */
export const pathItem = (name: string): Item => ({ name, type: name.endsWith("/") ? "folder" : "file" });

/** A row for an option that takes a regular expression. */
export const asPattern = (item: Item & { name: string }): Item => ({
  ...item,
  insertValue: item.name.replace(/[\\^$*+?()[\]{}|]/g, "\\$&"),
});

/** Leaves out what the line has already named, for an argument that takes several. */
export const withoutRepeats =
  (list: ListItems): ListItems =>
  async (call) => {
    const named = call.position.slots.started ? call.position.operands : [];
    return (await list(call)).filter(({ name }) => !named.includes(String(name)));
  };

/** The entries of a table in a parsed file, which may hold anything in its place. */
export const entriesOf = (table: unknown): [string, unknown][] =>
  isRecord(table) ? Object.entries(table) : [];

/** The value at a path of keys in a parsed file. */
export const valueAt = (data: unknown, ...keys: string[]): unknown =>
  keys.reduce((table, key) => (Object.hasOwn(Object(table), key) ? Object(table)[key] : undefined), data);

/** The values at a path of keys: one, or a list of them. */
export const listAt = (data: unknown, ...keys: string[]): unknown[] => asArray(valueAt(data, ...keys));

/** The strings at a path of keys: one, or a list of them. */
export const stringsAt = (data: unknown, ...keys: string[]): string[] =>
  listAt(data, ...keys).filter((value) => typeof value === "string");

/** More files than a large project includes. It bounds includes that name each other. */
export const MAX_INCLUDES = 128;
/** Files that are asked for together: few round trips to another machine, and a short queue at the disk. */
const BATCH = 32;
/** Reading stops after this long, and what has been found is offered. The next word reads on from there. */
const MAX_READ_MS = 2000;
/** So many files are read however slow the machine is, so that a small project always gives the same rows. */
const MIN_FILES = 200;

/**
 * Reads files that name further files, such as Makefiles, or folders that hold further folders. Each is read once,
 * the nearest first, and at most `limit` of them. A broken one is skipped.
 */
export async function followIncludes<T>(
  first: string[],
  limit: number,
  read: (file: string) => Promise<{ found: T[]; includes?: string[] }>,
): Promise<T[]> {
  const deadline = Date.now() + MAX_READ_MS;
  const seen = new Set<string>();
  const unseen = (files: string[]): string[] =>
    files.filter((file) => seen.size < limit && !seen.has(file) && seen.add(file));
  const found: T[][] = [];
  const errors: unknown[] = [];
  const queue = unseen(first);
  while (queue.length > 0 && (found.length < MIN_FILES || Date.now() < deadline)) {
    for (const result of await Promise.allSettled(queue.splice(0, BATCH).map(read))) {
      if (result.status === "rejected") errors.push(result.reason);
      else {
        found.push(result.value.found);
        queue.push(...unseen(result.value.includes ?? []));
      }
    }
  }
  if (errors.length > 0 && found.every((part) => part.length === 0)) throw errors[0];
  return found.flat();
}
