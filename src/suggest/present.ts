// Makes one opinion of the ranked words and the likely lines: the top row, Tab and the grey text all agree.
import { keyOf } from "../history/entry.ts";
import type { Context } from "./context.ts";
import { startEdit } from "./edit.ts";
import { overwrites, type Slot } from "./locate/slot.ts";
import { type Match, TIER_NAMES, Tier } from "./match/match.ts";
import { isBegun } from "./predict/check.ts";
import { greyLine, onEmptyPrompt, WORTH_SHOWING } from "./predict/grey-text.ts";
import type { LikelyLines } from "./predict/lines.ts";
import { commandWith, isMarked, lineRow, nameRow } from "./rows.ts";
import { mayDestroy } from "./rules/danger.ts";
import type { Evidence } from "./score/model.ts";
import type { Ranked } from "./score/rank.ts";
import type { ShellTab } from "./sources/source.ts";
import { chooseTab, type Decision } from "./tab.ts";
import type { Edit, Line, Reasons, Suggestion, Suggestions, TabAction } from "./types.ts";

/** What a pass has found. There are no words where there is no popup. */
export interface Found {
  words?: { slot: Slot; ranked: Ranked; shellTab: ShellTab | undefined };
  lines: LikelyLines;
}

/** Whole lines start no later than this row, so that they are seen. */
const LAST_ROW_FOR_LINES = 3;
/** How many rows are near enough to the top to be seen, and how many commands an empty line gets. */
const VISIBLE_ROWS = 10;

type Answer = Pick<Suggestions, "items" | "anchor" | "argument" | "tab" | "prediction">;

export function present({ words, lines }: Found, context: Context): Answer {
  const { prompt, question, notes } = context;
  const { line } = question;
  if (!words) return { items: [], anchor: line.before.length, prediction: greyText(lines, context) };
  const { slot, ranked, shellTab } = words;
  const { max_results: limit, max_history_results: maxLines, tab: mode } = prompt.settings.suggest;
  const isHarmful = (match: Match): boolean =>
    isMarked(match) || mayDestroy(commandWith(match, slot) ?? [], prompt);
  const tab = chooseTab({ slot, rows: ranked.rows, matching: ranked.matching, shellTab, mode, isHarmful });

  // The marker is on the top row or nowhere.
  const first = tab.single.match;
  const ordered = first ? [first, ...ranked.rows.filter((row) => row !== first)] : ranked.rows;
  const matches = ordered.slice(0, slot.isBlank ? VISIBLE_ROWS : limit);
  const names = matches.map((match) => nameRow(match, slot, shellTab, prompt));
  const editOf = (decision: Decision): Edit | undefined =>
    decision.kind === "start"
      ? startEdit(
          { ...decision.match, key: decision.start.slice(decision.match.group.from) },
          slot.cursor,
          prompt.state.shell,
        )
      : names[matches.indexOf(decision.match as Match)]?.edit;

  const [top] = matches;
  const leads = top && !slot.isBlank && (top.tier === Tier.prefix || tab.single.match);
  const prediction = leads
    ? greyAfter(
        { top, edit: names[0]?.edit as Edit, tabEdit: editOf(tab.single), isHarmful: isHarmful(top) },
        slot,
        lines,
        context,
      )
    : greyText(lines, context);

  const given = new Set(
    slot.isBlank ? [] : names.slice(0, VISIBLE_ROWS).map(({ edit }) => bare(lineAfter(line, edit))),
  );
  given.add(bare(line.before.trimStart()));
  if (prediction && !prompt.settings.hidesGreyText && !slot.isBlank)
    given.add(bare(line.before.trimStart() + prediction));
  const offered = lines.best
    .filter(({ entry, length, isBroken }) => {
      const text = bare(entry.text.slice(0, length));
      return !isBroken && !given.has(text) && given.add(text);
    })
    .slice(0, maxLines);
  // Below the top row, a line goes ahead of the names that are expected to save fewer keys.
  const [best] = offered;
  const worthOfLines = best ? best.chance * (best.length - line.before.trimStart().length) : 0;
  const worthier = matches.filter(
    ({ tier, chance, key, length }) =>
      tier <= Tier.prefixInOtherCase && chance * (key.length - length) >= worthOfLines,
  );
  const linesAt = slot.isBlank ? 0 : Math.max(leads ? 1 : 0, Math.min(worthier.length, LAST_ROW_FOR_LINES));
  const lineRows = offered.map(({ entry, length }) =>
    lineRow(entry.text.slice(0, length), entry.isCut || length < entry.text.length, line, prompt),
  );
  const items = names.toSpliced(linesAt, 0, ...lineRows).slice(0, limit);
  if (question.explain) {
    const ofLines = offered.map((each) => reasons("history", "whole line", each.chance, each.explain()));
    const ofNames = matches.map((match) => {
      const how = match.group.matching === "own" ? "part of the name" : (TIER_NAMES[match.tier] as string);
      return reasons(match.group.source ?? "", how, match.chance, ranked.explain(match));
    });
    notes.explanation.rows = ofNames.toSpliced(linesAt, 0, ...ofLines).slice(0, limit);
  }

  const rowOf = (match: Match): number => items.indexOf(names[matches.indexOf(match)] as Suggestion);
  const actionOf = (decision: Decision): TabAction => {
    if (decision.kind === "cycle")
      return { kind: "cycle", rows: decision.matches.map(rowOf).filter((row) => row >= 0) };
    if (decision.kind === "row")
      return rowOf(decision.match) < 0 ? { kind: "stay" } : { kind: "row", row: rowOf(decision.match) };
    if (decision.kind !== "start") return decision;
    return {
      kind: "start",
      edit: editOf(decision) as Edit,
      text: decision.start.slice(decision.match.group.from),
    };
  };
  const { arg, from = 0 } = slot.argument ?? {};
  const anchorAt = top?.group.from ?? from;
  const isFreeForm =
    arg?.name &&
    matches.every(({ candidate, group }) => candidate.kind === "option" || group.holds === "history");
  return {
    items,
    prediction,
    tab:
      items.length > 0
        ? { single: actionOf(tab.single), unseen: actionOf(tab.unseen), double: actionOf(tab.double) }
        : undefined,
    anchor: anchorAt === 0 ? slot.word.start : (slot.word.origins[anchorAt]?.offset ?? slot.word.start),
    argument: isFreeForm
      ? { name: String(arg.name), description: String(arg.description ?? slot.option?.description ?? "") }
      : undefined,
  };
}

