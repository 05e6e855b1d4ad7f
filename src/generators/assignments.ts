import { expandAliases } from "../shells/aliases.ts";
import { expandRange } from "../shells/expand.ts";
import type { ShellState } from "../shells/state.ts";
import { type Cursor, isAssignment } from "../shells/words.ts";
import type { Position } from "../specs/walk/position.ts";

/** The variables that the line sets for its command: before it, inside an alias, or after `env` or `sudo`. */
export function assignedOnLine(
  cursor: Cursor,
  { commandAt }: Position,
  { state, aliases }: { state: ShellState; aliases: ReadonlyMap<string, string> },
): Record<string, string> {
  const assignments = [...(cursor.assignments ?? [])];
  const words = expandAliases(cursor.words, aliases, state.shell, assignments);
  const wrapped = words.slice(0, commandAt).filter(({ text }) => isAssignment(text));
  return Object.fromEntries(
    [...assignments, ...wrapped].flatMap((word) => {
      const name = /^(\w+)=/.exec(word.text)?.[1];
      const value = name && expandRange(word, state, name.length + 1);
      return name && value !== undefined ? [[name, value]] : [];
    }),
  );
}
