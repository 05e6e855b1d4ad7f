// Whose each key is, and what it does to the state.
import type { Config } from "../config/schema.ts";
import { isBound } from "./bindings.ts";
import { restOf } from "./grey-text.ts";
import { itemsOf } from "./list.ts";
import { afterTyping, CLOSED, dismissedOn, hasPassedTab, isOpen, listOf, type Menu } from "./menu.ts";
import { takeSearchKey } from "./search.ts";
import {
  type Action,
  type AtPrompt,
  type Change,
  echoMs,
  type Key,
  knownLine,
  PLAIN,
  type State,
} from "./state.ts";
import { afterOtherKey, afterText, awaitsEcho, settledLine } from "./typing.ts";

/** The key after one of these is the second half of a chord, or is to be taken literally. */
const PREFIXES = new Set(["escape", "ctrl+x", "ctrl+v", "ctrl+q", "ctrl+]", "ctrl+alt+]"]);
const SUBMITS = new Set(["enter", "ctrl+j", "ctrl+m", "ctrl+o", "alt+enter"]);
/** Most terminals send one byte for this and for Ctrl+_, which is every shell's undo. */
const UNDO = "ctrl+/";

/** A terminal sends a key's bytes together, so this only has to outlast a split by the network or by tmux. */
const ESCAPE_WAIT_MS = 25;
/** How long readline waits after Esc, and so how slowly people may have learnt to type Esc then `.`. */
const AFTER_ESCAPE_MS = 500;
/** `.` and `_` insert the last argument. The others are the rest of an arrow key in its second form, or of a reply. */
const CONTINUES_ESCAPE = /^(?:[._]|O[A-DFHMP-S]|P[\d>!+])/;
/** A longer gap between keys means that the person has looked up and seen that nothing ran. */
const TYPING_PAUSE_MS = 700;

const nameOf = (key: Key): string => (key.kind === "key" ? key.name : "");

/** Whether plain text can go to the shell before it is looked at. */
export function passesText(state: State): boolean {
  if (state.kind === "running") return true;
  return (
    state.menu.kind !== "searching" && state.lastKey.kind !== "escape" && state.lastKey.kind !== "refused"
  );
}

/** How long the rest of a cut sequence is worth waiting for. */
export function patienceMs(state: State): number {
  if (state.kind === "running") return 0;
  if (state.menu.kind === "searching") return ESCAPE_WAIT_MS;
  return isOpen(state.menu) && (state.shown.list || state.typing.inFlight) ? ESCAPE_WAIT_MS : 0;
}

/** Any key but text closes the popup. The shell may have no answer to a Tab, though, so a list in sight awaits that. */
function menuAfter({ menu, shown, setup }: AtPrompt, key: Key): Menu {
  if (menu.kind === "dismissed") return menu;
  const isTab =
    nameOf(key) === "tab" && isBound(setup.config, "accept", key) && !setup.reboundKeys.includes("tab");
  const list = listOf(menu);
  const hasRows =
    (shown.list || hasPassedTab(menu)) && itemsOf(list).length > 0 && list?.selected === undefined;
  return isTab && hasRows && menu.kind === "open" ? { ...menu, tab: "passed" } : CLOSED;
}

/** The shell has the key. */
export function afterSending(state: AtPrompt, key: Key, now: number): Change {
  if (key.kind === "report") return { state, effects: [] };
  const { setup } = state;
  const name = nameOf(key);
  const followsPrefix = state.lastKey.kind === "prefix";

  if (!followsPrefix && (key.kind === "text" || name === "backspace")) {
    const text = key.kind === "text" ? key.text : "";
    const typing = afterText(state.typing, text, now);
    const typed = { text, over: settledLine(typing, now), expected: typing.expected };
    const menu = afterTyping(state.menu, typed, setup.config.trigger, now);
    return {
      state: { ...state, typing, menu, lastKey: PLAIN, greyText: { ...state.greyText, welcome: true } },
      effects: [{ kind: "track", effect: "typing" }],
    };
  }

  const isPrefix = !followsPrefix && PREFIXES.has(name) && !(setup.viMode && name === "escape");
  const mayLeaveInsertMode = setup.viMode && !setup.seesViMode && /^(escape|alt\+|unknown)/.test(name);
  return {
    state: {
      ...state,
      typing: afterOtherKey(state.typing, SUBMITS.has(name) || mayLeaveInsertMode, now, echoMs(setup)),
      menu: menuAfter(state, key),
      lastKey: isPrefix ? { kind: "prefix" } : PLAIN,
      greyText: { ...state.greyText, welcome: false },
    },
    effects: [{ kind: "track", effect: "other" }],
  };
}

export function pass(state: AtPrompt, key: Key, now: number): Change {
  const sent = afterSending(state, key, now);
  return { state: sent.state, effects: [...sent.effects, { kind: "send", bytes: key.bytes }] };
}

const hold = (state: AtPrompt, key: Key, action: Action): Change => ({
  state,
  effects: [{ kind: "hold", key, action }],
});

/** Whether this belongs with the Esc that closed the popup. */
function continuesEscape(escapeKey: Key, key: Key): boolean {
  const isSoon = key.at - escapeKey.at <= AFTER_ESCAPE_MS;
  const text = key.bytes.toString("latin1", 0, 2);
  // Nobody types the whole rest of a sequence at once, so that counts however late it is.
  if (key.kind !== "text" && /^[[\]]/.test(text)) return isSoon || key.bytes.length > 1;
  return isSoon && CONTINUES_ESCAPE.test(text);
}

