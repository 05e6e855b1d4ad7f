import { readFileSync } from "node:fs";
import { attempt } from "../base/attempt.ts";

/** Some fields of a line of Linux's /proc/PID/stat. The name before them may hold spaces and brackets. */
export function parseStat(
  line: string,
): Record<"state" | "parent" | "foregroundGroup" | "ignoredSignals", string> {
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  const [state = "", parent = "", , , , foregroundGroup = ""] = fields;
  return { state, parent, foregroundGroup, ignoredSignals: fields[30] ?? "" };
}

export const processStat = (pid: number): ReturnType<typeof parseStat> | undefined =>
  attempt(() => parseStat(readFileSync(`/proc/${pid}/stat`, "latin1")));
