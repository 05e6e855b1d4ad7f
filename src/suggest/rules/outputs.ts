// Whether the command writes to the path at the cursor. A file there would be lost, and a missing one is no mistake.
import { CommandTable, isLike } from "../../shells/wrappers.ts";
import commands from "../data/commands.json" with { type: "json" };
import outputs from "../data/outputs.json" with { type: "json" };
import type { ArgumentSlot, Slot } from "../locate/locate.ts";
import { holds, type Rule } from "./danger.ts";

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
export function overwrites(slot: Slot): boolean {
  const { line, word } = slot;
  if (slot.role === "path")
    return /(?<!>)>\|?\s*$/.test(line.before.slice(Math.max(0, word.start - 16), word.start));
  if (slot.role !== "argument") return false;
  const { words, walk } = slot;
  const attachedTo = /^(-[^=]+)=/.exec(word.text)?.[1];
  const last = attachedTo ?? words.at(-1) ?? "";
  const isValue = Boolean(attachedTo ?? slot.option) || walk.position.takesOptionValue;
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
export const mayCreate = (slot: ArgumentSlot): boolean =>
  isLike(outputs.creatingOptions, slot.words.at(-1) ?? "") ||
  CREATE.find(slot.words).length > 0 ||
  OVERWRITE.find(slot.words).some(({ entry }) => !entry.editsInPlace && overwrites(slot));
