import type { HistoryFormat } from "../history-formats.ts";

/** elvish keeps its history in a database that only a live shell can read, so there is only the hooks' copy. */
export const elvishHistory: HistoryFormat = { defaultFile: () => "", entries: () => [] };
