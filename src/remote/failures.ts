// The hosts that had no popups, and why: for the doctor, and so that ssh does not try them at each login.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Environment, stateDirectory } from "../base/paths.ts";
import { writeWhole } from "../base/write-whole.ts";

export interface Problem {
  reason: string;
  /** The reason may pass, so the next login tries again. */
  retry?: boolean;
}

interface Failure extends Problem {
  host: string;
  seconds: number;
}

const VERSION = 1;
/** A host's shell or its disk may be mended, so it gets another try after this long. */
export const REMEMBERED_DAYS = 7;
/** Containers come and go under new names. The oldest go first. */
const MAX_FAILURES = 200;

export const failuresFile = (env: Environment): string => join(stateDirectory(env), "remote-failures.json");

const isFailure = (entry: Partial<Failure> | null): entry is Failure =>
  typeof entry?.host === "string" && typeof entry.reason === "string" && typeof entry.seconds === "number";

/** Undefined for a later version's file, which is left as it is. A damaged one only costs another try. */
function readFile(env: Environment): Failure[] | undefined {
  try {
    const { version, failures } = JSON.parse(readFileSync(failuresFile(env), "utf8"));
    return version > VERSION ? undefined : failures.filter(isFailure);
  } catch {
    return [];
  }
}

export function recentFailures(env: Environment): Failure[] {
  const since = Date.now() / 1000 - REMEMBERED_DAYS * 24 * 3600;
  return (readFile(env) ?? []).filter(({ seconds }) => seconds > since);
}

export const failureOf = (env: Environment, host: string): Failure | undefined =>
  recentFailures(env).find((failure) => failure.host === host);

/** With no problem, the host's entry goes. */
export function saveOutcome(env: Environment, host: string, problem?: Problem): void {
  const known = readFile(env);
  if (!known || (!problem && !known.some((failure) => failure.host === host))) return;
  const others = recentFailures(env).filter((failure) => failure.host !== host);
  const added = problem ? [{ host, ...problem, seconds: Math.floor(Date.now() / 1000) }] : [];
  const failures = [...others, ...added].slice(-MAX_FAILURES);
  try {
    writeWhole(failuresFile(env), `${JSON.stringify({ version: VERSION, failures }, null, 2)}\n`);
  } catch {
    // A full disk must not cost the login.
  }
}
