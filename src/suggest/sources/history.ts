import { hasUnprintable } from "../../shells/quoting.ts";
import type { Source } from "../context.ts";
import { OfferList } from "../offer.ts";

/** Whole lines from history that start with the line. */
export const historyLines: Source = {
  name: "history",
  offer({ line }, { prompt }) {
    const wanted = prompt.settings.suggest.max_history_results;
    if (line.after.trim() !== "" || wanted === 0) return [];
    // One may be left out for saying the same as the top row.
    const lines = prompt.lasting.history.startingWith(
      line.before.trimStart(),
      wanted + 1,
      (entry) => !hasUnprintable(entry),
    );
    const list = OfferList.of(lines.map((text) => ({ names: [text], kind: "history" })));
    return [{ list, from: 0, holds: "lines" }];
  },
};
