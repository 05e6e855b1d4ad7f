import type { HistoryCounts } from "../../history/counts.ts";
import type { Context } from "../context.ts";
import { GRACE_MS } from "./loads.ts";

/** Undefined until the history has been read. The pass then runs again. */
export function useCounts({ prompt, loads }: Context): HistoryCounts | undefined {
  const { reading, counts, hasBeenRead } = prompt.services.history;
  if (reading) {
    loads.use("history", {
      load: () => reading,
      version: prompt.id,
      // The first read may be of a large file, and the first popup does not wait for it.
      graceMs: hasBeenRead ? GRACE_MS : 0,
      timeoutMs: prompt.settings.suggest.generator_timeout_ms,
    });
  }
  return counts;
}
