import type { SearchView } from "../overlay/search.ts";
import type { ShellLine } from "../parser/marks.ts";
import { type Suggestions, tabAction } from "../suggest/types.ts";
import { restOf } from "./grey-text.ts";
import { isEmpty, sameLine } from "./line.ts";
import type { List } from "./list.ts";
import { type Cycle, hasPassedTab, listOf, type Search } from "./menu.ts";
import { type AtPrompt, knownLine, paintsGreyText, type Refusal, type Setup, type State } from "./state.ts";

export interface ListScene {
  kind: "list";
  /** The line on screen. */
  line: ShellLine;
  /** The rows are for that line and a space, which shows nothing, so they need not wait for its echo. */
  awaitsSpace: boolean;
  suggestions: Suggestions;
  selected: number | undefined;
  /** The row that Tab would take. */
  marked: number | undefined;
  /** The start that Tab would insert instead. */
  sharedStart: string | undefined;
  /** After a Tab that made no choice: the key that moves into the list, or "" if there is none. */
  choiceKey: string | undefined;
  /** That Tab went to the shell, so the rows give way to any list that the shell draws. */
  givesWay: boolean;
  spinnerTick: number | undefined;
  /** The person has asked for it or moved into it, so it may scroll the window as far as it needs. */
  invited: boolean;
  /** The rows are for another line: good enough to stay up, but not to be drawn afresh. */
  stale: boolean;
}

export interface SearchScene {
  kind: "search";
  line: ShellLine;
  view: SearchView;
}

/** What should be on screen. */
export interface Scene {
  below?: ListScene | SearchScene | { kind: "message"; text: string };
  greyText: string;
  /** The shell is about to draw, so things may be erased but nothing may be painted. */
  waits: boolean;
}

/** Rows for an earlier line stay up this long while the engine works on the new one. */
const STALE_ROWS_MS = 200;
/** The screen cannot always show that zsh has drawn the line that it reported, as with a control character. */
const REDRAW_MS = 50;
/** On Tab, a shell may redraw its line first and its own list after that. Ours should not flash up in between. */
const SHELL_LIST_MS = 100;
/**
 * A window is narrowed in steps, and each would rewrap the popup and could push the line into the scrollback. So it
 * stays away this long, unless a key is typed. A key that moves into it waits longer than this.
 */
const NEXT_RESIZE_MS = 750;
/** Most generators end sooner, and a spinner that flashes by is noise. */
const SPINNER_AFTER_MS = 100;
const SPINNER_STEP_MS = 80;

const REFUSALS: Record<Refusal, string> = {
  silent: "the shell did not answer",
  changed: "the row could not be inserted",
};

const awaitsSpace = ({ request }: List, line: ShellLine): boolean =>
  sameLine(request.line, { ...line, before: `${line.before} ` });

function isStale(list: List, line: ShellLine | undefined): boolean {
  return !list.current || !line || !(sameLine(list.request.line, line) || awaitsSpace(list, line));
}

const staleUntil = ({ setup }: AtPrompt, list: List): number => list.since + STALE_ROWS_MS + setup.delayMs;

const spinsFrom = ({ setup }: AtPrompt, list: List): number | undefined =>
  setup.config.popup.spinner && list.suggestions?.loading
    ? list.since + SPINNER_AFTER_MS + setup.delayMs
    : undefined;

function waitsUntil({ drawing, typing, quietUntil, setup, menu }: AtPrompt): number {
  const drawsInMs = hasPassedTab(menu) ? SHELL_LIST_MS : drawing.awaited === "maybe-draw" ? REDRAW_MS : 0;
  const mayDrawUntil = drawsInMs && typing.lastKeyAt + drawsInMs + setup.delayMs;
  const mayBeResizing = quietUntil > 0 && typing.lastKeyAt < quietUntil;
  return Math.max(quietUntil + (mayBeResizing ? NEXT_RESIZE_MS : 0), mayDrawUntil);
}

