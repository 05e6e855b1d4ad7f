// What a generator did. A built-in one fails silently. A custom one's failure is shown, since its author can fix it.
import { basename } from "node:path";
import { HeldBack } from "../machine/executor.ts";
import { originOf } from "../specs/custom/origin.ts";
import { locationOf, messageOf } from "../specs/custom/problem.ts";

/** What a task did, for `complete --explain` and for the notice. */
export interface Trace {
  commands: string[];
  stderr: string;
  ms: number;
  /** Noted apart from the result, as a spec may catch it. */
  problem?: unknown;
  /** What ended the spec's code. It may only follow from `problem`. */
  thrown?: unknown;
  /** Something did not run that would for Tab. */
  heldBack?: boolean;
  /** It ran for a line that was not yet typed, so what was held back may run once it is. */
  isEarly?: boolean;
}

/** With the popup's borders, one row at its usual width. */
const MAX_NOTICE_LENGTH = 66;
/** Enough for a stack trace. */
const MAX_STDERR_LINES = 40;

/** A program ended with a status other than 0. */
export class BadExit extends Error {
  /** grep only found nothing. */
  readonly isNoMatch: boolean;

  constructor(argv: string[], status: number, stderr: string) {
    const lines = stderr.trim().split("\n");
    // A traceback or a usage line may come before it.
    const reason =
      lines.findLast((line) => /^(?:\S+ )?\S*(?:error|exception|fatal):/i.test(line)) ?? lines[0];
    super(`exit status ${status}${reason ? `: ${reason}` : ""}`);
    this.isNoMatch = status === 1 && !reason && /\b(?:[efp]?grep|rg)\b/.test(argv.join(" "));
  }
}

/** What `complete --explain` adds for a generator or a function of a custom spec. */
export interface OwnDetails {
  /** `file:line` of what threw, or else of the generator. */
  location?: string;
  /** What its code threw, after the first error. */
  thrown?: string;
  stderr?: string[];
  /** What the spec has written to the console. */
  log?: string[];
}

export function ownDetails(part: unknown, trace: Trace | undefined): OwnDetails {
  const origin = originOf(part);
  if (!origin || (part as { builtin?: string }).builtin) return {};
  const { file = origin.files[0], line } =
    locationOf(trace?.thrown, origin.files) ?? origin.locations.get(part as object) ?? {};
  return {
    location: line ? `${file}:${line}` : file,
    thrown: trace?.thrown && trace.problem instanceof BadExit ? messageOf(trace.thrown) : undefined,
    stderr: trace?.stderr.split("\n").filter(Boolean).slice(-MAX_STDERR_LINES),
    log: [...origin.log],
  };
}

/** The line for the popup when a custom spec's generator or function has a problem, if that is worth one. */
export function ownNotice(part: unknown, problem: unknown, trace?: Trace): string | undefined {
  const { location } = ownDetails(part, trace);
  if (!location || problem instanceof HeldBack) return undefined;
  // Fig's listers of files meet a folder that does not exist whenever one is mistyped.
  if ((problem instanceof BadExit && problem.isNoMatch) || trace?.commands.includes("ls -1ApL"))
    return undefined;
  const text = `${basename(location)} failed: ${messageOf(problem).trim().split("\n")[0]}`;
  return text.length > MAX_NOTICE_LENGTH ? `${text.slice(0, MAX_NOTICE_LENGTH - 1)}…` : text;
}
