import type { JoinedNode, Provenance } from "../../../specs/learn/join.ts";
import type { Group, Judge } from "../../candidate.ts";
import { followsUnknownSubcommand } from "../../locate/kinds.ts";
import { kindOf, takesNamed } from "../../locate/slot.ts";
import type { Trait } from "../../score/traits.ts";
import type { Source } from "../source.ts";
import { argumentGroups } from "./arguments.ts";
import { subcommandList, suggestionList } from "./candidates.ts";
import { besideManPage } from "./man-options.ts";
import { bundleGroups, chainGroups, optionGroups } from "./options.ts";

/** A spec's subcommands, values and options. */
export const spec: Source = {
  name: "spec",
  stage: "known",
  offer(slot, _earlier, context) {
    if (slot.role !== "argument" || !slot.walk.hasSpec) return undefined;
    const { position } = slot.walk;
    const { subcommands = [], additionalSuggestions } = position.node;
    const typed = slot.word.text;
    const from = slot.argument?.from ?? 0;
    const needsValue = slot.option && slot.argument && !slot.argument.arg.isOptional;
    const isText = kindOf(slot, "text") !== undefined;
    // An option may still come first, but that takes a dash.
    if (isText && typed === "" && !slot.argument?.arg.isOptional && subcommands.length === 0)
      return undefined;
    if (!slot.isOption && followsUnknownSubcommand(slot)) return undefined;
    const groups: Group[] = [];
    // Some specs make a subcommand of a mode, such as tar's `-x`.
    const takesMode = slot.isOption && position.takesSubcommand && !needsValue;
    if (takesMode || takesNamed(slot, "subcommand")) groups.push({ list: subcommandList(subcommands), from });
    if (!isText) groups.push(...argumentGroups(slot, context));
    if (
      from === 0 &&
      !needsValue &&
      position.slots === position.positionals &&
      Array.isArray(additionalSuggestions)
    )
      groups.push({ list: suggestionList(additionalSuggestions), from, holds: "shortcuts" });
    // `-na` may be the start of `-name` as well as `-n a`, but `--color=a` is only a value.
    const isValueOnly = from > 0 && /\W/.test(typed[from - 1] as string);
    const takesOption =
      position.takesOption && !isValueOnly && !(needsValue && position.slots === position.positionals);
    const options = takesOption
      ? [
          ...optionGroups(position, typed, slot.isDoubtful),
          ...chainGroups(position, typed),
          ...bundleGroups(position, typed),
        ]
      : [];
    const page = besideManPage(options, slot, context);
    const own = [...groups, ...options];
    const installed = byInstalledProgram(position.node, own);
    return {
      groups: [...own, ...(page.groups ?? [])],
      judge: (candidate, group) =>
        candidate.kind === "option" && candidate.names.some((name) => position.rulesOut(name))
          ? "left out"
          : (installed(candidate, group) ?? page.judge?.(candidate, group)),
    };
  },
};

const PROVENANCE_TRAITS: Record<Provenance, Trait> = {
  learnt: "learnt from the program",
  gone: "not in the program's help",
  "man page": "only in the man page",
  "plug-in": "plug-in on PATH",
};

/** Marks the names that the installed program has added to its spec, or no longer has. */
const byInstalledProgram =
  ({ standings }: JoinedNode, own: Group[]): Judge =>
  ({ names, kind }, { list }) => {
    const provenance =
      kind === "subcommand" || kind === "option" ? standings?.get(names[0] ?? "") : undefined;
    return provenance && own.some((group) => group.list === list) ? PROVENANCE_TRAITS[provenance] : undefined;
  };
