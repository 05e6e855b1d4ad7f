import type { Config } from "../config/schema.ts";
import type { ShellLine } from "../parser/marks.ts";
import type { Suggestions } from "../suggest/types.ts";
import { isBlank, sameLine } from "./line.ts";
import { type List, listFor } from "./list.ts";

/** Tab is going through rows as zsh does: each press puts the next one in the line. */
export interface Cycle {
  /** The line that the rows are for. */
  readonly origin: ShellLine;
  readonly suggestions: Suggestions;
  readonly rows: readonly number[];
  readonly position: number;
}

/** The shell's line stays as it is, while the keys go into `query`. */
export interface Search {
  readonly kind: "searching";
  readonly line: ShellLine;
  readonly query: string;
  readonly list: List;
}

/**
 * The last key was a Tab that made no choice. If it was `passed` to the shell, the list stays only while the shell
 * neither changes the line nor draws a list of its own.
 */
export type UndecidedTab = "kept" | "passed";

export type Menu =
  | { readonly kind: "closed" }
  /** By Esc, until the next word. `after` is the line up to the word that it was closed on. */
  | { readonly kind: "dismissed"; readonly after: string }
  /** Typing has to pause before it opens. */
  | { readonly kind: "delayed"; readonly opensAt: number; readonly over?: ShellLine }
  /** A key was typed over this line. Until the line changes, that key may have done something else. */
  | { readonly kind: "opening"; readonly over?: ShellLine }
  /** `asked`: by the trigger key, so it may show on a blank line, and at its full height. */
  | { readonly kind: "open"; readonly asked: boolean; readonly list?: List; readonly tab?: UndecidedTab }
  | { readonly kind: "cycling"; readonly cycle: Cycle }
  | Search;

export const CLOSED: Menu = { kind: "closed" };

/** Whether its keys are ours, though there may be nothing to show yet. */
export const isOpen = ({ kind }: Menu): boolean =>
  kind === "opening" || kind === "open" || kind === "cycling" || kind === "searching";

export const tabOf = (menu: Menu): UndecidedTab | undefined => (menu.kind === "open" ? menu.tab : undefined);

export const hasPassedTab = (menu: Menu): boolean => tabOf(menu) === "passed";

export const withTab = (menu: Menu, tab: UndecidedTab | undefined): Menu =>
  menu.kind === "open" ? { ...menu, tab } : menu;

export const listOf = (menu: Menu): List | undefined => ("list" in menu ? menu.list : undefined);

export function withList(menu: Menu, change: (list: List) => List): Menu {
  return "list" in menu && menu.list ? { ...menu, list: change(menu.list) } : menu;
}

const beforeLastWord = ({ before }: ShellLine): string => before.slice(0, before.lastIndexOf(" ") + 1);

export const dismissedOn = (line: ShellLine | undefined): Menu =>
  line ? { kind: "dismissed", after: beforeLastWord(line) } : CLOSED;

/** A dismissal ends when the line has moved on to another word. */
export function endDismissal(menu: Menu, line: ShellLine | undefined): Menu {
  if (menu.kind !== "dismissed" || !line) return menu;
  return line.before === "" || beforeLastWord(line) !== menu.after ? CLOSED : menu;
}

/** `text`, or a Backspace if it is empty, is on its way to turn the line `over` into `expected`. */
export function afterTyping(
  menu: Menu,
  { text, over, expected }: { text: string; over?: ShellLine; expected?: ShellLine },
  { auto_trigger, delay_ms, auto_chars }: Config["trigger"],
  now: number,
): Menu {
  if (menu.kind === "open" && !hasPassedTab(menu))
    return { kind: "open", asked: false, list: menu.list && { ...menu.list, selected: undefined } };
  if (menu.kind === "opening") return menu;
  if (!text.includes(" ") && endDismissal(menu, expected).kind === "dismissed") return menu;
  if (!auto_trigger) return CLOSED;
  const opensAtOnce = delay_ms === 0 || auto_chars.some((character) => text.endsWith(character));
  return opensAtOnce ? { kind: "opening", over } : { kind: "delayed", opensAt: now + delay_ms, over };
}

/** Opens it when its time has come, and keeps its list on `line`, which is absent while the line is unknown. */
export function follow(menu: Menu, line: ShellLine | undefined, now: number): Menu {
  if (menu.kind === "delayed" && now >= menu.opensAt)
    return follow({ kind: "opening", over: menu.over }, line, now);
  if (!line) return menu;
  if (menu.kind === "opening" && !sameLine(line, menu.over))
    return follow({ kind: "open", asked: false }, line, now);
  if (menu.kind !== "open") return menu;
  if (hasPassedTab(menu) && !sameLine(line, menu.list?.request.line)) return CLOSED;
  return { ...menu, list: isBlank(line) && !menu.asked ? undefined : listFor(menu.list, line, now) };
}
