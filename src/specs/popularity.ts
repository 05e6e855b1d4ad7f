// What people in general give to each command, from specs/popularity. It orders a list until the person has habits.
import { evictOldest } from "../base/collections.ts";
import { readShipped } from "../base/shipped.ts";
import { baseName } from "../shells/words.ts";

/** More commands than a history holds. */
const MAX_REMEMBERED = 500;

/**
 * A line for each command: its words, a tab, and its names. It is searched as bytes, so there is nothing to parse.
 * Reading it again takes a fraction of a millisecond, so it is not kept for good.
 */
let lastRead: WeakRef<Buffer> | undefined;
const remembered = new Map<string, ReadonlyMap<string, number>>();

/** The subcommands and options of a command such as `git stash`, each with its place in the order, from 0. */
function popularNames(command: string): ReadonlyMap<string, number> {
  const known = remembered.get(command);
  if (known) return known;
  const table = lastRead?.deref() ?? readShipped("dist/corpus/popularity.tsv");
  lastRead = new WeakRef(table);
  const start = Buffer.from(`\n${command}\t`);
  const places = new Map<string, number>();
  for (let at = table.indexOf(start); at >= 0; at = table.indexOf(start, at + 1)) {
    for (const name of table.toString("utf8", at + start.length, table.indexOf("\n", at + 1)).split(" "))
      if (!places.has(name)) places.set(name, places.size);
  }
  remembered.set(command, places);
  evictOldest(remembered, MAX_REMEMBERED);
  return places;
}

/** Whether people are known to give this word to the command as a subcommand. It needs no spec to be loaded. */
export const isKnownSubcommand = (command: string, word: string): boolean =>
  /^[a-z][\w:-]*$/.test(word) && popularNames(command).has(word);

/** Programs that nearly everyone runs, each with its place in the order. */
export const popularPrograms = (): ReadonlyMap<string, number> => popularNames("(programs)");

/** Subcommands that are common in any tool, for those whose use nobody has counted. */
export const everydaySubcommands = (): ReadonlyMap<string, number> => popularNames("(any)");

/** The names for a command line: those of its innermost subcommand, then the options of the commands around that. */
export function popularAfter([program = "", ...words]: readonly string[]): ReadonlyMap<string, number> {
  const commands = [baseName(program)];
  for (const word of words)
    if (isKnownSubcommand(commands[0] as string, word)) commands.unshift(`${commands[0]} ${word}`);
  const places = new Map(popularNames(commands[0] as string));
  for (const name of commands.slice(1).flatMap((command) => [...popularNames(command).keys()]))
    if (name.startsWith("-") && !places.has(name)) places.set(name, places.size);
  return places;
}
