// From what the sources offered to the rows that the popup shows.

import type { Context, ShellTab } from "./context.ts";
import { commandDestroys, destroys, isDestructiveOption } from "./danger.ts";
import { editFor, insertedName } from "./edit.ts";
import { DEFAULT_PRIORITY, type Group } from "./offer.ts";
import type { Place } from "./place.ts";
import type { Prompt } from "./prompt.ts";
import { fitAt } from "./rank/fit.ts";
import { habitsAt } from "./rank/habits.ts";
import { type Match, type Ranking, rank } from "./rank/match.ts";
import {
  CLOSENESS_POINTS,
  COMMON_ROWS,
  historyRow,
  LIKELY_POINTS,
  TIER_NAMES,
  Tier,
  TRAITS,
} from "./rank/policy.ts";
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
  place: Place,
  { groups, judges }: Collected,
  context: Context,
): Pick<Suggestions, "items" | "anchor" | "argument" | "tab"> {
  const { prompt, question, notes } = context;
  const { word, isBlank } = place;
  const { max_results: limit, tab: mode } = prompt.settings.suggest;
  const fit = fitAt(place, prompt.state);
  const ranking: Ranking = {
    word,
    groups: groups.filter(({ holds }) => holds !== "lines"),
    judges: [...judges, fit.judge],
    habits: habitsAt(place, context),
    expected: fit.expected,
  };
  const matches = isBlank ? mostUsed(rank(ranking, limit)) : rank(ranking, limit);
  const [best] = matches;
  if (best?.tier === Tier.exact && !best.group.guess) prompt.recognised.add(word.text);

  const names = matches.map(
    (match): Row => ({
      item: nameRow(amended(match, place, notes.shellTab), place, prompt),
      group: match.group,
      match,
    }),
  );
  const starting = matches.filter(({ tier }) => tier < Tier.abbreviation).length;
  const used = matches.filter(({ tier, habit }) => tier < Tier.abbreviation && habit >= LIKELY_POINTS).length;
  const [lines, found] = lineRows(groups, place, prompt, names);
  const near = lines.length > 0 ? lines : found.splice(0);
  const rows = [...names.toSpliced(historyRow(used, starting, isBlank), 0, ...near), ...found].slice(
    0,
    limit,
  );
  if (question.explain) notes.explanation.rows = rows.map(reasonsFor);

  const { arg, from = 0 } = place.argument ?? {};
  const anchorAt = best?.group.from ?? from;
  const isFreeForm =
    arg?.name && matches.every(({ offer, group }) => offer.kind === "option" || group.source === "history");
  const { shell } = prompt.state;
  return {
    items: rows.map(({ item }) => item),
    tab: chooseTab({ place, rows, ranking, shell, mode, shellTab: notes.shellTab }),
    anchor: anchorAt === 0 ? word.start : (word.origins[anchorAt]?.offset ?? word.start),
    argument: isFreeForm
      ? { name: String(arg.name), description: String(arg.description ?? place.option?.description ?? "") }
      : undefined,
  };
}

function mostUsed(commands: Match[]): Match[] {
  const used = commands.filter(({ habit }) => habit > 0);
  return used.length > 0 ? used : commands.slice(0, COMMON_ROWS);
}

function amended(match: Match, { word }: Place, shellTab: ShellTab | undefined): Match {
  if (shellTab?.kind !== "reaches") return match;
  const whole = word.text.slice(0, match.group.from) + insertedName(match);
  return { ...match, offer: shellTab.amend(whole, match.offer) };
}

function nameRow(match: Match, place: Place, prompt: Prompt): Suggestion {
  const { offer, group } = match;
  const tips = !place.destroys && makesDestructive(match, place, prompt);
  const isMarked =
    offer.dangerous || group.dangerous || (offer.kind === "option" && offer.names.some(isDestructiveOption));
  // `rm` is harmless until it has a target.
  const dangerous = Boolean(isMarked) || (tips && offer.kind !== "command" && offer.kind !== "builtin");
  const { edit, finished } = editFor(match, place.line, place.cursor, prompt.state.shell);
  return {
    names: offer.names,
    ...labelOf(match),
    hint: offer.hint ?? "",
    description: offer.description?.slice(0, MAX_DESCRIPTION) ?? "",
    kind: offer.kind,
    edit,
    dangerous,
    insertOnly: dangerous || tips || !finished || Boolean(offer.needsArgument || place.destroys),
  };
}

/** Whether this name turns the line into one that destroys, as `clean` does after `git`. */
function makesDestructive(match: Match, { cursor, word, role }: Place, prompt: Prompt): boolean {
  const { kind } = match.offer;
  const isOperand = kind === "file" || kind === "folder" || kind === "variable" || kind === "host";
  if (isOperand && role !== "command") return false;
  const { words } = cursor;
  const ends = [
    ...words.slice(0, JUDGED_WORDS),
    ...words.slice(Math.max(JUDGED_WORDS, words.length - JUDGED_WORDS)),
  ];
  // A spec's shortcut may be several words, such as `reset --hard`.
  const added = word.text.slice(0, match.group.from) + (match.offer.snippet ?? insertedName(match));
  return commandDestroys(
    [...ends.map(({ text }) => text), ...(match.offer.snippet ? added.split(" ") : [added])],
    prompt,
  );
}

/** The name that matched leads, so that it lines up under the word. */
function labelOf({ offer, key, letters, length }: Match): Pick<Suggestion, "label" | "matches"> {
  const { names, displayName } = offer;
  // Beside `-f`, tar's bare `f` says nothing new.
  const isWorthShowing = (name: string): boolean =>
    name !== key && (name[0] === "-" || !names.includes(`-${name}`));
  const shown = displayName && (length === 0 || displayName.includes(key)) ? displayName : undefined;
  const label = shown ?? (names.length > 1 ? [key, ...names.filter(isWorthShowing)].join(", ") : key);
  const start = shown?.indexOf(key) ?? 0;
  return { label, matches: letters ? letters.map((at) => start + at) : span(start, length) };
}

/** Whole lines that no row near the top gives already: those that start with the line, and those found by its words. */
function lineRows(groups: Group[], { line }: Place, prompt: Prompt, names: Row[]): [Row[], Row[]] {
  const { before, after } = line;
  const typed = before.trimStart();
  const lineAfter = ({ item: { edit } }: Row): string => (before.slice(0, edit.start) + edit.text).trim();
  const given = new Set(typed === "" ? [] : names.slice(0, COMMON_ROWS).map(lineAfter));
  const rowsOf = (matching: Group["matching"], most?: number): Row[] =>
    groups
      .filter((group) => group.holds === "lines" && group.matching === matching)
      .flatMap((group) => group.list.keys.map((text, at) => ({ group, text, offer: group.list.offerAt(at) })))
      .filter(({ text }) => !given.has(text) && !given.has(`${text}/`))
      .slice(0, most)
      .map(({ group, text, offer }): Row => {
        const dangerous = destroys(text, prompt);
        const item: Suggestion = {
          names: [text],
          label: text,
          matches: offer.letters ? [...offer.letters] : span(0, typed.length),
          hint: "",
          description: offer.description ?? "",
          kind: offer.kind,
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
  const { offer, tier, traits, habit, popularity, closeness } = match;
  const points = [
    ["priority", offer.priority ?? DEFAULT_PRIORITY] as const,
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
