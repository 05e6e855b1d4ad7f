import type { Line, Settings, ShellState, Suggestion, Suggestions } from "./types.ts";

/** The engine as its callers see it: a worker that is started, watched and restarted. */
export interface SuggestClient {
  /** Starts the worker if need be, and warms it for this shell. Call before the first `suggest`. */
  update(state: ShellState, settings: Settings): void;
  /**
   * Supersedes the previous request. `onResult` gets static results first, and last a result with `loading`
   * false, even if the worker dies. `refresh` drops cached generator output.
   */
  suggest(line: Line, onResult: (result: Suggestions) => void, options?: { refresh?: boolean }): void;
  /** The popup closed: ends running generators, and drops the request. */
  cancel(): void;
  /** Feeds the ranking. */
  accepted(line: Line, suggestion: Suggestion): void;
  /** The person ran this line. Feeds the ranking and the history, and ends per-prompt caches. */
  ran(commandLine: string): void;
  /** Kills every child process before it returns. Resolves when the worker has ended. */
  close(): Promise<void>;
}

export declare function createSuggestClient(log: (message: string) => void): SuggestClient;
