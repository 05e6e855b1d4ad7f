// The hosts that had no popups, and why: for the doctor, and so that ssh does not try them at each login.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Environment, stateDirectory } from "../base/paths.ts";

export interface Failure {
  host: string;
  reason: string;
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

/** With no reason, the host's entry goes. It never throws: a full disk must not cost the login. */
export function noteOutcome(env: Environment, host: string, reason?: string): void {
  const known = readFile(env);
  if (!known || (!reason && !known.some((failure) => failure.host === host))) return;
  const others = recentFailures(env).filter((failure) => failure.host !== host);
  const added = reason ? [{ host, reason, seconds: Math.floor(Date.now() / 1000) }] : [];
  const text = JSON.stringify(
    { version: VERSION, failures: [...others, ...added].slice(-MAX_FAILURES) },
    null,
    2,
  );
  const draft = `${failuresFile(env)}.${process.pid}`;
  try {
    mkdirSync(dirname(draft), { recursive: true, mode: 0o700 });
    writeFileSync(draft, `${text}\n`, { mode: 0o600 });
    renameSync(draft, failuresFile(env));
  } catch {
    rmSync(draft, { force: true });
  }
}
