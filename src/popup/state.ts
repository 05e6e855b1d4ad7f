/**
 * The popup's state.
 *
 * Three parties run at their own pace: the person types, the shell echoes, and the engine answers. Any of them may
 * be ahead. Tab can arrive before the letters in front of it are on screen, and rows can arrive for a line that is
 * gone. So everything that happens is an `Event`, and one pure function, `step`, takes the state and the time and
 * returns the next state, what to do, and when it wants to be woken. The driver does the doing and owns the timers.
 * What should be on screen is another pure function of the state, `sceneOf`.
 *
 * Typing `c` after `git ` goes like this:
 *
 *   sent "c"   the line is expected to become `git c`, and the menu is `opening`
 *   output     the echo shows `git c`
 *   tick       the line has changed, so the menu is `open`; effect: ask the engine
 *   rows       the list is current, and the scene shows it
 *
 * The engine is asked only on a `tick`, which ends each batch, so a line that is typed and run in one read costs
 * nothing. A key that needs the shell or the engine, as Tab does, is held: `step` returns a `hold` effect, later
 * keys queue behind it, and a short async sequence in actions.ts waits on this state and sends events of its own.
 */
import type { Config } from "../config/schema.ts";
import type { InputEvent } from "../parser/key-decoder.ts";
import type { ShellLine } from "../parser/marks.ts";
import type { Awaiting, KeyEffect } from "../shells/line-reader.ts";
import type { Suggestions } from "../suggest/types.ts";
import type { SuggestOptions } from "../suggest/worker/client.ts";
import type { GreyText } from "./grey-text.ts";
import type { Request } from "./list.ts";
import type { Cycle, Menu } from "./menu.ts";
import { settledLine, type Typing } from "./typing.ts";

/** A piece of input, and when it arrived, which for a key that had to queue is earlier than its turn. */
export type Key = InputEvent & { at: number };

/** What holds from one prompt to the next, unless the settings or the shell change. */
export interface Setup {
  readonly config: Config;
  readonly viMode: boolean;
  /** The line becomes unknown in vi's command mode. If not, it looks there as it does in insert mode. */
  readonly seesViMode: boolean;
  readonly answersSignal: boolean;
  readonly drawsGreyText: boolean;
  readonly declinesGreyText: boolean;
  readonly reboundKeys: readonly string[];
  /** A round trip to the shell. */
  readonly delayMs: number;
}

/** How the shell's drawing stands. */
export interface Drawing {
  readonly editing: boolean;
  readonly awaited?: Awaiting;
}

/** What is on screen of ours. Keys act only on what the person can see. */
export interface Shown {
  readonly list: boolean;
  readonly pageSize: number;
  readonly greyText: boolean;
  /** How much of the grey text's end lies behind a `…`. */
  readonly hiddenLength: number;
}

/** Why Enter could not insert the selected row. */
export type Refusal = "silent" | "changed";

/** What the last key means for the next one. */
export type LastKey =
  | { readonly kind: "plain" }
  /** The next key is the second half of a chord, or is to be taken literally. */
  | { readonly kind: "prefix" }
  /** Esc closed the popup, and may yet turn out to be the start of something. */
  | { readonly kind: "escape"; readonly key: Key }
  /** `undo`: the line before each accept of this run. Until `doubleTapUntil`, another Tab is only habit. */
  | { readonly kind: "accept"; readonly undo: readonly ShellLine[]; readonly doubleTapUntil: number }
  /** Keys that arrive until `dropsUntil` were typed in the belief that the line had run. */
  | {
      readonly kind: "refused";
      readonly why: Refusal;
      readonly dropsUntil: number;
      readonly dropped: boolean;
    };

