import type { Group } from "../../candidate.ts";
import type { Source } from "../../context.ts";
import type { ArgumentSlot } from "../../locate/locate.ts";
import { argumentGroups } from "./arguments.ts";
import { subcommandList, suggestionList } from "./candidates.ts";
import { bundleGroups, chainGroups, optionGroups } from "./options.ts";

/** A spec's subcommands, values and options. */
export const spec: Source = {
  name: "spec",
  offer(slot, context) {
    if (slot.role !== "argument" || !slot.walk.hasSpec) return [];
    const { position } = slot.walk;
    const { subcommands = [], additionalSuggestions } = position.node;
    const typed = slot.word.text;
    const from = slot.argument?.from ?? 0;
    const needsValue = slot.option && slot.argument && !slot.argument.arg.isOptional;
    const takesSubcommand = position.takesSubcommand && from === 0 && !needsValue;
    // An option may still come first, but that takes a dash.
    if (slot.isFreeText && typed === "" && !slot.argument?.arg.isOptional && subcommands.length === 0)
      return [];
    if (!slot.isOption && followsUnknownSubcommand(slot)) return [];
    const groups: Group[] = [];
    if (takesSubcommand && subcommands.length > 0) groups.push({ list: subcommandList(subcommands), from });
    groups.push(...argumentGroups(slot, context));
    if (
      from === 0 &&
      !needsValue &&
      position.slots === position.positionals &&
      Array.isArray(additionalSuggestions)
    )
      groups.push({ list: suggestionList(additionalSuggestions), from, holds: "shortcuts" });
    // `-na` may be the start of `-name` as well as `-n a`, but `--color=a` is only a value.
    const isValueOnly = from > 0 && /\W/.test(typed[from - 1] as string);
    if (position.takesOption && !isValueOnly && !(needsValue && position.slots === position.positionals))
      groups.push(
        ...optionGroups(position, typed, slot.isDoubtful),
        ...chainGroups(position, typed),
        ...bundleGroups(position, typed),
      );
    return groups;
  },
};

/** After a plug-in or an alias, as in `kubectl ctx`, the spec's other subcommands cannot follow. */
function followsUnknownSubcommand({ walk: { position }, argument, isDoubtful }: ArgumentSlot): boolean {
  if (argument || !position.node.subcommands?.length) return false;
  // The corpus often has one argument that stands for any other subcommand.
  return position.sawPositional ? isDoubtful : position.sawUnknownSubcommand;
}
