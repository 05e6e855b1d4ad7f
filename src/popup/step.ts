import { askFor, type GreyText, isWelcomeOn, withPrediction } from "./grey-text.ts";
import { afterSending, pass, takeKey } from "./keys.ts";
import { askAhead, type List, listFor, move, type Request, receive } from "./list.ts";
import { CLOSED, endDismissal, follow, isOpen, listOf, tabOf, withList, withTab } from "./menu.ts";
import { sceneChangesAt } from "./scene.ts";
import { searchFor } from "./search.ts";
import {
  type AtPrompt,
  type Change,
  type Effect,
  type Event,
  echoMs,
  knownLine,
  PLAIN,
  paintsGreyText,
  type Setup,
  type State,
} from "./state.ts";
import { afterAnswer, afterOutput, beforeAnyKey } from "./typing.ts";

/** fish redraws in several writes, and its report should follow the last. */
const SIGNAL_AFTER_MS = 5;
/** The usual limit for a double click, which a double tap is much like. */
const DOUBLE_TAP_MS = 500;

type EventOf<Kind extends Event["kind"]> = Extract<Event, { kind: Kind }>;

function newPrompt(setup: Setup, now: number): AtPrompt {
  return {
    kind: "prompt",
    setup,
    hooks: "unread",
    typing: beforeAnyKey(now + echoMs(setup)),
    menu: CLOSED,
    greyText: { welcome: false },
    lastKey: PLAIN,
    drawing: { editing: false },
    shown: { list: false, pageSize: 1, greyText: false, hiddenLength: 0 },
    quietUntil: 0,
  };
}

/** A list that has just become current brings the prediction for its line. */
function greyTextFrom(greyText: GreyText, before: List | undefined, list: List | undefined): GreyText {
  const isNew = list?.current && (list.suggestions !== before?.suggestions || !before?.current);
  return isNew && list.suggestions ? withPrediction(greyText, list.request.line, list.suggestions) : greyText;
}

/** Points the engine at the line. Asking about the line that is expected lets it work while the shell echoes. */
function tick(state: AtPrompt, now: number): Change {
  const { typing, setup, drawing, signalAt } = state;
  const onScreen = knownLine(state, now);
  const line = onScreen && (typing.expected ?? onScreen);
  const menu = follow(typing.expected ? state.menu : endDismissal(state.menu, onScreen), line, now);

  const asksAlone = line && !listOf(menu) && paintsGreyText(setup, line) && isWelcomeOn(state.greyText, line);
  const greyText = asksAlone ? askFor(state.greyText, line, now) : { ...state.greyText, request: undefined };

  const needsSignal = isOpen(menu) && !onScreen && setup.answersSignal && drawing.editing;
  const signals = needsSignal && signalAt !== undefined && now >= signalAt;
  return {
    state: { ...state, menu, greyText, signalAt: signals ? undefined : signalAt },
    effects: signals ? [{ kind: "signal" }] : [],
  };
}

function afterRows(state: AtPrompt, { request, suggestions }: EventOf<"rows">): AtPrompt {
  if (request !== state.greyText.request) {
    return { ...state, menu: withList(state.menu, (list) => receive(list, request, suggestions)) };
  }
  return { ...state, greyText: withPrediction(state.greyText, request.line, suggestions) };
}

function afterAccept(
  state: AtPrompt,
  { from, finishedAt, closes }: EventOf<"accepted">,
  now: number,
): AtPrompt {
  const earlier = state.lastKey.kind === "accept" ? state.lastKey.undo : [];
  // A Tab that came while the first was still at work was not a reply to what that one inserted.
  const doubleTapUntil = finishedAt === undefined ? 0 : Math.max(finishedAt + DOUBLE_TAP_MS, now);
  return {
    ...state,
    menu: closes
      ? CLOSED
      : withList(withTab(state.menu, undefined), (list) => ({ ...list, selected: undefined })),
    greyText: { ...state.greyText, welcome: true },
    lastKey: { kind: "accept", undo: from ? [...earlier, from] : earlier, doubleTapUntil },
  };
}

