import type { Source } from "../../context.ts";
import type { Group } from "../../offer.ts";
import type { ArgumentPlace } from "../../place.ts";
import { subcommandList, suggestionList } from "../../spec-offers.ts";
import { argumentGroups } from "./arguments.ts";
import { bundleGroups, chainGroups, optionGroups } from "./options.ts";

/** A spec's subcommands, values and options. */
export const spec: Source = {
  name: "spec",
  offer(place, context) {
    if (place.role !== "argument" || !place.walk.hasSpec) return [];
    const { position } = place.walk;
    const { subcommands = [], additionalSuggestions } = position.node;
    const typed = place.word.text;
    const from = place.argument?.from ?? 0;
    const needsValue = place.option && place.argument && !place.argument.arg.isOptional;
    const takesSubcommand = position.takesSubcommand && from === 0 && !needsValue;
    // An option may still come first, but that takes a dash.
    if (place.isFreeText && typed === "" && !place.argument?.arg.isOptional && subcommands.length === 0)
      return [];
    if (!place.isOption && followsUnknownSubcommand(place)) return [];
    const groups: Group[] = [];
    if (takesSubcommand && subcommands.length > 0) groups.push({ list: subcommandList(subcommands), from });
    groups.push(...argumentGroups(place, context));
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
        ...optionGroups(position, typed, place.isDoubtful),
        ...chainGroups(position, typed),
        ...bundleGroups(position, typed),
      );
    return groups;
  },
};

/** After a plug-in or an alias, as in `kubectl ctx`, the spec's other subcommands cannot follow. */
function followsUnknownSubcommand({ walk: { position }, argument, isDoubtful }: ArgumentPlace): boolean {
  if (argument || !position.node.subcommands?.length) return false;
  // The corpus often has one argument that stands for any other subcommand.
  return position.sawPositional ? isDoubtful : position.sawUnknownSubcommand;
}
