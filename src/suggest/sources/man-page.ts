import type { Walk } from "../../specs/walk/walk.ts";
import type { Group } from "../candidate.ts";
import { hasChoices } from "../locate/kinds.ts";
import type { ArgumentSlot } from "../locate/slot.ts";
import type { Source } from "./source.ts";
import { subcommandList, suggestionList } from "./spec/candidates.ts";
import { chainGroups, optionGroups } from "./spec/options.ts";

/** The options, values and subcommands of a command that has a man page and no spec. */
export const manPage: Source = {
  name: "man page",
  stage: "known",
  offer(slot) {
    const groups = slot.role === "argument" && slot.manWalk ? groupsOn(slot.manWalk, slot) : [];
    return {
      groups: groups.map((group) => ({ ...group, trait: group.trait ?? "from the command's man page" })),
    };
  },
};

function groupsOn({ position }: Walk, { word, argument }: ArgumentSlot): Group[] {
  if (position.takesOption && /^-[^=]*$/.test(word.text))
    return [...optionGroups(position, word.text), ...chainGroups(position, word.text)];
  if (argument) {
    const { arg, from } = argument;
    return arg.suggestions && hasChoices(arg) ? [{ list: suggestionList(arg.suggestions), from }] : [];
  }
  const subcommands = position.takesSubcommand ? position.node.subcommands : undefined;
  return subcommands ? [{ list: subcommandList(subcommands), from: 0 }] : [];
}
