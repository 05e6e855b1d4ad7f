// Makes one opinion of the ranked words and the likely lines: the top row, Tab and the grey text all agree.
import { keyOf } from "../history/entry.ts";
import type { Context } from "./context.ts";
import { startEdit } from "./edit.ts";
import { overwrites, type Slot } from "./locate/slot.ts";
import { type Match, Tier } from "./match/match.ts";
import { isBegun } from "./predict/check.ts";
import { greyLine, onEmptyPrompt, WORTH_SHOWING } from "./predict/grey-text.ts";
import type { LikelyLines } from "./predict/lines.ts";
import { isHarmful, lineRow, nameRow, type Row, reasonsFor } from "./rows.ts";
import { chanceOf, type Ranked } from "./score/rank.ts";
import type { ShellTab } from "./sources/source.ts";
import { chooseTab, type Decision } from "./tab.ts";
import type { Edit, Line, Suggestions, TabAction } from "./types.ts";

interface Words {
  slot: Slot;
  ranked: Ranked;
  shellTab: ShellTab | undefined;
}

/** What a pass has found. There are no words where there is no popup. */
export interface Found {
  words?: Words;
  lines: LikelyLines;
}

/** Whole lines start no later than this row, so that they are seen. */
const LAST_ROW_FOR_LINES = 3;
/** How many rows are near enough to the top to be seen, and how many commands an empty line gets. */
const VISIBLE_ROWS = 10;

const STAY: TabAction = { kind: "stay" };

type Answer = Pick<Suggestions, "items" | "anchor" | "argument" | "tab" | "prediction">;

export function present({ words, lines }: Found, context: Context): Answer {
  const { prompt, question, notes } = context;
  const { line } = question;
  if (!words) return { items: [], anchor: line.before.length, prediction: greyAlone(lines, context) };
  const { slot, ranked, shellTab } = words;
  const { max_results: limit, tab: mode } = prompt.settings.suggest;
  const { matching } = ranked;
  const tab = chooseTab({
    slot,
    rows: ranked.rows,
    matching,
    shellTab,
    mode,
    isHarmful: (match) => isHarmful(match, slot, prompt),
  });

  // The marker is on the top row or nowhere.
  const first = tab.single.match;
  const ordered = first ? [first, ...ranked.rows.filter((row) => row !== first)] : ranked.rows;
  const names = ordered
    .slice(0, slot.isBlank ? VISIBLE_ROWS : limit)
    .map((match) => nameRow(match, slot, shellTab, prompt));
  const [top] = names;
  const single = actionOf(tab.single, names, slot, context);
  const fix = lines.best.find(({ isFix, length }) => isFix && length > line.before.trimStart().length);
  const leads =
    !fix && !slot.isBlank && top !== undefined && (top.match.tier === Tier.prefix || first !== undefined);
  const prediction = leads
    ? greyAfter(top, chanceOf(top.match, ranked.rows), single, slot, lines, context)
    : greyAlone(lines, context);

  const whole = lineRows(lines, names, slot.isBlank ? undefined : prediction, context);
  const at = fix || slot.isBlank ? 0 : Math.max(Number(leads), rowForLines(whole[0], names, line));
  const rows = [...names.slice(0, at), ...whole, ...names.slice(at)].slice(0, limit);
  if (question.explain) notes.explanation.rows = rows.map((row) => reasonsFor(row, ranked));
  const action = (decision: Decision): TabAction => (fix ? STAY : actionOf(decision, rows, slot, context));
  const actions = {
    single: fix ? { kind: "row" as const, row: 0 } : action(tab.single),
    unseen: action(tab.unseen),
    double: action(tab.double),
  };

  const { arg, from = 0 } = slot.argument ?? {};
  const anchorAt = top?.match.group.from ?? from;
  const isFreeForm =
    arg?.name &&
    names.every(({ match }) => match.candidate.kind === "option" || match.group.holds === "history");
  return {
    items: rows.map(({ item }) => item),
    prediction,
    tab: rows.length > 0 ? actions : undefined,
    anchor: anchorAt === 0 ? slot.word.start : (slot.word.origins[anchorAt]?.offset ?? slot.word.start),
    argument: isFreeForm
      ? { name: String(arg.name), description: String(arg.description ?? slot.option?.description ?? "") }
      : undefined,
  };
}

