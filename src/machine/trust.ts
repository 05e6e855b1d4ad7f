import { mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Environment, stateDirectory } from "../base/paths.ts";

const VERSION = 1;

/** Not beside the config, which people sync: trust is given to a folder of this machine. */
export const trustFile = (env: Environment): string => join(stateDirectory(env), "trusted.json");

export const isInside = (path: string, directory: string): boolean =>
  path === directory || path.startsWith(directory.endsWith("/") ? directory : `${directory}/`);

/** Throws when the file is there but cannot be used. */
export function readTrusted(env: Environment): string[] {
  const file = trustFile(env);
  try {
    const { version, directories } = JSON.parse(readFileSync(file, "utf8"));
    if (version !== VERSION) throw new Error(`its version is not ${VERSION}`);
    return (directories as string[]).filter((directory) => isAbsolute(directory));
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "")) return [];
    throw new Error(`cannot read ${file} (${(error as Error).message}); repair or delete it`);
  }
}

export function writeTrusted(env: Environment, directories: string[]): void {
  const file = trustFile(env);
  const draft = `${file}.${process.pid}`;
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(draft, `${JSON.stringify({ version: VERSION, directories }, null, 2)}\n`, { mode: 0o600 });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Links are resolved, so one that leads out of a trusted folder is not trusted. Any doubt means no. */
export function isTrusted(directory: string, env: Environment): boolean {
  try {
    return readTrusted(env).some((trusted) => isInside(realpathSync(directory), trusted));
  } catch {
    return false;
  }
}
