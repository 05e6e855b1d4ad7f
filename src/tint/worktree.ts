import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/** A `.git` file holds one path. */
const MAX_POINTER_BYTES = 8192;

export function isWorktree(folder: string): boolean {
  const git = join(folder, ".git");
  try {
    const stats = statSync(git, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return existsSync(join(git, "HEAD"));
    if (!stats?.isFile() || stats.size > MAX_POINTER_BYTES) return false;
    const pointer = readFileSync(git, "utf8").trim();
    // A submodule is part of the worktree around it.
    const isSubmodule = /(\.git|\/worktrees\/[^/]+)\/modules\/(?!.*\/worktrees\/[^/]+$)/.test(pointer);
    return pointer.startsWith("gitdir: ") && !isSubmodule;
  } catch {
    return false;
  }
}

/** The real path of the git worktree that a folder lies in. It is found from files alone, with no process. */
export function findWorktree(start: string): string | undefined {
  try {
    for (let folder = realpathSync.native(start); ; folder = dirname(folder)) {
      if (isWorktree(folder)) return folder;
      if (folder === dirname(folder)) return undefined;
    }
  } catch {
    // The folder has been deleted.
    return undefined;
  }
}
