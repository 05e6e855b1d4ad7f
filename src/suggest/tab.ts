/**
 * What Tab does for a line. The key and `complete --json` both read this one decision.
 *
 * People press Tab without looking, so it must give what their shell has taught them to expect: the only name that
 * starts with the word, or else the start that several files share. It chooses among names only after that, and
 * takes a guess only when neither we nor the shell know anything better. docs/suggestions.md has the table.
 */
import type { Settings } from "../config/settings.ts";
import type { ShellName } from "../shells/state.ts";
import type { Cursor } from "../shells/words.ts";
import { startEdit } from "./edit.ts";
import type { Group } from "./offer.ts";
import { type Match, Tier } from "./rank/match.ts";
import type { Suggestions, TabAction } from "./types.ts";

export interface TabQuestion {
  rows: (Match | undefined)[];
  groups: Group[];
  cursor: Cursor;
  shell: ShellName;
  mode: Settings["suggest"]["tab"];
  destroys: boolean;
  shellKnowsBetter: boolean;
}

const STAY: TabAction = { kind: "stay" };

export function chooseTab({ rows, cursor, shell, mode, destroys }: TabQuestion): Suggestions["tab"] {
  if (rows.length === 0) return undefined;
  const top: TabAction = { kind: "row", row: 0 };
  if (mode === "top") return { single: top, double: top };
  const typed = cursor.word.text;
  const found = rows.filter((match) => match !== undefined);
  const starting = found.filter(({ tier }) => tier <= Tier.prefix);
  const first = starting[0] ?? found[0];
  if (!first) return undefined;
  const pick: TabAction = destroys && typed === "" ? STAY : { kind: "row", row: rows.indexOf(first) };
  if (starting.length === 1) return { single: pick, double: typed === "" ? STAY : pick };
  let text = first.key;
  for (const { key } of starting) while (!key.startsWith(text)) text = text.slice(0, -1);
  const isValue = !/^(subcommand|option|command|builtin|function|alias)$/.test(first.offer.kind);
  if (starting.length > 1 && text.length > first.length && (isValue || mode === "cycle")) {
    const start: TabAction = { kind: "start", text, edit: startEdit(text, first.group.from, cursor, shell) };
    return { single: start, double: typed === "" ? STAY : start };
  }
  const cycles = mode === "cycle" && starting.length > 1;
  return {
    single: cycles ? { kind: "cycle", rows: starting.map((row) => rows.indexOf(row)) } : pick,
    double: STAY,
  };
}
