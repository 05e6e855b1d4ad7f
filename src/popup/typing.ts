import type { ShellLine } from "../parser/marks.ts";
import { sameLine } from "./line.ts";

/** How far the shell has got with the keys sent to it. */
export interface Typing {
  /** The line as it stood after the last output. */
  readonly seen?: ShellLine;
  /** The last one that could be read. */
  readonly lastKnown?: ShellLine;
  /** What the line will be once the shell has read what was typed, unless a plugin has other ideas. */
  readonly expected?: ShellLine;
  /** How much of `expected` was taken from a line that an earlier key, such as Ctrl+U, may yet change. */
  readonly assumedLength: number;
  /** The shell may not have read every key yet. */
  readonly inFlight: boolean;
  readonly lastKeyAt: number;
  /** Until then, or until the shell draws, a key that may do anything has left the line unknown. */
  readonly unknownUntil: number;
  /** Keys may no longer go into the line. The screen cannot show that, so typed text has to be seen to arrive. */
  readonly doubtful: boolean;
  readonly recentText: string;
}

/** Only the end of a run of typing is ever compared. */
const REMEMBERED_CHARACTERS = 256;

/** `drawnBy`: when the end of the prompt is due. */
export function beforeAnyKey(drawnBy: number): Typing {
  const lastKeyAt = Number.NEGATIVE_INFINITY;
  return {
    assumedLength: 0,
    inFlight: false,
    lastKeyAt,
    unknownUntil: drawnBy,
    doubtful: false,
    recentText: "",
  };
}

/** The line, if the shell is plainly editing it. */
export function settledLine(typing: Typing, now: number): ShellLine | undefined {
  return now < typing.unknownUntil || typing.doubtful ? undefined : typing.seen;
}

/** The shell's answer to the last keys is still to come. */
export function awaitsEcho(typing: Typing, now: number): boolean {
  return now < typing.unknownUntil || typing.expected !== undefined;
}

/** Text is on its way to the shell, or a Backspace if it is empty. */
export function afterText(typing: Typing, text: string, now: number): Typing {
  const base = typing.expected ?? (now < typing.unknownUntil ? undefined : typing.seen);
  const change = (before: string): string => (text === "" ? before.replace(/.$/su, "") : before + text);
  const expected = base && { ...base, before: change(base.before) };
  const unconfirmed = base && typing.inFlight ? base.before.length : 0;
  return {
    ...typing,
    expected,
    assumedLength: Math.min(
      typing.expected ? typing.assumedLength : unconfirmed,
      expected?.before.length ?? 0,
    ),
    recentText: text === "" ? "" : (typing.recentText + text).slice(-REMEMBERED_CHARACTERS),
    inFlight: true,
    lastKeyAt: now,
  };
}

/** Any other key may be bound to anything. `leavesEditing`: it may start a command, or vi's command mode. */
export function afterOtherKey(typing: Typing, leavesEditing: boolean, now: number, echoMs: number): Typing {
  return {
    ...typing,
    expected: undefined,
    recentText: "",
    inFlight: true,
    lastKeyAt: now,
    unknownUntil: now + echoMs,
    doubtful: typing.doubtful || leavesEditing,
  };
}

/** The shell has read every key, and will draw this line. */
export function afterAnswer(typing: Typing, line: ShellLine): Typing {
  return {
    ...typing,
    expected: sameLine(line, typing.seen) ? undefined : line,
    assumedLength: 0,
    inFlight: false,
  };
}

/** The text that was put in before the cursor to make `next` of `previous`, if that is all that happened. */
function insertion(previous: ShellLine, next: ShellLine): string {
  const whole = previous.before + previous.after;
  const length = next.before.length + next.after.length - whole.length;
  return length > 0 && next.before.slice(0, -length) + next.after === whole ? next.before.slice(-length) : "";
}

export function afterOutput(typing: Typing, line: ShellLine | undefined): Typing {
  const { expected, lastKnown, recentText } = typing;
  if (!line) return { ...typing, seen: undefined, unknownUntil: lastKnown ? 0 : typing.unknownUntil };
  // Enter may have begun another line of the command, and be seen together with what was typed there.
  const inserted = typing.doubtful && lastKnown ? insertion(lastKnown, line).replace(/^.*\n */s, "") : "";
  const hasArrived = expected?.before === line.before;
  const isOnTheWay = expected?.before.startsWith(line.before) && line.before.length >= typing.assumedLength;
  const hasGoneElsewhere = !sameLine(line, lastKnown) && !isOnTheWay;
  // zsh does not double the slash that ends a completed folder.
  const hasDroppedSlash = expected?.before === `${line.before}/` && line.before.endsWith("/");
  return {
    ...typing,
    seen: line,
    lastKnown: line,
    unknownUntil: 0,
    doubtful: typing.doubtful && !(inserted !== "" && recentText.endsWith(inserted)),
    expected: hasArrived || hasGoneElsewhere || hasDroppedSlash ? undefined : expected,
    inFlight: typing.inFlight && !hasArrived,
  };
}
