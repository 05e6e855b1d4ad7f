// What the popup's keys do when they have to wait for the shell or the engine. Each says whether it took its key.
import type { ShellLine } from "../parser/marks.ts";
import {
  applyEdit,
  type Suggestion,
  type Suggestions,
  type TabAction,
  type TabPress,
  tabAction,
} from "../suggest/types.ts";
import { inSight, restOf } from "./grey-text.ts";
import type { Edited, HeldKey } from "./held-key.ts";
import { isBlank, isEmpty, sameLine, wholeLine } from "./line.ts";
import { identityOf, isComplete, itemsOf, type List } from "./list.ts";
import { type Cycle, isOpen, listOf } from "./menu.ts";
import { nextPart } from "./next-part.ts";
import { type Action, echoMs } from "./state.ts";

/** From the request: how long slow sources get when there is a row to take already, and when there is none. */
const BETTER_ROWS_MS = 300;
const ANY_ROWS_MS = 1000;
/** A generator on another machine may need the result of another. */
const ROUND_TRIPS_FOR_ROWS = 2;

const listNow = (held: HeldKey): List | undefined => listOf(held.state.menu);

function selectedRow(held: HeldKey): Suggestion | undefined {
  const list = listNow(held);
  return list?.selected === undefined ? undefined : itemsOf(list)[list.selected];
}

/** The line as typed, unless it is blank with no list up: there the popup's keys are the shell's. */
async function lineToComplete(held: HeldKey): Promise<ShellLine | undefined> {
  const line = await held.lineAsTyped();
  return line && (!isBlank(line) || listNow(held)?.current) ? line : undefined;
}

/** The rows for a line, once slow sources have had their time. */
async function rowsFor(
  held: HeldKey,
  line: ShellLine,
  betterRowsMs: number,
): Promise<Suggestions | undefined> {
  held.apply({ kind: "ask", line });
  const from = (listNow(held)?.request.at ?? held.now) + ROUND_TRIPS_FOR_ROWS * held.state.setup.delayMs;
  const isDone = (): boolean => isComplete(listNow(held));
  await held.until(() => listNow(held)?.current !== false);
  await held.until(() => isDone() || itemsOf(listNow(held)).length > 0, from + ANY_ROWS_MS);
  await held.until(isDone, from + betterRowsMs);
  return currentRows(held, line);
}

function currentRows(held: HeldKey, line: ShellLine): Suggestions | undefined {
  const list = listNow(held);
  const isGood = !held.waiter.interrupted && list?.current && sameLine(list.request.line, line);
  return isGood ? list.suggestions : undefined;
}

/** The rows that Tab is to decide from, and what sort of press it is for them. */
async function rowsForTab(
  held: HeldKey,
  line: ShellLine,
  press: TabPress,
): Promise<[Suggestions | undefined, TabPress]> {
  const rows = await rowsFor(held, line, BETTER_ROWS_MS);
  if (!rows || press === "double") return [rows, press];
  const isUndecided = (): boolean => {
    const latest = currentRows(held, line);
    return latest?.loading === true && latest.items.length > 0 && tabAction(latest).kind === "shell";
  };
  const isHeldBack = (): boolean =>
    currentRows(held, line)?.heldBack === true && !listNow(held)?.request.options.asked;
  // Rows that are only guesses are no reason to give up on the source that may know.
  await held.until(() => isHeldBack() || !isUndecided());
  if (!isHeldBack()) return [currentRows(held, line), press];
  // What may not run while the person types may run now, as it would on the bare shell's Tab.
  const shown = new Set(currentRows(held, line)?.items.map(identityOf));
  held.apply({ kind: "ask", line, options: { asked: true } });
  await rowsFor(held, line, ANY_ROWS_MS);
  await held.until(() => !isUndecided());
  const latest = currentRows(held, line);
  return [latest, latest?.items[0] && !shown.has(identityOf(latest.items[0])) ? "unseen" : press];
}

/** If the screen misled us about the line, as it does about a tab character, this finds the row again. */
async function insertRow(held: HeldKey, line: ShellLine, row: Suggestion): Promise<Edited> {
  const edited = await held.insert(line, row);
  if (edited.kind !== "misread") return edited;
  const rows = await rowsFor(held, edited.line, BETTER_ROWS_MS);
  const again = rows?.items.find((item) => identityOf(item) === identityOf(row));
  return again ? held.insert(edited.line, again) : edited;
}

