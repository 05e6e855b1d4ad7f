import type { ShellLine } from "../parser/marks.ts";
import type { Suggestions } from "../suggest/types.ts";
import { sameLine } from "./line.ts";
import type { Request } from "./list.ts";

/** The likely rest of the line. */
export interface GreyText {
  /** The last key typed or accepted something. After a recall or a move, Right and End must stay the shell's. */
  readonly welcome: boolean;
  /** The latest prediction and the text that it was for. It stays up while the person types along it. */
  readonly latest?: { readonly typed: string; readonly prediction: string };
  /** Made only while there is no list, since a list's answers carry the prediction too. */
  readonly request?: Request;
}

export const isWelcomeOn = ({ welcome }: GreyText, { before, after }: ShellLine): boolean =>
  after === "" && (welcome || before === "");

export function restOf(grey: GreyText, line: ShellLine): string {
  if (!grey.latest || !isWelcomeOn(grey, line)) return "";
  const { typed, prediction } = grey.latest;
  // Never for a shorter line: what is a fair guess after `rm -r b` must not show on an empty prompt.
  const since = line.before.slice(typed.length);
  return line.before.startsWith(typed) && prediction.startsWith(since) ? prediction.slice(since.length) : "";
}

/** The part of `rest` that is in sight. A word that is cut, as `--force…` is, is left out unless it is the only one. */
export function inSight(rest: string, hiddenLength: number): string {
  const shown = rest.slice(0, Math.max(0, rest.length - hiddenLength));
  const cutsWord = /^\S/.test(rest.slice(shown.length));
  return (cutsWord && /^.*\S\s+/s.exec(shown)?.[0]) || shown;
}

export function withPrediction(grey: GreyText, line: ShellLine, { prediction }: Suggestions): GreyText {
  return { ...grey, latest: prediction ? { typed: line.before, prediction } : undefined };
}

export function askFor(grey: GreyText, line: ShellLine, now: number): GreyText {
  if (sameLine(line, grey.request?.line)) return grey;
  return { ...grey, request: { line, options: { predictOnly: true }, at: now } };
}
