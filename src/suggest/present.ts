// From what the sources offered to the rows that the popup shows.

import { DEFAULT_PRIORITY, type Group } from "./candidate.ts";
import type { Context, ShellTab } from "./context.ts";
import { editFor, insertedName } from "./edit.ts";
import type { Slot } from "./locate/locate.ts";
import { type Match, type Ranking, rank } from "./match/match.ts";
import type { Prompt } from "./prompt.ts";
import { fitAt } from "./rank/fit.ts";
import { habitsAt } from "./rank/habits.ts";
import {
  CLOSENESS_POINTS,
  COMMON_ROWS,
  historyRow,
  LIKELY_POINTS,
  TIER_NAMES,
  Tier,
  TRAITS,
} from "./rank/policy.ts";
import { commandDestroys, destroys, isDestructiveOption } from "./rules/danger.ts";
import type { Collected } from "./sources/index.ts";
import { chooseTab } from "./tab.ts";
import type { Reasons, Suggestion, Suggestions } from "./types.ts";

/** The footer shows a few lines at most, and the cloud CLIs' descriptions run to pages. */
const MAX_DESCRIPTION = 400;

/** Every row is judged with the words before it. What a long command does shows in so many at each of its ends. */
const JUDGED_WORDS = 8;

const span = (start: number, length: number): number[] => Array.from({ length }, (_, at) => start + at);

/** A row, with its match unless it is a whole line. */
export interface Row {
  item: Suggestion;
  group: Group;
  match?: Match;
}

/** Matches, ranks and spells what was collected. */
export function present(
  slot: Slot,
  { groups, judges }: Collected,
  context: Context,
): Pick<Suggestions, "items" | "anchor" | "argument" | "tab"> {
  const { prompt, question, notes } = context;
  const { word, isBlank } = slot;
  const { max_results: limit, tab: mode } = prompt.settings.suggest;
  const fit = fitAt(slot, prompt.state);
  const ranking: Ranking = {
    word,
    groups: groups.filter(({ holds }) => holds !== "lines"),
    judges: [...judges, fit.judge],
    habits: habitsAt(slot, context),
    expected: fit.expected,
  };
  const matches = isBlank ? mostUsed(rank(ranking, limit)) : rank(ranking, limit);
  const [best] = matches;
  if (best?.tier === Tier.exact && !best.group.guess) prompt.recognised.add(word.text);

  const names = matches.map(
    (match): Row => ({
      item: nameRow(amended(match, slot, notes.shellTab), slot, prompt),
      group: match.group,
      match,
    }),
  );
  const starting = matches.filter(({ tier }) => tier < Tier.abbreviation).length;
  const used = matches.filter(({ tier, habit }) => tier < Tier.abbreviation && habit >= LIKELY_POINTS).length;
  const [lines, found] = lineRows(groups, slot, prompt, names);
  const near = lines.length > 0 ? lines : found.splice(0);
  const rows = [...names.toSpliced(historyRow(used, starting, isBlank), 0, ...near), ...found].slice(
    0,
    limit,
  );
  if (question.explain) notes.explanation.rows = rows.map(reasonsFor);

  const { arg, from = 0 } = slot.argument ?? {};
  const anchorAt = best?.group.from ?? from;
  const isFreeForm =
    arg?.name &&
    matches.every(({ candidate, group }) => candidate.kind === "option" || group.source === "history");
  const { shell } = prompt.state;
  return {
    items: rows.map(({ item }) => item),
    tab: chooseTab({ slot, rows, ranking, shell, mode, shellTab: notes.shellTab }),
    anchor: anchorAt === 0 ? word.start : (word.origins[anchorAt]?.offset ?? word.start),
    argument: isFreeForm
      ? { name: String(arg.name), description: String(arg.description ?? slot.option?.description ?? "") }
      : undefined,
  };
}

function mostUsed(commands: Match[]): Match[] {
  const used = commands.filter(({ habit }) => habit > 0);
  return used.length > 0 ? used : commands.slice(0, COMMON_ROWS);
}

function amended(match: Match, { word }: Slot, shellTab: ShellTab | undefined): Match {
  if (shellTab?.kind !== "reaches") return match;
  const whole = word.text.slice(0, match.group.from) + insertedName(match);
  return { ...match, candidate: shellTab.amend(whole, match.candidate) };
}

