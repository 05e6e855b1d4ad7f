import type { Environment } from "../base/paths.ts";

export interface HistoryFormat {
  /** For when there is no live shell to name its file. */
  defaultFile(env: Environment): string;
  /** Absent: the file is UTF-8. */
  decode?(bytes: Buffer): string;
  /** Oldest first. */
  entries(text: string): string[];
  /** The same for `ShellState.historyCopy`. Absent: a NUL ends each entry. */
  copiedEntries?(text: string): string[];
}
