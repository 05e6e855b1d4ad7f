import { existsSync, mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { attempt } from "../../base/attempt.ts";
import { type Environment, stateDirectory } from "../../base/paths.ts";
import { shortPath, writeAtomically } from "./files.ts";
import type { Change } from "./plan.ts";

/** Away from the rc file, whose folder is often a repository. Private, since rc files hold tokens. */
function backUp(path: string, bytes: Buffer, env: Environment): string {
  const folder = join(stateDirectory(env), "backups");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const name = `${basename(path).replace(/^\./, "")}.${new Date().toISOString().replace(/[-:]|\..*/g, "")}`;
  let backup = join(folder, name);
  for (let copy = 2; existsSync(backup); copy++) backup = join(folder, `${name}.${copy}`);
  writeFileSync(backup, bytes, { mode: 0o600, flag: "wx" });
  return backup;
}

/** Returns the backup's path, if one was made. */
export function applyChange(
  { path, role, before, after, folders = [] }: Change,
  env: Environment,
): string | undefined {
  // The plan may have waited for an answer.
  const now = existsSync(path) ? readFileSync(path) : undefined;
  if (role !== "support" && now?.toString("latin1") !== before?.toString("latin1")) {
    throw new Error(`${path} has just been changed by something else, and is left alone. Run this again.`);
  }
  try {
    const backup = role === "rc" && before && after ? backUp(path, before, env) : undefined;
    if (after) writeAtomically(path, after);
    else rmSync(path, { force: true });
    // One that something else has been put in stays.
    for (const folder of folders) attempt(() => rmdirSync(folder));
    return backup;
  } catch (error) {
    throw new Error(`${shortPath(path, env)} is left as it was: ${(error as Error).message}`);
  }
}