function nameRow(match: Match, slot: Slot, prompt: Prompt): Suggestion {
  const { candidate, group } = match;
  const tips = !slot.destroys && makesDestructive(match, slot, prompt);
  const isMarked =
    candidate.dangerous ||
    group.dangerous ||
    (candidate.kind === "option" && candidate.names.some(isDestructiveOption));
  // `rm` is harmless until it has a target.
  const dangerous =
    Boolean(isMarked) || (tips && candidate.kind !== "command" && candidate.kind !== "builtin");
  const { edit, finished } = editFor(match, slot.line, slot.cursor, prompt.state.shell);
  return {
    names: candidate.names,
    ...labelOf(match),
    hint: candidate.hint ?? "",
    description: candidate.description?.slice(0, MAX_DESCRIPTION) ?? "",
    kind: candidate.kind,
    edit,
    dangerous,
    insertOnly: dangerous || tips || !finished || Boolean(candidate.needsArgument || slot.destroys),
  };
}

/** Whether this name turns the line into one that destroys, as `clean` does after `git`. */
function makesDestructive(match: Match, { cursor, word, role }: Slot, prompt: Prompt): boolean {
  const { kind } = match.candidate;
  const isOperand = kind === "file" || kind === "folder" || kind === "variable" || kind === "host";
  if (isOperand && role !== "command") return false;
  const { words } = cursor;
  const ends = [
    ...words.slice(0, JUDGED_WORDS),
    ...words.slice(Math.max(JUDGED_WORDS, words.length - JUDGED_WORDS)),
  ];
  // A spec's shortcut may be several words, such as `reset --hard`.
  const added = word.text.slice(0, match.group.from) + (match.candidate.snippet ?? insertedName(match));
  return commandDestroys(
    [...ends.map(({ text }) => text), ...(match.candidate.snippet ? added.split(" ") : [added])],
    prompt,
  );
}

/** The name that matched leads, so that it lines up under the word. */
function labelOf({ candidate, key, letters, length }: Match): Pick<Suggestion, "label" | "matches"> {
  const { names, displayName } = candidate;
  // Beside `-f`, tar's bare `f` says nothing new.
  const isWorthShowing = (name: string): boolean =>
    name !== key && (name[0] === "-" || !names.includes(`-${name}`));
  const shown = displayName && (length === 0 || displayName.includes(key)) ? displayName : undefined;
  const label = shown ?? (names.length > 1 ? [key, ...names.filter(isWorthShowing)].join(", ") : key);
  const start = shown?.indexOf(key) ?? 0;
  return { label, matches: letters ? letters.map((at) => start + at) : span(start, length) };
}

/** Whole lines that no row near the top gives already: those that start with the line, and those found by its words. */
function lineRows(groups: Group[], { line }: Slot, prompt: Prompt, names: Row[]): [Row[], Row[]] {
  const { before, after } = line;
  const typed = before.trimStart();
  const lineAfter = ({ item: { edit } }: Row): string => (before.slice(0, edit.start) + edit.text).trim();
  const given = new Set(typed === "" ? [] : names.slice(0, COMMON_ROWS).map(lineAfter));
  const rowsOf = (matching: Group["matching"], most?: number): Row[] =>
    groups
      .filter((group) => group.holds === "lines" && group.matching === matching)
      .flatMap((group) => group.list.keys.map((text, at) => ({ group, text, candidate: group.list.at(at) })))
      .filter(({ text }) => !given.has(text) && !given.has(`${text}/`))
      .slice(0, most)
      .map(({ group, text, candidate }): Row => {
        const dangerous = destroys(text, prompt);
        const item: Suggestion = {
          names: [text],
          label: text,
          matches: candidate.letters ? [...candidate.letters] : span(0, typed.length),
          hint: "",
          description: candidate.description ?? "",
          kind: candidate.kind,
          edit: { start: before.length - typed.length, consume: after.length, text, cursor: text.length },
          dangerous,
          insertOnly: dangerous,
        };
        given.add(text);
        return { item, group };
      });
  return [rowsOf(undefined, prompt.settings.suggest.max_history_results), rowsOf("own")];
}

function reasonsFor({ group, match }: Row): Reasons {
  const source = group.source ?? "";
  if (!match) return { source, match: "whole line", points: {} };
  const { candidate, tier, traits, habit, popularity, closeness } = match;
  const points = [
    ["priority", candidate.priority ?? DEFAULT_PRIORITY] as const,
    ...traits.map((trait) => [trait, TRAITS[trait]] as const),
    ["habit", habit] as const,
    ["popularity", popularity] as const,
    ["closeness", closeness * CLOSENESS_POINTS] as const,
  ].filter(([, value]) => value !== 0);
  return {
    source,
    match: group.matching === "own" ? "part of the name" : (TIER_NAMES[tier] as string),
    points: Object.fromEntries(points.map(([name, value]) => [name, Math.round(value * 100) / 100])),
  };
}