export interface AtPrompt {
  readonly kind: "prompt";
  readonly setup: Setup;
  /** `deaf`: the widget failed to answer, so no row could be inserted. */
  readonly hooks: "unread" | "reading" | "ready" | "deaf";
  readonly typing: Typing;
  readonly menu: Menu;
  readonly greyText: GreyText;
  readonly lastKey: LastKey;
  readonly drawing: Drawing;
  readonly shown: Shown;
  /** The widget's last answer. A new object for each one. */
  readonly answer?: { readonly line: ShellLine | undefined };
  /** When to ask fish 4 for a line that the screen cannot tell. It is asked once for each key, edit or lost line. */
  readonly signalAt?: number;
  /** Nothing is drawn until then, because the shell is redrawing for a new size. */
  readonly quietUntil: number;
}

export type State = { readonly kind: "running"; readonly setup: Setup } | AtPrompt;

/** What a held key is to do. */
export type Action =
  | { kind: "tab"; isDoubleTap: boolean }
  /** `alsoAccepts`: the trigger key is Tab or the like. */
  | { kind: "trigger"; alsoAccepts: boolean; isDoubleTap: boolean }
  /** `orTrigger`: it is the trigger key too, where there is nothing to search. */
  | { kind: "search"; orTrigger: boolean }
  | { kind: "take-result" }
  | { kind: "move-in-results"; rows: number }
  | { kind: "enter" }
  | { kind: "move"; rows: number }
  | { kind: "cycle"; by: 1 | -1 }
  | { kind: "take-grey-text"; whole: boolean }
  | { kind: "restore"; line: ShellLine };

export type Event =
  | { kind: "tick" }
  | { kind: "setup"; setup: Setup }
  | { kind: "prompt" }
  | { kind: "command" }
  | { kind: "hooks"; hooks: AtPrompt["hooks"] }
  | { kind: "output"; line: ShellLine | undefined; drawing: Drawing }
  /** The shell itself has said that it is editing a line. */
  | { kind: "editing" }
  | { kind: "answer"; line: ShellLine | undefined }
  | { kind: "resize"; quietUntil: number }
  | { kind: "painted"; shown: Shown }
  | { kind: "rows"; request: Request; suggestions: Suggestions }
  /** A key that may be ours, one that turned out not to be, and one that has gone to the shell already. */
  | { kind: "key" | "pass" | "sent"; key: Key }
  // The rest come from held keys.
  | { kind: "ask"; line: ShellLine; byTrigger?: boolean; options?: SuggestOptions }
  | { kind: "move"; rows: number }
  | { kind: "cycle"; cycle: Cycle }
  | { kind: "search"; line: ShellLine }
  /** `from`: the line before it, absent if nothing changed. `finishedAt`: when a Tab came that finished a word. */
  | { kind: "accepted"; from?: ShellLine; finishedAt?: number; closes: boolean }
  /** Tab inserted nothing, or only a shared start. */
  | { kind: "no-choice" }
  | { kind: "refused"; why: Refusal };

export type Effect =
  | { kind: "send"; bytes: Buffer }
  /** The line tracker has to know of each key that the shell gets. */
  | { kind: "track"; effect: KeyEffect }
  | { kind: "hold"; key: Key; action: Action }
  | { kind: "suggest"; request: Request }
  | { kind: "cancel" }
  | { kind: "signal" };

export interface Change {
  state: State;
  effects: Effect[];
}

export const PLAIN: LastKey = { kind: "plain" };

/** A key that has drawn nothing by then did nothing, as End does at the end of the line. */
export const echoMs = ({ delayMs }: Setup): number => 1000 + delayMs;

/** The line on screen, if it is known and can be completed. */
export function knownLine(state: State, now: number): ShellLine | undefined {
  return state.kind === "prompt" && state.hooks === "ready" ? settledLine(state.typing, now) : undefined;
}

/** A shell that draws grey text of its own draws none on an empty line, so a fix can show there. */
export function paintsGreyText(
  { config: { popup }, drawsGreyText, declinesGreyText }: Setup,
  line?: ShellLine,
): boolean {
  return (
    popup.grey_text && (!drawsGreyText || line?.before === "") && (!declinesGreyText || popup.force_grey_text)
  );
}
