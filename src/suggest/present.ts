import { hasUnprintable } from "../shells/quoting.ts";
import type { Cursor } from "../shells/words.ts";
import type { Collected } from "./collect.ts";
import { isDestructive, isDestructiveText } from "./danger.ts";
import { editFor } from "./edit.ts";
import { fitted } from "./rank/fit.ts";
import { type Match, rank, Tier } from "./rank/match.ts";
import type { Habits, Usage } from "./rank/usage.ts";
import type { Request } from "./request.ts";
import { chooseTab } from "./tab.ts";
import type { Line, Suggestion, Suggestions } from "./types.ts";

/** History comes after the names that start with the word, but no later than this row, so that it is seen. */
const LAST_HISTORY_ROW = 7;
/** The footer shows a few lines at most, and the cloud CLIs' descriptions run to pages. */
const MAX_DESCRIPTION = 400;
/** For an empty line, until there is use to go by. */
const COMMON_ROWS = 10;

function mostUsed(commands: Match[], habits: Habits): Match[] {
  const used = commands.filter(({ offer }) => habits.boost(offer) > 0);
  return used.length > 0 ? used : commands.slice(0, COMMON_ROWS);
}

const span = (start: number, length: number): number[] => Array.from({ length }, (_, at) => start + at);

/** Matches, ranks and spells what was collected. */
export function present(
  request: Request,
  collected: Collected | undefined,
  { line, cursor, usage }: { line: Line; cursor: Cursor; usage: Usage },
): Pick<Suggestions, "items" | "anchor" | "argument" | "tab"> {
  const { word, state, prompt } = request;
  if (!collected) return { items: [], anchor: word.start };
  const limit = prompt.settings.suggest.max_results;
  const habits = usage.after(collected.words);
  const groups = fitted(request, collected);
  const ranked = rank(groups, word, habits, limit);
  const matches = request.isBlank ? mostUsed(ranked, habits) : ranked;
  const [best] = matches;
  if (best?.tier === Tier.exact) prompt.recognised.add(word.text);

  const items = matches.map((match): Suggestion => {
    const { offer, group } = match;
    const dangerous = Boolean(offer.dangerous || group.dangerous) || isDestructive(offer);
    const { edit, finished } = editFor(match, line, cursor, state.shell);
    return {
      names: offer.names,
      ...labelOf(match),
      hint: offer.hint ?? "",
      description: offer.description?.slice(0, MAX_DESCRIPTION) ?? "",
      kind: offer.kind,
      edit,
      dangerous,
      insertOnly: dangerous || !finished || Boolean(offer.needsArgument || collected.dangerous),
    };
  });
  const leading = matches.filter(({ tier }) => tier < Tier.abbreviation).length;
  const row = request.isBlank ? 0 : Math.max(1, Math.min(leading, LAST_HISTORY_ROW));
  const lines = historyRows(request, line, items[0]);
  items.splice(row, 0, ...lines);
  const rows: (Match | undefined)[] = matches.toSpliced(row, 0, ...lines.map(() => undefined as never));

  const { arg, from = 0 } = collected.argument ?? {};
  const anchorAt = best?.group.from ?? from;
  const isFreeForm = arg?.name && !matches.some(({ offer }) => offer.kind !== "option");
  return {
    items: items.slice(0, limit),
    tab: chooseTab({
      rows: rows.slice(0, limit),
      groups,
      cursor,
      shell: state.shell,
      mode: prompt.settings.suggest.tab,
      destroys: Boolean(collected.dangerous),
      shellKnowsBetter: false,
    }),
    anchor: anchorAt === 0 ? word.start : (word.origins[anchorAt]?.offset ?? word.start),
    argument: isFreeForm
      ? {
          name: String(arg.name),
          description: String(arg.description ?? collected.option?.description ?? ""),
        }
      : undefined,
  };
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

function historyRows({ history, prompt }: Request, { before, after }: Line, top?: Suggestion): Suggestion[] {
  const typed = before.trimStart();
  if (after.trim() !== "") return [];
  const topLine = top && (before.slice(0, top.edit.start) + top.edit.text).trim();
  const isUseful = (entry: string): boolean => entry !== topLine && !hasUnprintable(entry);
  return history.startingWith(typed, prompt.settings.suggest.max_history_results, isUseful).map((text) => {
    const dangerous = isDestructiveText(text);
    return {
      names: [text],
      label: text,
      matches: span(0, typed.length),
      hint: "",
      description: "",
      kind: "history",
      edit: { start: before.length - typed.length, consume: after.length, text, cursor: text.length },
      dangerous,
      insertOnly: dangerous,
    };
  });
}
