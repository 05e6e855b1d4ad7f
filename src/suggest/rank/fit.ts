// What the rest of the line says about an offer, whichever source it came from.

import { expandRange } from "../../shells/expand.ts";
import { baseName } from "../../shells/words.ts";
import { readPacked } from "../../specs/corpus/pack.ts";
import type { Collected } from "../collect.ts";
import type { Group } from "../offer.ts";
import { priorityIn } from "../offer.ts";
import type { Request } from "../request.ts";
import { commandPriority } from "../sources/commands.ts";

/** More than a file's usual habit, and less than a changed file's lead. */
const EXPECTED_BONUS = 12;
/** More than any habit. */
const REPEAT_PENALTY = 200;
/** Looking through a longer list for expected files would slow each key. */
const MAX_SEARCHED = 5000;
/** Their last argument is often an earlier one, edited. */
const RENAMES = /^(git )?(cp|mv|ln) /;
const MACHINE_MADE = /^(\.(git|hg|svn|jj)|node_modules|__pycache__)\/$/;
const MACHINE_MADE_PENALTY = 4;

let expectations: { after: RegExp; files: RegExp }[] | undefined;

function expectedFiles(command: string): RegExp | undefined {
  expectations ??= (
    readPacked<{ default: { after: string; files: string }[] }>("corrections", "_files")?.default ?? []
  ).map(({ after, files }) => ({ after: new RegExp(`^(?:${after})$`), files: new RegExp(files, "i") }));
  return expectations.find(({ after }) => after.test(command))?.files;
}

export function fitted({ word, state }: Request, { groups, words, argument }: Collected): Group[] {
  const given = words.slice(1);
  const command = [baseName(words[0] ?? ""), ...given].join(" ");
  const expected = expectedFiles(command);
  const mayRepeat = RENAMES.test(command);
  const takesSeveral = argument?.arg.isVariadic;

  return groups.map((group) => {
    const isUnasked = group.from === word.text.length;
    const start = group.from === 0 ? "" : expandRange(word, state, 0, group.from);
    const adjust: Group["adjust"] = (offer, own) => {
      const priority = priorityIn(group, offer, own);
      const { kind } = offer;
      if (priority === undefined || kind === "option" || kind === "subcommand") return priority;
      const name = offer.names[0] as string;
      if (kind === "folder") {
        if (!MACHINE_MADE.test(name)) return expected?.test(name) ? priority + EXPECTED_BONUS : priority;
        return isUnasked && name[0] === "." ? undefined : priority - MACHINE_MADE_PENALTY;
      }
      if ((kind === "file" || takesSeveral) && given.includes(start + name)) {
        if (isUnasked) return undefined;
        if (!mayRepeat) return priority - REPEAT_PENALTY;
      }
      if (kind === "file") return expected?.test(name) ? priority + EXPECTED_BONUS : priority;
      return words[0] === "man" ? commandPriority(name) : priority;
    };
    return { ...group, adjust, favoured: group.list.keys.length <= MAX_SEARCHED ? expected : undefined };
  });
}
