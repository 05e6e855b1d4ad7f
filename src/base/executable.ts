import { accessSync, constants, statSync } from "node:fs";

/** Whether a path on this machine leads to a file that the person may run. */
export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
