import { parseLine } from "./language.ts";
import type { ShellName } from "./name.ts";
import type { Word } from "./words.ts";

/** Far above any real chain; it bounds aliases that multiply each other. */
const MAX_EXPANSIONS = 32;

/**
 * The words that the shell would see. As there, an alias that ends in a space lets the next word expand too.
 * The assignments that start an alias's body are added to `assignments`.
 */
export function expandAliases(
  words: Word[],
  aliases: ReadonlyMap<string, string>,
  shell: ShellName,
  assignments: Word[] = [],
): Word[] {
  let budget = MAX_EXPANSIONS;
  const expand = (command: Word[], active: string[]): Word[] => {
    const [first, ...rest] = command;
    const body = first && aliases.get(first.raw);
    if (!first || body === undefined || active.includes(first.raw) || budget-- <= 0) return command;
    // Only the last command of the body takes the words that follow.
    const { cursor } = parseLine(`${body} `, shell);
    const bodyWords = cursor?.words.filter(({ raw }) => raw !== "$argv") ?? [];
    assignments.push(...(cursor?.assignments ?? []));
    const next = body.endsWith(" ") || bodyWords.length === 0 ? expand(rest, []) : rest;
    return [...expand(bodyWords, [...active, first.raw]), ...next];
  };
  return expand(words, []);
}
