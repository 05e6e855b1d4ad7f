import { join } from "node:path";
import type { HistoryFormat } from "../history-format.ts";
import { configFolder } from "./folders.ts";

/** Of a history that is kept in SQLite, the hooks make a copy. */
export const nuHistory: HistoryFormat = {
  defaultFile: (env) => join(configFolder(env), "history.txt"),
  entries: (text) => text.split(/\r?\n/).map((entry) => entry.replaceAll("<\\n>", "\n")),
};
