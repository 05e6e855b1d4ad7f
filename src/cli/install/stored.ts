import {
  cacheDirectory,
  configDirectory,
  dataDirectory,
  type Environment,
  stateDirectory,
} from "../../base/paths.ts";
import { entryAt } from "./files.ts";

export interface StoredFolder {
  path: string;
  holds: string;
}

const FOLDERS: [(env: Environment) => string, string][] = [
  [configDirectory, "your settings and custom specs"],
  [stateDirectory, "what was learnt from use, trusted folders, tints, the log and backups of rc files"],
  [cacheDirectory, "learnt help and other caches"],
  [dataDirectory, "what the rc blocks load"],
];

/** Every folder of ghostline's that exists. A tab starts before an rc file can set XDG's variables, so it uses both. */
export function storedFolders(env: Environment): StoredFolder[] {
  return FOLDERS.flatMap(([folderOf, holds]) => {
    const paths = new Set([folderOf(env), folderOf({ HOME: env.HOME })]);
    return [...paths].filter(entryAt).map((path) => ({ path, holds }));
  });
}
