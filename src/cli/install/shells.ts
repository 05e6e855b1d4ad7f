// Which shells are here, and the files that each reads first.
import { spawnSync } from "node:child_process";
import { isAbsolute, join } from "node:path";
import { isExecutable } from "../../base/executable.ts";
import { type Environment, packageFile } from "../../base/paths.ts";
import type { Surroundings } from "../../shells/installer.ts";
import { INSTALLERS } from "../../shells/installers.ts";
import { SHELL_NAMES, type ShellName, shellName } from "../../shells/name.ts";
import { isTooOld, versionIn } from "../../shells/versions.ts";
import { entryAt } from "./files.ts";

/** Only ends the wait for a shell whose start-up file hangs. */
const QUESTION_TIMEOUT_MS = 10_000;

export interface InstalledShell {
  name: ShellName;
  path: string;
  version: string;
  supported: boolean;
}

/** The login shell's own binary comes before another of its name on PATH. */
function findProgram(name: ShellName, env: Environment): string | undefined {
  const onPath = (env.PATH ?? "").split(":").map((folder) => join(folder, name));
  return [env.SHELL ?? "", ...onPath].find(
    (path) => shellName(path) === name && isAbsolute(path) && isExecutable(path),
  );
}

function ask(program: string, args: string[], env: Environment): string {
  const stdio = ["ignore", "pipe", "ignore"] as const;
  const options = { env, stdio: [...stdio], timeout: QUESTION_TIMEOUT_MS, encoding: "utf8" as const };
  return spawnSync(program, args, options).stdout ?? "";
}

export function installedShells(env: Environment): InstalledShell[] {
  return SHELL_NAMES.flatMap((name) => {
    const path = findProgram(name, env);
    if (!path) return [];
    const version = versionIn(ask(path, ["--version"], env));
    return [{ name, path, version, supported: !isTooOld(name, version) }];
  });
}

function surroundingsOf(shell: ShellName, env: Environment): Surroundings {
  const program = findProgram(shell, env);
  return { env, ask: (args) => (program ? ask(program, args, env) : "") };
}

export const acceptsHooks = (shell: ShellName, env: Environment): boolean =>
  INSTALLERS[shell].acceptsHooks?.(surroundingsOf(shell, env), packageFile("shell")) ?? true;

/** Where the block belongs. */
export const rcFiles = (shell: ShellName, env: Environment): string[] =>
  INSTALLERS[shell].rcFiles(surroundingsOf(shell, env));

/** Every existing file that a block may be in, since people move them. */
export function possibleRcFiles(shell: ShellName, env: Environment): string[] {
  const others = INSTALLERS[shell].otherRcFiles(surroundingsOf(shell, env));
  return [...new Set([...rcFiles(shell, env), ...others])].filter(entryAt);
}