function closesAfter(held: HeldKey, { kind }: Suggestion): boolean {
  return held.state.setup.config.trigger.auto_trigger ? kind === "history" : kind !== "folder";
}

/** Puts the cycle's row in the line. As in zsh it gets no space, since the next Tab may replace it. */
async function showInLine(held: HeldKey, line: ShellLine, cycle: Cycle): Promise<Edited> {
  const { edit } = cycle.suggestions.items[cycle.rows[cycle.position] as number] as Suggestion;
  const { before, after } = applyEdit(wholeLine(cycle.origin), edit);
  held.apply({ kind: "cycle", cycle });
  const edited = await held.edit(line, {
    before: after === "" ? before.replace(/(?<!\\) $/, "") : before,
    after,
  });
  held.apply({
    kind: "accepted",
    from: edited.kind === "done" ? line : undefined,
    closes: edited.kind !== "done",
  });
  return edited;
}

async function carryOut(
  held: HeldKey,
  line: ShellLine,
  rows: Suggestions,
  action: TabAction,
): Promise<Edited> {
  if (action.kind === "cycle") {
    const suggestions = { ...rows, loading: false };
    return showInLine(held, line, { origin: line, suggestions, rows: action.rows, position: 0 });
  }
  const row = action.kind === "row" ? rows.items[action.row] : undefined;
  const edit = action.kind === "start" ? action.edit : row?.edit;
  if (!edit) {
    held.apply({ kind: "no-choice" });
    return { kind: "done" };
  }
  const edited = await (row ? held.insert(line, row) : held.edit(line, applyEdit(wholeLine(line), edit)));
  if (edited.kind !== "done") return edited;
  const finishedAt = row || edit.text.endsWith("/") ? held.key.at : undefined;
  held.apply({ kind: "accepted", from: line, finishedAt, closes: row ? closesAfter(held, row) : false });
  if (!row) held.apply({ kind: "no-choice" });
  return edited;
}

/** A habitual Tab is swallowed, and so is a third that follows it as closely. */
function swallowTap(held: HeldKey): true {
  held.apply({ kind: "accepted", finishedAt: held.key.at, closes: false });
  held.apply({ kind: "no-choice" });
  return true;
}

/** Does what the engine has decided for the line. */
async function completeLine(held: HeldKey, typed: ShellLine, press: TabPress): Promise<boolean> {
  const isDoubleTap = press === "double";
  let line = typed;
  // The screen may have misled us about the line, but then the shell has told us the true one.
  for (let tries = 0; tries < 2; tries++) {
    const [rows, pressNow] = await rowsForTab(held, line, press);
    const action = rows && tabAction(rows, pressNow);
    if (isDoubleTap && (!action || action.kind === "stay")) return swallowTap(held);
    if (!rows || !action || action.kind === "shell") return false;
    const edited = await carryOut(held, line, rows, action);
    if (edited.kind !== "misread") return edited.kind === "done" || isDoubleTap;
    line = edited.line;
  }
  return isDoubleTap;
}

async function tab(held: HeldKey, isDoubleTap: boolean): Promise<boolean> {
  if (!isOpen(held.state.menu)) return swallowTap(held);
  const line = await lineToComplete(held);
  if (!line) return isDoubleTap;
  const row = selectedRow(held);
  if (!row) return completeLine(held, line, isDoubleTap ? "double" : "single");
  if ((await insertRow(held, line, row)).kind !== "done") return false;
  held.apply({ kind: "accepted", from: line, finishedAt: held.key.at, closes: closesAfter(held, row) });
  return true;
}

async function trigger(held: HeldKey, alsoAccepts: boolean, isDoubleTap: boolean): Promise<boolean> {
  const line = await held.lineAsTyped();
  if (!line) return false;
  held.apply({
    kind: "ask",
    line,
    byTrigger: true,
    options: alsoAccepts ? undefined : { refresh: true },
  });
  // A Tab that opens the popup makes no choice for the person, who has not seen the rows yet.
  return !alsoAccepts || completeLine(held, line, isDoubleTap ? "double" : "unseen");
}

