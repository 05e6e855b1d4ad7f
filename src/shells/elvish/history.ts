import type { HistoryFormat } from "../history-format.ts";

/** elvish keeps its history in a database that only a live shell can read, so there is only the hooks' copy. */
export const elvishHistory: HistoryFormat = { defaultFile: () => "", entries: () => [] };
