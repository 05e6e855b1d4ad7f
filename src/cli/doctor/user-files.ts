// The config and the log.

import { readFileSync } from "node:fs";
import { configFile, type Environment, logFile } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import type { LoadedConfig } from "../../config/problem.ts";
import { distinctFiles, entryAt, shortPath, whyUnwritable } from "../install/files.ts";
import { type Finding, failure, fine, warning } from "./finding.ts";

/** The commands that the fixes name list the rest. */
const MOST_LISTED = 5;
const RECENT_DAYS = 7;
const DAY_MS = 86_400_000;

export function checkConfig({ problems }: LoadedConfig, env: Environment): Finding[] {
  if (problems.length === 0) {
    const file = configFile(env);
    return [fine("config", entryAt(file) ? `no problems in ${shortPath(file, env)}` : "the defaults hold")];
  }
  const findings = problems.slice(0, MOST_LISTED).map(({ file, line, key, message }) => {
    const place = `${shortPath(file, env)}${line ? `:${line}` : ""}`;
    return failure("config", `${place}: ${key ?? (line ? "the line" : "the file")} is ignored`, message);
  });
  const more = problems.length - findings.length;
  if (more > 0) findings.push(failure("config", `and ${more} more`, 'Run "ghostline config check".'));
  return findings;
}

function recentFaults(file: string): string[] {
  const since = new Date(Date.now() - RECENT_DAYS * DAY_MS).toISOString();
  const text = entryAt(file)?.isFile() ? readFileSync(file, "utf8") : "";
  return (text.match(/^\d{4}-\d\d-\d\dT.*/gm) ?? []).filter((entry) => entry >= since);
}

export function checkLog(env: Environment): Finding[] {
  const file = logFile(env);
  const reason = whyUnwritable(file);
  if (reason) {
    const fix = "Make it writable, or point XDG_STATE_HOME elsewhere.";
    return [warning("log", `${shortPath(file, env)} ${reason}, so faults and ranking are not saved`, fix)];
  }
  // A tab's ghostline starts before the rc files, and so logs to the usual place even if they set this.
  const files = distinctFiles([file, logFile({ ...env, XDG_STATE_HOME: undefined })]);
  const findings = files.flatMap((path) => {
    const recent = recentFaults(path);
    const message = `${counted(recent.length, "fault")} in the last ${RECENT_DAYS} days, in ${shortPath(path, env)}`;
    const fix = "Read it over and attach it to a bug report, then delete it.";
    return recent.length > 0 ? [warning("log", message, fix, recent.slice(-MOST_LISTED))] : [];
  });
  return findings.length > 0 ? findings : [fine("log", `no faults in the last ${RECENT_DAYS} days`)];
}