async function openSearch(held: HeldKey, orTrigger: boolean): Promise<boolean> {
  const line = await held.lineAsTyped();
  if (!line) return false;
  if (!isEmpty(line) && !isOpen(held.state.menu)) return orTrigger && trigger(held, false, false);
  held.apply({ kind: "search", line });
  return true;
}

/** Waits for the results of the query as typed, and says whether there are any. */
async function hasResults(held: HeldKey): Promise<boolean> {
  await held.until(() => isComplete(listNow(held)));
  return !held.waiter.interrupted && itemsOf(listNow(held)).length > 0;
}

/** The top result counts as selected from the start. */
async function moveInResults(held: HeldKey, rows: number): Promise<true> {
  if (!(await hasResults(held))) return true;
  if (listNow(held)?.selected === undefined) held.apply({ kind: "move", rows: 1 });
  held.apply({ kind: "move", rows });
  return true;
}

/** The key is never the shell's: an Enter would run the line. */
async function takeResult(held: HeldKey): Promise<true> {
  if (!(await hasResults(held))) return true;
  const list = listNow(held) as List;
  const { line } = list.request;
  const edited = await held.insert(line, itemsOf(list)[list.selected ?? 0] as Suggestion);
  if (edited.kind === "done") held.apply({ kind: "accepted", from: line, closes: true });
  else held.apply({ kind: "refused", why: edited.kind === "failed" ? edited.why : "changed" });
  return true;
}

async function enter(held: HeldKey): Promise<true> {
  const line = listNow(held)?.request.line as ShellLine;
  const row = selectedRow(held) as Suggestion;
  const edited = await insertRow(held, line, row);
  if (edited.kind !== "done") {
    held.apply({ kind: "refused", why: edited.kind === "failed" ? edited.why : "changed" });
  } else if (row.insertOnly) {
    held.apply({ kind: "accepted", from: line, closes: closesAfter(held, row) });
  } else {
    held.apply({ kind: "pass", key: { kind: "key", name: "enter", bytes: Buffer.from("\r"), at: held.now } });
  }
  return true;
}

async function move(held: HeldKey, rows: number): Promise<boolean> {
  const line = await lineToComplete(held);
  if (!line || !(await rowsFor(held, line, 0))?.items.length) return false;
  // Enter must never act on a selection that has not been shown.
  if (!(await held.until(() => held.state.shown.list, held.now + echoMs(held.state.setup)))) return false;
  held.apply({ kind: "move", rows });
  return true;
}

async function cycle(held: HeldKey, by: number): Promise<boolean> {
  const line = await held.lineAsTyped();
  const { menu } = held.state;
  if (!line || menu.kind !== "cycling") return false;
  const { rows, position } = menu.cycle;
  await showInLine(held, line, { ...menu.cycle, position: (position + by + rows.length) % rows.length });
  return true;
}

async function takeGreyText(held: HeldKey, whole: boolean): Promise<boolean> {
  // What the person saw when they pressed the key, whatever the engine has said since.
  const { greyText: seen, shown } = held.state;
  const line = await held.lineAsTyped();
  const rest = line ? restOf(seen, line) : "";
  const visible = inSight(rest, shown.hiddenLength);
  if (!line || visible === "") return false;
  const taken = whole ? visible : nextPart(visible);
  const edited = await held.edit(line, { before: wholeLine(line).before + taken, after: "" });
  if (edited.kind === "done") held.apply({ kind: "accepted", from: line, closes: taken === rest });
  return edited.kind === "done";
}

async function restore(held: HeldKey, earlier: ShellLine): Promise<true> {
  const line = await held.lineAsTyped();
  if (line) await held.edit(line, wholeLine(earlier));
  return true;
}

export function perform(held: HeldKey, action: Action): Promise<boolean> {
  switch (action.kind) {
    case "tab":
      return tab(held, action.isDoubleTap);
    case "trigger":
      return trigger(held, action.alsoAccepts, action.isDoubleTap);
    case "search":
      return openSearch(held, action.orTrigger);
    case "take-result":
      return takeResult(held);
    case "move-in-results":
      return moveInResults(held, action.rows);
    case "enter":
      return enter(held);
    case "move":
      return move(held, action.rows);
    case "cycle":
      return cycle(held, action.by);
    case "take-grey-text":
      return takeGreyText(held, action.whole);
    case "restore":
      return restore(held, action.line);
  }
}
