import type { ShellLine } from "../parser/marks.ts";
import type { Suggestion, Suggestions, TabAction } from "../suggest/types.ts";
import type { SuggestOptions } from "../suggest/worker/client.ts";
import { sameLine } from "./line.ts";

/** One question to the engine. Its answers come back with this very object, which tells them from late ones. */
export interface Request {
  readonly line: ShellLine;
  readonly options: SuggestOptions;
  readonly at: number;
}

/** The engine's answer for a line, and the person's place in it. */
export interface List {
  readonly request: Request;
  /** When the line became the one to show rows for. */
  readonly since: number;
  /** Until `current`, these are for an earlier line. They stay up so that the popup does not blink. */
  readonly suggestions?: Suggestions;
  readonly current: boolean;
  readonly selected?: number;
  /** The same for the line after a space, asked for before that key comes. */
  readonly ahead?: { readonly request: Request; readonly suggestions?: Suggestions };
}

/** After a longer pause the files may have changed, and nobody misses the few milliseconds. */
const AHEAD_KEEPS_MS = 5000;
/** A name that is typed in full ranks among the first. */
const ROWS_SEARCHED_FOR_WORD = 8;

export const identityOf = ({ kind, names }: Suggestion): string => `${kind} ${names[0]}`;

export const itemsOf = (list: List | undefined): Suggestion[] =>
  (list?.current && list.suggestions?.items) || [];

export const isComplete = (list: List | undefined): boolean =>
  list?.current === true && !list.suggestions?.loading;

/** The list for `line`. With `options`, the engine is asked again even if the line is the same. */
export function listFor(
  list: List | undefined,
  line: ShellLine,
  now: number,
  options?: SuggestOptions,
): List {
  if (list && !options && sameLine(line, list.request.line)) return list;
  const stale = { since: now, suggestions: list?.suggestions, current: false };
  const request = { line, options: options ?? {}, at: now };
  const ahead = options ? undefined : list?.ahead;
  const isFresh = ahead && sameLine(line, ahead.request.line) && now <= ahead.request.at + AHEAD_KEEPS_MS;
  const early = isFresh ? ahead.suggestions : undefined;
  // The early rows come from local state alone, so the engine is asked again. They show meanwhile, unless what
  // they lack would go above them.
  const isWorthShowing = early && (!early.heldBack || early.items[0]?.kind === "subcommand");
  const asked = { ...stale, request };
  return isWorthShowing ? receive(asked, request, { ...early, loading: true, heldBack: false }) : asked;
}

/** Once a command, subcommand or option is typed in full, the next key is most likely a space. */
export function askAhead(list: List, now: number): List {
  const { line } = list.request;
  if (list.ahead || !isComplete(list) || line.after !== "") return list;
  const word = line.before.slice(line.before.lastIndexOf(" ") + 1);
  const isWhole = itemsOf(list)
    .slice(0, ROWS_SEARCHED_FOR_WORD)
    .some(({ kind, names }) => kind !== "history" && kind !== "folder" && names.includes(word));
  if (!isWhole) return list;
  return {
    ...list,
    ahead: { request: { line: { ...line, before: `${line.before} ` }, options: { isEarly: true }, at: now } },
  };
}

/** Tab's decision counts rows as the engine sent them. This makes it count them in `items`. */
function withItems(result: Suggestions, items: Suggestion[], earliestEdit: number): Suggestions {
  const place = (row: number): number => {
    const identity = identityOf(result.items[row] as Suggestion);
    return items.findIndex((item) => identityOf(item) === identity);
  };
  const renumber = (action: TabAction, ifGone: TabAction): TabAction => {
    if (action.kind === "start") return action.edit.start < earliestEdit ? ifGone : action;
    if (action.kind === "row") return place(action.row) < 0 ? ifGone : { ...action, row: place(action.row) };
    if (action.kind !== "cycle") return action;
    const rows = action.rows.map(place).filter((row) => row >= 0);
    return rows.length > 0 ? { ...action, rows } : ifGone;
  };
  const tab = result.tab && {
    single: renumber(result.tab.single, { kind: "shell" }),
    unseen: renumber(result.tab.unseen, { kind: "shell" }),
    double: renumber(result.tab.double, { kind: "stay" }),
  };
  return { ...result, items, tab };
}

export function receive(list: List, request: Request, result: Suggestions): List {
  if (request === list.ahead?.request) return { ...list, ahead: { request, suggestions: result } };
  if (request !== list.request) return list;
  // The finished lines of a multi-line command can no longer be edited.
  const earliestEdit = request.line.earlier.length;
  if (earliestEdit === 0 && list.selected === undefined)
    return { ...list, suggestions: result, current: true };
  let items = result.items.filter(({ edit }) => edit.start >= earliestEdit);
  if (list.selected !== undefined) {
    // Late rows go below, so that nothing moves under the selection.
    const shown = new Set(itemsOf(list).map(identityOf));
    items = [...itemsOf(list), ...items.filter((item) => !shown.has(identityOf(item)))];
  }
  return { ...list, suggestions: withItems(result, items, earliestEdit), current: true };
}

/** A step past the last row wraps round, a step above the first selects nothing, and a page stops at the end. */
export function move(list: List, rows: number): List {
  const last = itemsOf(list).length - 1;
  const target = (list.selected ?? -1) + rows;
  if (rows === 1 && target > last) return { ...list, selected: 0 };
  if (rows === -1 && target < 0) return { ...list, selected: list.selected === undefined ? last : undefined };
  return { ...list, selected: Math.max(0, Math.min(last, target)) };
}
