import { useProgram } from "../locate/installed.ts";
import type { Source } from "./source.ts";

/** Has no rows. Where nothing describes a script, it says how to teach it. */
export const learnHint: Source = {
  name: "learn",
  stage: "fallback",
  offer(slot, earlier, context) {
    if (slot.role !== "argument" || slot.walk.hasSpec || slot.manWalk) return undefined;
    const { words, position } = slot.walk;
    const word = words[position.commandAt] as string;
    const isWanted = slot.isOption || words.length === position.commandAt + 1;
    const isKnown = earlier.some(
      ({ holds, list, pending }) => holds !== "files" && (pending || list.keys.length > 0),
    );
    if (!isWanted || isKnown || useProgram(context, word, false) !== "by hand") return undefined;
    return { notice: `To learn its options, run \`ghostline spec learn ${word}\`` };
  },
};
