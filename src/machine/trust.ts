import { readFileSync, realpathSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { type Environment, stateDirectory } from "../base/paths.ts";
import { writeWhole } from "../base/write-whole.ts";
import type { Machine } from "./machine.ts";

const VERSION = 1;

/** `directories` are this machine's. */
interface Stored {
  directories: string[];
  hosts?: Record<string, string[]>;
}

/** Not beside the config, which people sync: trust is given to a folder of one machine. */
const trustFile = (env: Environment): string => join(stateDirectory(env), "trusted.json");

export const isInside = (path: string, directory: string): boolean =>
  path === directory || path.startsWith(directory.endsWith("/") ? directory : `${directory}/`);

function readStored(env: Environment): Stored {
  const file = trustFile(env);
  try {
    const { version, directories, hosts } = JSON.parse(readFileSync(file, "utf8"));
    if (version !== VERSION) throw new Error(`its version is not ${VERSION}`);
    for (const list of [directories, ...Object.values(hosts ?? {})]) {
      if (!Array.isArray(list) || list.some((item) => typeof item !== "string"))
        throw new Error("it does not list directories");
    }
    return { directories, hosts };
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "")) return { directories: [] };
    throw new Error(`cannot read ${file} (${(error as Error).message}); repair or delete it`);
  }
}

/** Throws when the file is there but cannot be used. */
export function readTrusted(env: Environment, host = ""): string[] {
  const { directories, hosts = {} } = readStored(env);
  if (host === "") return directories.filter(isAbsolute).map(inDiskCase);
  return (Object.hasOwn(hosts, host) && hosts[host]?.filter(isAbsolute)) || [];
}

/** The other machines on which something has been trusted. */
export const trustedHosts = (env: Environment): string[] => Object.keys(readStored(env).hosts ?? {});

export function writeTrusted(env: Environment, directories: string[], host = ""): void {
  const file = trustFile(env);
  const stored = readStored(env);
  const changed = host === "" ? { directories } : { hosts: { ...stored.hosts, [host]: directories } };
  writeWhole(file, `${JSON.stringify({ version: VERSION, ...stored, ...changed }, null, 2)}\n`);
}

/**
 * As `Machine.realPaths` gives it. On macOS that has the disk's letter case, while Node's own `realpathSync`, with
 * which earlier releases stored a folder, keeps the case that was typed.
 */
export const realFolder = (directory: string): string => realpathSync.native(directory);

/** A stored folder in the disk's letter case. One that has since become a link gains no trust for its target. */
function inDiskCase(directory: string): string {
  try {
    return realpathSync(directory) === directory ? realFolder(directory) : directory;
  } catch {
    return directory;
  }
}

/** For a folder of this machine. Links are resolved, so one that leads out of a trusted folder is not trusted. */
export function isTrusted(directory: string, env: Environment): boolean {
  try {
    return readTrusted(env).some((trusted) => isInside(realFolder(directory), trusted));
  } catch {
    // A folder or a list that cannot be read counts as untrusted.
    return false;
  }
}

/** The trusted folders of one machine, for the length of a prompt. With none, it costs no round trip. */
export class Trust {
  private readonly folders: string[];
  private readonly realPaths = new Map<string, Promise<string | undefined>>();

  constructor(
    private readonly machine: Machine,
    shellEnv: Environment,
  ) {
    try {
      this.folders = readTrusted(machine.ownEnvironment(shellEnv), machine.host);
    } catch {
      this.folders = [];
    }
  }

  /** Whether the folder is trusted, and none of these paths leads from it to a place that is not. */
  async covers(folder: string, paths: readonly string[] = []): Promise<boolean> {
    if (this.folders.length === 0) return false;
    const isTrusted = (path: string | undefined): boolean =>
      path !== undefined && this.folders.some((trusted) => isInside(path, trusted));
    if (this.realPaths.has(folder) && !isTrusted(await this.realPaths.get(folder))) return false;
    // Not normalised: after a link, `..` is the target's parent.
    const [real, ...targets] = await this.resolve([
      folder,
      ...paths.map((path) => (isAbsolute(path) ? path : `${folder}/${path}`)),
    ]);
    if (real === undefined) return false;
    // A missing file is no danger, unless the program starts from another folder and finds it there.
    const guesses = paths.map(
      (path, at) => targets[at] ?? (path.includes("..") ? resolve(real, path) : real),
    );
    return [real, ...guesses].every(isTrusted);
  }

  private resolve(paths: string[]): Promise<(string | undefined)[]> {
    const missing = paths.filter((path) => !this.realPaths.has(path));
    const found = missing.length > 0 ? this.machine.realPaths(missing) : Promise.resolve([]);
    for (const [at, path] of missing.entries())
      this.realPaths.set(
        path,
        found.then((all) => all[at]),
      );
    return Promise.all(paths.map((path) => this.realPaths.get(path)));
  }
}