const keyIntoList = ({ config, reboundKeys }: Setup): string =>
  [...config.keybindings.navigate_down, "shift+tab"].find((key) => !reboundKeys.includes(key)) ?? "";

function cycleScene({ suggestions, rows, position }: Cycle, line: ShellLine): ListScene {
  return {
    kind: "list",
    line,
    awaitsSpace: false,
    suggestions,
    selected: rows[position],
    marked: rows[(position + 1) % rows.length],
    sharedStart: undefined,
    choiceKey: undefined,
    givesWay: false,
    spinnerTick: undefined,
    invited: false,
    stale: false,
  };
}

function listScene(state: AtPrompt, line: ShellLine, now: number): ListScene | undefined {
  const { menu } = state;
  if (menu.kind === "cycling") return cycleScene(menu.cycle, line);
  if (menu.kind !== "open" || !menu.list?.suggestions) return undefined;
  const { list } = menu;
  const { suggestions, selected } = menu.list;
  const stale = isStale(list, line);
  if (stale && now >= staleUntil(state, list)) return undefined;
  const tab = selected === undefined ? tabAction(suggestions) : undefined;
  const hasNoPick = tab?.kind === "stay" || tab?.kind === "shell";
  const spinning = now - (spinsFrom(state, list) ?? Number.POSITIVE_INFINITY);
  return {
    kind: "list",
    line,
    awaitsSpace: list.current && awaitsSpace(list, line),
    suggestions,
    selected,
    marked: tab?.kind === "row" ? tab.row : tab?.kind === "cycle" ? tab.rows[0] : selected,
    sharedStart: tab?.kind === "start" ? tab.text : undefined,
    choiceKey: menu.tab && hasNoPick && suggestions.items.length > 0 ? keyIntoList(state.setup) : undefined,
    givesWay: hasPassedTab(menu),
    spinnerTick: spinning >= 0 ? Math.floor(spinning / SPINNER_STEP_MS) : undefined,
    invited: menu.asked || selected !== undefined,
    stale,
  };
}

function searchScene({ line, query, list: { suggestions, selected = 0 } }: Search): SearchScene {
  const subject = isEmpty(line) ? "history" : "names";
  return { kind: "search", line, view: { subject, query, suggestions, selected } };
}

export function sceneOf(state: State, now: number): Scene {
  if (state.kind === "running") return { greyText: "", waits: false };
  const { lastKey } = state;
  const waits = now < waitsUntil(state);
  if (lastKey.kind === "refused") {
    const text = `ghostline: nothing ran: ${REFUSALS[lastKey.why]}${lastKey.dropped ? "; later keys were dropped" : ""}`;
    return { below: { kind: "message", text }, greyText: "", waits };
  }
  // A search takes every key, so it stays in sight even if a background job's output has hidden the line.
  if (state.menu.kind === "searching") return { below: searchScene(state.menu), greyText: "", waits };
  const line = knownLine(state, now);
  if (!line) return { greyText: "", waits };
  const below = listScene(state, line, now);
  // With a row selected, that row is what the line is about to become.
  const showsGreyText = paintsGreyText(state.setup, line) && below?.selected === undefined;
  const greyText = showsGreyText ? restOf(state.greyText, line) : "";
  return { below, greyText, waits: waits || state.drawing.awaited === "draw" };
}

/** When time alone will next change the scene. */
export function sceneChangesAt(state: AtPrompt, now: number): number | undefined {
  if (now < waitsUntil(state)) return waitsUntil(state);
  const list = listOf(state.menu);
  if (!list?.suggestions || state.menu.kind === "searching") return undefined;
  if (isStale(list, knownLine(state, now))) return staleUntil(state, list);
  const from = spinsFrom(state, list);
  if (from === undefined || now < from) return from;
  return from + (Math.floor((now - from) / SPINNER_STEP_MS) + 1) * SPINNER_STEP_MS;
}