function actionOf(decision: Decision, rows: Row[], { cursor }: Slot, { prompt }: Context): TabAction {
  const rowOf = (match: Match): number => rows.findIndex((row) => row.match === match);
  if (decision.kind === "cycle")
    return { kind: "cycle", rows: decision.matches.map(rowOf).filter((row) => row >= 0) };
  if (decision.kind === "row")
    return rowOf(decision.match) < 0 ? STAY : { kind: "row", row: rowOf(decision.match) };
  if (decision.kind !== "start") return decision;
  const text = decision.start.slice(decision.match.group.from);
  return {
    kind: "start",
    text,
    edit: startEdit({ ...decision.match, key: text }, cursor, prompt.state.shell),
  };
}

/** The line up to the cursor after an edit, without the spaces that it may start with. */
const lineAfter = ({ before }: Line, { start, text, cursor }: Edit): string =>
  (before.slice(0, start) + text.slice(0, cursor)).trimStart();

/** A last space or slash only joins a word to the next. */
const bare = (line: string): string => line.replace(/(?<![\\ ])[ /]$/, "");

/** The likely lines that neither the grey text nor a row near the top gives already. A fix always has its row. */
function lineRows(
  { best }: LikelyLines,
  names: Row[],
  prediction: string | undefined,
  { prompt, question: { line } }: Context,
): Row[] {
  const typed = line.before.trimStart();
  const near = typed === "" ? [] : names.slice(0, VISIBLE_ROWS).map(({ item }) => lineAfter(line, item.edit));
  const given = new Set(
    [typed, ...near, prompt.settings.hidesGreyText ? "" : typed + (prediction ?? "")].map(bare),
  );
  let room = prompt.settings.suggest.max_history_results;
  return best.flatMap((each) => {
    const text = bare(each.entry.text.slice(0, each.length));
    const isWanted = each.isFix
      ? each.length > typed.length
      : !each.isBroken && !given.has(text) && room-- > 0;
    given.add(text);
    return isWanted ? lineRow(each, line, prompt) : [];
  });
}

/** Lines go ahead of the names that are expected to save fewer keys than the best of them. */
function rowForLines(best: Row | undefined, names: Row[], { before }: Line): number {
  const worth = best?.line ? best.line.chance * (best.line.length - before.trimStart().length) : 0;
  const isWorthier = ({ match }: Row): boolean =>
    match !== undefined &&
    match.tier <= Tier.prefixInOtherCase &&
    match.chance * (match.key.length - match.length) >= worth;
  return Math.min(names.filter(isWorthier).length, LAST_ROW_FOR_LINES);
}

/** The grey text where there is no row for it to start with. */
function greyAlone(lines: LikelyLines, { question: { line }, prompt }: Context): string | undefined {
  const typed = line.before.trimStart();
  if (line.after !== "" || (typed === "" && line.before !== "")) return undefined;
  const fix = lines.best.find(({ isFix }) => isFix);
  if (fix || typed !== "")
    return (fix?.entry.text ?? greyLine(typed, lines)).slice(typed.length) || undefined;
  const { last } = prompt.services.history.log;
  return prompt.settings.hidesGreyText
    ? undefined
    : onEmptyPrompt(lines, last?.status ? last.text : undefined);
}

/** The grey text that starts with the top row. `tab` is what Tab does. */
function greyAfter(
  { match, item }: Row & { match: Match },
  chance: number,
  tab: TabAction,
  slot: Slot,
  lines: LikelyLines,
  { prompt }: Context,
): string | undefined {
  const { line, word } = slot;
  const typed = line.before.trimStart();
  if (line.after !== "" || !prompt.settings.suggest.providers.history) return undefined;
  // With no habit to go by, the grey text says no more than Tab does.
  if (match.tier !== Tier.prefix || chance < WORTH_SHOWING || (!match.isUsed && tab.kind !== "row"))
    return undefined;
  const isRisky =
    slot.mayDestroy ||
    isHarmful(match, slot, prompt) ||
    (match.candidate.kind === "file" && overwrites(slot));
  if (isRisky && !isBegun(word.text)) return undefined;
  const isOnTheWay =
    match.candidate.kind === "folder" && !match.isUsed && !match.traits.includes("next step");
  const lead = {
    line: isOnTheWay ? undefined : lineAfter(line, item.edit).replace(/(?<!\\) $/, ""),
    start: word.start - (line.before.length - typed.length),
    key: keyOf(match.word),
    chance,
    tab:
      tab.kind === "row" || tab.kind === "start"
        ? bare(lineAfter(line, tab.kind === "row" ? item.edit : tab.edit))
        : typed,
  };
  const rest = greyLine(typed, lines, lead).slice(typed.length);
  return /^\/?$|\p{Cc}/u.test(rest) ? undefined : rest;
}