/** Deals with a key whose meaning the one before it has settled. */
function followLastKey(state: AtPrompt, key: Key, now: number): Change | undefined {
  const { lastKey } = state;
  if (lastKey.kind === "escape" && continuesEscape(lastKey.key, key)) {
    const bytes = Buffer.concat([lastKey.key.bytes, key.bytes]);
    return pass(state, { kind: "key", name: "unknown", bytes, at: key.at }, now);
  }
  if (key.kind === "report" || lastKey.kind === "prefix") return pass(state, key, now);
  if (lastKey.kind === "refused" && key.at <= lastKey.dropsUntil && nameOf(key) !== "ctrl+c") {
    const dropsUntil = Math.max(lastKey.dropsUntil, key.at + TYPING_PAUSE_MS);
    return { state: { ...state, lastKey: { ...lastKey, dropsUntil, dropped: true } }, effects: [] };
  }
  const earlier = lastKey.kind === "accept" && nameOf(key) === UNDO ? lastKey.undo.at(-1) : undefined;
  if (lastKey.kind !== "accept" || !earlier) return undefined;
  const undone = { ...lastKey, undo: lastKey.undo.slice(0, -1), doubleTapUntil: 0 };
  // vi's insert mode has no undo key, and zsh would insert the byte.
  if (state.setup.viMode) return hold({ ...state, lastKey: undone }, key, { kind: "restore", line: earlier });
  const passed = pass(state, key, now);
  return { ...passed, state: { ...(passed.state as AtPrompt), lastKey: undone } };
}

/** What a named key does, if it is ours. */
function actionFor(state: AtPrompt, key: Key, now: number): Action | "dismiss" | undefined {
  const { menu, shown, lastKey, setup } = state;
  const name = nameOf(key);
  const is = (action: keyof Config["keybindings"]): boolean => isBound(setup.config, action, key);
  const isDoubleTap = lastKey.kind === "accept" && key.at <= lastKey.doubleTapUntil;
  const line = state.typing.expected ?? knownLine(state, now);
  const hasSelection = shown.list && listOf(menu)?.selected !== undefined;

  if (setup.reboundKeys.includes(name) && !hasSelection && menu.kind !== "cycling") return undefined;
  // bash lists only on a second Tab in a row, and a list that is not back yet may be giving way to the shell's menu.
  if (hasPassedTab(menu) && (name === "tab" || !shown.list)) return undefined;
  if (is("search")) return { kind: "search", orTrigger: is("trigger") };
  if (is("trigger") && !(is("accept") && isOpen(menu))) {
    return { kind: "trigger", alsoAccepts: is("accept"), isDoubleTap };
  }
  if (menu.kind === "cycling" && name !== "enter") {
    if (is("accept") || is("navigate_down")) return { kind: "cycle", by: 1 };
    if (is("navigate_up") || name === "shift+tab") return { kind: "cycle", by: -1 };
  } else if (menu.kind === "opening" || menu.kind === "open") {
    if (is("accept_and_enter") && hasSelection) return { kind: "enter" };
    // Bound to accept, Enter would otherwise insert a row after each word and never run the line.
    if (name === "enter" && line?.before.endsWith(" ") && !hasSelection) return undefined;
    if (is("accept")) return { kind: "tab", isDoubleTap };
    if (is("navigate_down")) return { kind: "move", rows: 1 };
    if (is("navigate_up") && hasSelection) return { kind: "move", rows: -1 };
    if (name === "shift+tab" && !is("dismiss")) return { kind: "move", rows: -1 };
    if (name === "pagedown") return { kind: "move", rows: shown.pageSize };
    if (name === "pageup" && hasSelection) return { kind: "move", rows: -shown.pageSize };
  } else if (isDoubleTap && is("accept") && name !== "enter" && setup.config.suggest.tab !== "top") {
    // The first Tab closed the popup, and the shell would begin a new argument with this one.
    return { kind: "tab", isDoubleTap };
  }
  if (is("dismiss") && isOpen(menu) && shown.list) return "dismiss";

  if (!shown.greyText || !line || restOf(state.greyText, line) === "") return undefined;
  // A key that is held down was not pressed for this text, unless it has been taking it word by word.
  const isRepeat = key.kind === "key" && key.isRepeat;
  if (is("take_grey_word") && (!isRepeat || lastKey.kind === "accept"))
    return { kind: "take-grey-text", whole: false };
  return is("take_grey_text") && !isRepeat ? { kind: "take-grey-text", whole: true } : undefined;
}

function dismiss(state: AtPrompt, key: Key, now: number): Change {
  const dismissed = { ...state, menu: dismissedOn(state.typing.expected ?? knownLine(state, now)) };
  if (nameOf(key) !== "escape") return { state: { ...dismissed, lastKey: PLAIN }, effects: [] };
  if (state.setup.viMode) return pass(dismissed, key, now);
  return { state: { ...dismissed, lastKey: { kind: "escape", key } }, effects: [] };
}

export function takeKey(state: AtPrompt, key: Key, now: number): Change {
  const settled = followLastKey(state, key, now);
  if (settled) return settled;
  if (state.menu.kind === "searching" && nameOf(key) !== "ctrl+c")
    return takeSearchKey(state, state.menu, key, now);
  const mayKnowLine = knownLine(state, now) || awaitsEcho(state.typing, now) || state.hooks === "reading";
  const action = key.kind === "key" && mayKnowLine ? actionFor(state, key, now) : undefined;
  if (!action) return pass(state, key, now);
  if (action === "dismiss") return dismiss(state, key, now);
  const goesOnAccepting = state.lastKey.kind === "accept" && action.kind !== "move";
  return hold(goesOnAccepting ? state : { ...state, lastKey: PLAIN }, key, action);
}
