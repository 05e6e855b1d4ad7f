// Whether the command writes to the path at the cursor. A file there would be lost, and a missing one is no mistake.
import { CommandTable, isLike } from "../shells/wrappers.ts";
import { holds, type Rule } from "./danger.ts";
import commands from "./data/commands.json" with { type: "json" };
import outputs from "./data/outputs.json" with { type: "json" };
import type { ArgumentPlace, Place } from "./place.ts";

interface Overwrite extends Rule {
  /** Only the value of an option that matches this. Without it, any operand. */
  after?: string;
  /** Only the operands after the first, which is read. */
  isLater?: boolean;
  /** The file must be there already. */
  editsInPlace?: boolean;
}

const OVERWRITE = new CommandTable<Overwrite>(outputs.overwrite);
const CREATE = new CommandTable([{ names: [...commands.makeNewFiles, ...outputs.mayCreate] }]);

/** Whether a file that stood here would lose what it holds, as after `>`, `curl -o` or `cp notes.txt`. */
export function overwrites(place: Place): boolean {
  const { line, word } = place;
  if (place.role === "path")
    return /(?<!>)>\|?\s*$/.test(line.before.slice(Math.max(0, word.start - 16), word.start));
  if (place.role !== "argument") return false;
  const { words, walk } = place;
  const attachedTo = /^(-[^=]+)=/.exec(word.text)?.[1];
  const last = attachedTo ?? words.at(-1) ?? "";
  const isValue = Boolean(attachedTo ?? place.option) || walk.position.takesOptionValue;
  // `unzip -o` is a flag, and the file after it is read.
  if ((isValue || !walk.hasSpec) && isLike(outputs.overwritingOptions, last)) return true;
  return OVERWRITE.find(words).some(({ entry, at }) => {
    const rest = words.slice(at);
    if (!holds(entry, rest)) return false;
    if (entry.after) return isLike(entry.after, last);
    return !isValue && (!entry.isLater || rest.some((each) => !each.startsWith("-")));
  });
}

/** Whether the path need not be there yet. */
export const mayCreate = (place: ArgumentPlace): boolean =>
  isLike(outputs.creatingOptions, place.words.at(-1) ?? "") ||
  CREATE.find(place.words).length > 0 ||
  OVERWRITE.find(place.words).some(({ entry }) => !entry.editsInPlace && overwrites(place));
