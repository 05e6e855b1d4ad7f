import type { HistoryFormat } from "../history-formats.ts";

/** elvish keeps its history in a database that only a live shell can read, so the hooks copy it, a JSON string a line. */
export const elvishHistory: HistoryFormat = {
  defaultFile: () => "",
  entries: (text) =>
    text.split("\n").flatMap((line) => {
      try {
        const entry: unknown = JSON.parse(line);
        return typeof entry === "string" ? [entry] : [];
      } catch {
        // The last line, or one that a full disk has cut.
        return [];
      }
    }),
};
