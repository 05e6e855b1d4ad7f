import { namesOf } from "../../../specs/walk/merge.ts";
import { argsOf, Position } from "../../../specs/walk/position.ts";
import { type Candidate, CandidateList, type Group, type Judge, NO_CANDIDATES } from "../../candidate.ts";
import { optionCandidate, optionList } from "./candidates.ts";

/** Options that collect a list, by their description or the name of their value. */
const COLLECTS = /pattern|glob|\b(multiple|several|many) times|more than once|repeat/i;

/** The options that a name such as git's `-am` is short for. */
function partsOf(option: Fig.Option, position: Position): Fig.Option[] {
  const name = position.chainsFlags ? namesOf(option).find((text) => /^-[a-z]{2,3}$/i.test(text)) : undefined;
  const parts = [...(name?.slice(1) ?? "")].map((letter) => position.option(`-${letter}`));
  return parts.every((part) => part !== undefined) ? parts : [];
}

/**
 * The spec's rules on which options may still be passed. With `doubtedAt`, the typed word, they come from the
 * corpus, which often forgets that an option repeats. They then do not hide what the person has begun to type.
 */
export function optionRules(position: Position, doubtedAt?: string, alsoPassed: Fig.Option[] = []): Judge {
  const passed = new Map(position.passed);
  const parts = [...passed.keys()].flatMap((option) => partsOf(option, position));
  for (const option of [...alsoPassed, ...parts]) passed.set(option, (passed.get(option) ?? 0) + 1);
  const related = (field: "exclusiveOn" | "dependsOn"): Set<string> =>
    new Set([...passed.keys()].flatMap((option) => option[field] ?? []));
  const excluded = related("exclusiveOn");
  const needed = related("dependsOn");
  const isBegun = doubtedAt !== undefined && /^--?\w/.test(doubtedAt);
  const isSpent = (option: Fig.Option): boolean => {
    const allowed =
      option.isRepeatable === true ? Number.POSITIVE_INFINITY : Number(option.isRepeatable) || 1;
    if ((passed.get(option) ?? 0) < allowed) return false;
    const [arg] = doubtedAt === undefined ? [] : argsOf(option);
    return !arg || !(isBegun || COLLECTS.test(`${arg.name} ${option.description}`));
  };
  return ({ option, names }) => {
    if (!option || !names.some((name) => position.option(name) === option)) return "left out";
    if (isSpent(option) || (!isBegun && names.some((name) => excluded.has(name)))) return "left out";
    return names.some((name) => needed.has(name)) ? "needed by an earlier option" : undefined;
  };
}

export function optionGroups(position: Position, typed: string, isDoubtful = false): Group[] {
  const judge = optionRules(position, isDoubtful ? typed : undefined);
  const separator = position.separators[0] ?? "=";
  return position.optionLayers.map((layer) => ({
    list: optionList(layer, separator),
    from: 0,
    holds: "options",
    judge,
    trait: typed === "" ? "option before any dash" : undefined,
    // `no` is likelier the start of a value than short for `--no-filename`.
    matching: /^[^-+]/.test(typed) ? "prefix" : undefined,
  }));
}

export function chainGroups(position: Position, typed: string): Group[] {
  const chain = position.chainsFlags && /^-[^-]/.test(typed) ? position.readOptions(typed) : undefined;
  const isChain = chain && chain.valueAt === undefined && chain.options.length === typed.length - 1;
  return isChain ? [chainGroup(position, typed, chain.options)] : [];
}

/** For `-la`: the chain itself, and the chain with each flag that could join it. */
function chainGroup(position: Position, typed: string, chain: Fig.Option[]): Group {
  const last = chain.at(-1) as Fig.Option;
  const rules = optionRules(position, undefined, chain);
  const as = (option: Fig.Option, name: string): Candidate => ({
    ...optionCandidate(option, "="),
    names: [name],
    dangerous: [...chain, option].some(({ isDangerous }) => isDangerous),
    displayName: undefined,
    snippet: undefined,
    suffix: undefined,
  });
  const candidates = chain.length > 1 ? [as(last, typed)] : [];
  const group: Group = { list: NO_CANDIDATES, from: 0, holds: "options", trait: "chain of flags" };
  for (const option of argsOf(last).length > 0 ? [] : position.optionLayers.flat()) {
    const flag = namesOf(option).find((name) => name.length === 2 && name[0] === typed[0] && name[1] !== "-");
    if (flag && rules({ names: namesOf(option), kind: "option", option }, group) !== "left out") {
      candidates.push(as(option, typed + flag[1]));
    }
  }
  return { ...group, list: CandidateList.of(candidates) };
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
