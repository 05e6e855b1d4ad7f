import { namesOf } from "../../../specs/walk/merge.ts";
import { argsOf, Position } from "../../../specs/walk/position.ts";
import { type Group, type Offer, OfferList } from "../../offer.ts";
import { optionList, optionOffer } from "./offers.ts";

/** As in Fig: what a passed option depends on comes early. */
const DEPENDENCY_PRIORITY = 75;
/** Until a dash is typed, options follow the subcommands and arguments. */
const UNDASHED_PENALTY = 25;

/** The spec's rules on which options may still be passed. */
export function optionRules(position: Position, alsoPassed: Fig.Option[] = []): NonNullable<Group["adjust"]> {
  const passed = new Map(position.passed);
  for (const option of alsoPassed) passed.set(option, (passed.get(option) ?? 0) + 1);
  const related = (field: "exclusiveOn" | "dependsOn"): Set<string> =>
    new Set([...passed.keys()].flatMap((option) => option[field] ?? []));
  const excluded = related("exclusiveOn");
  const needed = related("dependsOn");
  return ({ option, names }, priority) => {
    if (!option || !names.some((name) => position.option(name) === option)) return undefined;
    const allowed =
      option.isRepeatable === true ? Number.POSITIVE_INFINITY : Number(option.isRepeatable) || 1;
    if ((passed.get(option) ?? 0) >= allowed || names.some((name) => excluded.has(name))) return undefined;
    return names.some((name) => needed.has(name)) ? DEPENDENCY_PRIORITY : priority;
  };
}

export function optionGroups(position: Position, typed: string): Group[] {
  const rules = optionRules(position);
  const adjust: Group["adjust"] = (offer, priority) => {
    const adjusted = rules(offer, priority);
    return adjusted !== undefined && typed === "" ? adjusted - UNDASHED_PENALTY : adjusted;
  };
  const separator = position.separators[0] ?? "=";
  // `no` is likelier the start of a value than short for `--no-filename`.
  const secondary = /^[^-+]/.test(typed);
  return position.optionLayers.map((layer) => ({
    list: optionList(layer, separator),
    from: 0,
    adjust,
    secondary,
  }));
}

/** For `-la`: the chain itself, and the chain with each flag that could join it. */
export function chainGroup(position: Position, typed: string, chain: Fig.Option[]): Group {
  const last = chain.at(-1) as Fig.Option;
  const rules = optionRules(position, chain);
  const as = (option: Fig.Option, name: string): Offer => ({
    ...optionOffer(option, "="),
    names: [name],
    dangerous: [...chain, option].some(({ isDangerous }) => isDangerous),
    displayName: undefined,
    snippet: undefined,
    suffix: undefined,
  });
  const offers = chain.length > 1 ? [as(last, typed)] : [];
  for (const option of argsOf(last).length > 0 ? [] : position.optionLayers.flat()) {
    const flag = namesOf(option).find((name) => name.length === 2 && name[0] === typed[0] && name[1] !== "-");
    if (flag && rules({ names: namesOf(option), kind: "option", option }, 0) !== undefined) {
      offers.push(as(option, typed + flag[1]));
    }
  }
  return { list: OfferList.of(offers), from: 0, adjust: (_offer, priority) => priority - UNDASHED_PENALTY };
}

/** For `tar -cz`, where one letter is a subcommand: the same, with that subcommand's flags. */
export function bundleGroups(position: Position, typed: string): Group[] {
  const flags =
    position.takesSubcommand && /^-[A-Za-z]{1,8}$/.test(typed)
      ? [...typed.slice(1)].map((letter) => `-${letter}`)
      : [];
  const mode = flags.map((flag) => position.subcommand(flag)).find(Boolean);
  if (!mode) return [];
  const inner = new Position(position.command, position.node, position.commandAt);
  inner.enter(mode);
  const chain = flags.filter((flag) => position.subcommand(flag) !== mode).map((flag) => inner.option(flag));
  if (!chain.every((option) => option !== undefined)) return [];
  return [chainGroup(inner, typed, [{ name: mode.name, description: mode.description }, ...chain])];
}
