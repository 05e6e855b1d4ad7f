import type { ShellLine } from "../parser/marks.ts";
import type { Suggestions } from "../suggest/types.ts";
import { sameLine } from "./line.ts";
import type { Request } from "./list.ts";

/** The likely rest of the line. */
export interface GreyText {
  /** The last key typed or accepted something. After a recall or a move, Right and End must stay the shell's. */
  readonly welcome: boolean;
  /** The whole of the likely line, so that it stays up while the person types along it. */
  readonly likelyLine?: string;
  /** Made only while there is no list, since a list's answers carry the prediction too. */
  readonly request?: Request;
}

export const isWelcomeOn = ({ welcome }: GreyText, { before, after }: ShellLine): boolean =>
  after === "" && (welcome || before === "");

export function restOf(grey: GreyText, line: ShellLine): string {
  const fits = isWelcomeOn(grey, line) && grey.likelyLine?.startsWith(line.before);
  return fits ? (grey.likelyLine as string).slice(line.before.length) : "";
}

export function withPrediction(grey: GreyText, line: ShellLine, { prediction }: Suggestions): GreyText {
  return { ...grey, likelyLine: prediction && line.before + prediction };
}

export function askFor(grey: GreyText, line: ShellLine, now: number): GreyText {
  if (sameLine(line, grey.request?.line)) return grey;
  return { ...grey, request: { line, options: { predictOnly: true }, at: now } };
}