/** The line up to the cursor after an edit, without the spaces that it may start with. */
const lineAfter = ({ before }: Line, { start, text, cursor }: Edit): string =>
  (before.slice(0, start) + text.slice(0, cursor)).trimStart();

/** A last space or slash only joins a word to the next. */
const bare = (line: string): string => line.replace(/(?<![\\ ])[ /]$/, "");

const restAfter = (typed: string, whole: string | undefined): string | undefined =>
  whole?.slice(typed.length) || undefined;

/** The grey text where there is no row for it to start with. */
function greyText(lines: LikelyLines, { question: { line }, prompt }: Context): string | undefined {
  const typed = line.before.trimStart();
  if (line.after !== "") return undefined;
  if (typed !== "") return restAfter(typed, greyLine(typed, lines));
  const { last } = prompt.services.history.log;
  return line.before === "" ? onEmptyPrompt(lines, last?.status ? last.text : undefined) : undefined;
}

interface TopRow {
  top: Match;
  edit: Edit;
  tabEdit: Edit | undefined;
  isHarmful: boolean;
}

function greyAfter(
  { top, edit, tabEdit, isHarmful }: TopRow,
  slot: Slot,
  lines: LikelyLines,
  context: Context,
): string | undefined {
  const { line, word } = slot;
  const typed = line.before.trimStart();
  const isRisky = isHarmful || slot.mayDestroy || (top.candidate.kind === "file" && overwrites(slot));
  if (line.after !== "" || !context.prompt.settings.suggest.providers.history) return undefined;
  if (top.tier !== Tier.prefix || top.chance < WORTH_SHOWING || (isRisky && !isBegun(word.text)))
    return undefined;
  // With no habit to go by, the grey text says no more than Tab does.
  if (!top.isUsed && tabEdit !== edit) return undefined;
  const lead = {
    line:
      top.candidate.kind === "folder" && !top.isUsed
        ? undefined
        : lineAfter(line, edit).replace(/(?<!\\) $/, ""),
    chance: top.chance,
    start: word.start - (line.before.length - typed.length),
    key: keyOf(top.word),
    tab: tabEdit ? bare(lineAfter(line, tabEdit)) : typed,
  };
  const rest = restAfter(typed, greyLine(typed, lines, lead));
  return rest === "/" || /\p{Cc}/u.test(rest ?? "") ? undefined : rest;
}

function reasons(source: string, match: string, chance: number, { points }: Evidence): Reasons {
  const rounded = (value: number): number => Math.round(value * 100) / 100;
  const parts = Object.entries(points).map(([name, value]) => [name, rounded(value)] as const);
  return {
    source,
    match,
    chance: Math.round(chance * 1000) / 1000,
    points: Object.fromEntries(
      parts.filter(([, value]) => value !== 0).sort((a, b) => Math.abs(b[1]) - Math.abs(a[1])),
    ),
  };
}
