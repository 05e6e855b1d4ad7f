// The config and the log.
import { readFileSync } from "node:fs";
import { configFile, type Environment, logFile } from "../../base/paths.ts";
import type { LoadedConfig } from "../../config/load.ts";
import { entryAt, shortPath, whyUnwritable } from "../install/files.ts";
import { counted, type Finding, failure, fine, warning } from "./finding.ts";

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

function readLog(file: string): string {
  return entryAt(file)?.isFile() ? readFileSync(file, "utf8") : "";
}

export function checkLog(env: Environment): Finding {
  const file = logFile(env);
  const name = shortPath(file, env);
  const reason = whyUnwritable(file);
  if (reason) {
    const fix = "Make it writable, or point XDG_STATE_HOME elsewhere.";
    return warning("log", `${name} ${reason}, so faults and ranking are not saved`, fix);
  }
  const since = new Date(Date.now() - RECENT_DAYS * DAY_MS).toISOString();
  const recent = (readLog(file).match(/^\d{4}-\d\d-\d\dT.*/gm) ?? []).filter((entry) => entry >= since);
  if (recent.length === 0) return fine("log", `no faults in the last ${RECENT_DAYS} days`);
  return warning(
    "log",
    `${counted(recent.length, "fault")} in the last ${RECENT_DAYS} days, in ${name}`,
    "Read it over and attach it to a bug report, then delete it.",
    recent.slice(-MOST_LISTED),
  );
}
