/**
 * What the engine knows about particular commands. commands.json lists, under each fact, the rules that make it
 * hold. A rule is the names of some commands, as in `"rm, git stash drop"`, or an object that narrows them.
 */
import { CommandTable, isLike } from "../../shells/wrappers.ts";
import FACTS from "./commands.json" with { type: "json" };

export type Fact = keyof typeof FACTS;

/** The patterns are regular expressions for a whole word. */
interface Rule {
  /** Absent: any command. */
  for?: string;
  /** Some word after the command's name matches this. */
  with?: string;
  /** No word after the command's name matches this. */
  unless?: string;
  /** The last word matches this. */
  after?: string;
}

const tables = new Map<Fact, { named: CommandTable<Rule & { names: string[] }>; general: Rule[] }>();

function tableFor(fact: Fact): NonNullable<ReturnType<typeof tables.get>> {
  let table = tables.get(fact);
  if (!table) {
    const rules = FACTS[fact].map((rule): Rule => (typeof rule === "string" ? { for: rule } : rule));
    const named = new CommandTable(rules.map((rule) => ({ ...rule, names: rule.for?.split(", ") ?? [] })));
    table = { named, general: rules.filter((rule) => rule.for === undefined) };
    tables.set(fact, table);
  }
  return table;
}

function matches(rule: Rule, words: readonly string[], from: number): boolean {
  const has = (pattern: string): boolean => words.some((word, at) => at >= from && isLike(pattern, word));
  if (rule.after && !isLike(rule.after, words.at(-1) ?? "")) return false;
  return (!rule.with || has(rule.with)) && !(rule.unless && has(rule.unless));
}

/** Whether a fact holds for a command, given by its name or by its words so far. */
export function holds(fact: Fact, command: string | readonly string[]): boolean {
  const words = typeof command === "string" ? [command] : command;
  const { named, general } = tableFor(fact);
  return (
    named.find(words).some(({ entry, at }) => matches(entry, words, at)) ||
    general.some((rule) => matches(rule, words, 1))
  );
}
