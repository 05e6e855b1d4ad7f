// The features of a whole line. model.ts says how they become a chance.
import { type HistoryCounts, type LineUses, Uses } from "../../history/counts.ts";
import type { Describe } from "./model.ts";
import { ABOUT_NOW } from "./traits.ts";

const { log1p } = Math;

/** A share that stays low while there is little to go by. */
export const shareOf = (part: number, whole: number): number => part / (whole + 0.5);

interface LineFeatures {
  of(uses: LineUses, checked: Record<"isBroken" | "isDoubtful" | "isFix" | "isNextStep", boolean>): Describe;
  ofNew: Describe;
}

/** `matching` are the lines that start with `typed`, newest first. */
export function lineFeatures(matching: LineUses[], typed: string, counts: HistoryCounts): LineFeatures {
  const all = new Uses();
  let oneOffs = 0;
  for (const line of matching) {
    all.add(line);
    if (line.times === 1) oneOffs += line.count;
  }
  const [last] = counts.previous;
  const isEmpty = typed === "";
  return {
    of: (uses, checked) => (features) => {
      const { entry } = uses;
      features.add("count", log1p(uses.count));
      features.add("share", shareOf(uses.count, all.count));
      features.add("count lately", log1p(uses.lately));
      features.add("log of age", uses.times > 0 && log1p(uses.age));
      features.add("newest that starts so", uses === matching[0] && !isEmpty);
      features.add("ran only once", uses.times === 1);
      features.add("count after the last command", log1p(uses.afterCommand));
      features.add("share after the last line", shareOf(uses.afterLine, all.afterLine));
      features.add(
        "share after the line before last",
        shareOf(uses.afterLineBeforeLast, all.afterLineBeforeLast),
      );
      features.add("share after both", shareOf(uses.afterBoth, all.afterBoth));
      features.add(
        "followed the last command most recently",
        uses.afterCommand > 0 && uses.ageAfterCommand === all.ageAfterCommand,
      );
      features.add("is the last line", entry === last);
      features.add("is the last line, by the rate of repeats", entry === last && counts.repeatShare);
      features.add("takes the last line's value", log1p(uses.asCarried));
      features.add("share that is typed", typed.length / entry.text.length);
      features.add(
        "words left to type",
        log1p(entry.tokens.filter(({ start }) => start > typed.length).length),
      );
      features.add("words", log1p(entry.tokens.length));
      features.add("names what is not there", checked.isBroken);
      features.add("is doubtful", checked.isDoubtful);
      if (checked.isFix) features.prior("fixes the last line", ABOUT_NOW["fixes the last line"]);
      if (checked.isNextStep) features.prior("next step", ABOUT_NOW["next step"]);
    },
    ofNew(features) {
      features.add("new", 1);
      features.add("new, on an empty prompt", isEmpty);
      features.add("new, by the letters typed", log1p(typed.length));
      features.add("new, at a word's start", typed.endsWith(" "));
      features.add("new, by the count lately", log1p(all.lately));
      features.add("new, by the count after the last command", log1p(all.afterCommand));
      features.add("new, by how many lines start so", log1p(matching.length));
      features.add("new, by the age of the newest", Number.isFinite(all.age) && log1p(all.age));
      features.add("new, as only one line starts so", matching.length === 1);
      features.add("new, in the first word", !isEmpty && !typed.includes(" "));
      features.add("new, by the share of one-offs", shareOf(oneOffs, all.count));
      features.add("new, by the rate of new lines", counts.newShare);
    },
  };
}