/** The events that only change the state. */
function update(state: AtPrompt, event: Event, now: number): AtPrompt {
  const { typing, menu } = state;
  switch (event.kind) {
    case "hooks":
      return { ...state, hooks: event.hooks };
    case "output": {
      // That line is from before the last key.
      if (event.line && event.drawing.awaited === "report") return { ...state, drawing: event.drawing };
      const hasLostLine = typing.seen !== undefined && event.line === undefined;
      const signalAt = state.signalAt !== undefined || hasLostLine ? now + SIGNAL_AFTER_MS : undefined;
      return { ...state, typing: afterOutput(typing, event.line), drawing: event.drawing, signalAt };
    }
    case "editing":
      return { ...state, typing: { ...typing, doubtful: false } };
    case "answer":
      return {
        ...state,
        // An answer that comes late shows that the shell was only busy.
        hooks: state.hooks === "deaf" ? "ready" : state.hooks,
        typing: event.line ? afterAnswer(typing, event.line) : typing,
        answer: { line: event.line },
        signalAt: now + SIGNAL_AFTER_MS,
      };
    case "resize":
      return { ...state, quietUntil: event.quietUntil };
    case "painted": {
      // Not before the rows are up, so that nothing competes with drawing them.
      const looksAhead = event.shown.list && !typing.expected && menu.kind === "open";
      return {
        ...state,
        shown: event.shown,
        menu: looksAhead ? withList(menu, (list) => askAhead(list, now)) : menu,
      };
    }
    case "rows":
      return afterRows(state, event);
    case "ask": {
      const asked = event.byTrigger || (menu.kind === "open" && menu.asked);
      const list = listFor(listOf(menu), event.line, now, event.options);
      return { ...state, menu: withTab({ kind: "open", asked, list }, tabOf(menu) && "kept") };
    }
    case "move":
      return { ...state, menu: withList(menu, (list) => move(list, event.rows)) };
    case "cycle":
      return { ...state, menu: { kind: "cycling", cycle: event.cycle } };
    case "search":
      return { ...state, menu: searchFor(event.line, "", now), lastKey: PLAIN };
    case "accepted":
      return afterAccept(state, event, now);
    case "no-choice":
      return { ...state, menu: withTab(menu, "kept") };
    case "refused":
      return {
        ...state,
        menu: CLOSED,
        lastKey: { kind: "refused", why: event.why, dropsUntil: now, dropped: false },
      };
    default:
      return state;
  }
}

function atPrompt(state: AtPrompt, event: Event, now: number): Change {
  if (event.kind === "tick") return tick(state, now);
  if (event.kind !== "key" && event.kind !== "pass" && event.kind !== "sent") {
    return { state: update(state, event, now), effects: [] };
  }
  const handle = event.kind === "key" ? takeKey : event.kind === "pass" ? pass : afterSending;
  // The key's echo brings this forward. Asked any sooner, fish would report the line as it was before the key.
  // It is set for every shell, since keys may come before the setup that says whether this one answers.
  const signalAt = event.key.kind === "report" ? state.signalAt : now + echoMs(state.setup);
  return handle({ ...state, signalAt }, event.key, now);
}

function change(state: State, event: Event, now: number): Change {
  const { setup } = state;
  if (event.kind === "setup") return { state: { ...state, setup: event.setup }, effects: [] };
  if (event.kind === "prompt") return { state: newPrompt(setup, now), effects: [] };
  if (event.kind === "command") return { state: { kind: "running", setup }, effects: [] };
  if (state.kind === "running") {
    const isKey = event.kind === "key" || event.kind === "pass";
    return { state, effects: isKey ? [{ kind: "send", bytes: event.key.bytes }] : [] };
  }
  const { state: next, effects } = atPrompt(state, event, now);
  if (next.kind === "running") return { state: next, effects };
  const greyText = greyTextFrom(next.greyText, listOf(state.menu), listOf(next.menu));
  return { state: { ...next, greyText }, effects };
}

/** The engine works on one request at a time, and a new one supersedes it. */
function wantedRequest(state: State): Request | undefined {
  if (state.kind === "running") return undefined;
  const list = listOf(state.menu);
  return list?.ahead?.request ?? list?.request ?? state.greyText.request;
}

function wakeTimes(state: AtPrompt, now: number): (number | undefined)[] {
  const { menu, typing, setup } = state;
  return [
    menu.kind === "delayed" ? menu.opensAt : undefined,
    isOpen(menu) && setup.answersSignal && !knownLine(state, now) ? state.signalAt : undefined,
    isOpen(menu) ? typing.unknownUntil : undefined,
    sceneChangesAt(state, now),
  ];
}

/** Pure. `wakeAt` is when a `tick` would next change something, if nothing else has happened by then. */
export function step(state: State, event: Event, now: number): Change & { wakeAt?: number } {
  const { state: next, effects } = change(state, event, now);
  const request = wantedRequest(next);
  const toEngine: Effect[] = [];
  if (request !== wantedRequest(state))
    toEngine.push(request ? { kind: "suggest", request } : { kind: "cancel" });
  const times = next.kind === "prompt" ? wakeTimes(next, now) : [];
  const due = times.filter((time): time is number => time !== undefined && time > now);
  return {
    state: next,
    effects: [...toEngine, ...effects],
    wakeAt: due.length > 0 ? Math.min(...due) : undefined,
  };
}
