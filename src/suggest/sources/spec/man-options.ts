// What the installed man page says of a spec's options: those that the spec lacks, and those that the page lacks.
import { memoize } from "../../../base/collections.ts";
import { namesOf } from "../../../specs/walk/merge.ts";
import { type Candidate, CandidateList, type Group, type Judge } from "../../candidate.ts";
import type { Context } from "../../context.ts";
import { type Page, readsPages, usePage } from "../../locate/man-page.ts";
import type { ArgumentSlot } from "../../locate/slot.ts";
import type { Offer } from "../source.ts";
import { optionCandidate } from "./candidates.ts";
import { optionRules } from "./options.ts";

/** The lists on a page that hold for a node of a spec, which may be a subcommand with no page of its own. */
function optionsFor(path: string[], { spec, depth }: Page): Fig.Option[][] {
  const [word, ...deeper] = path.slice(depth);
  const listed = spec.subcommands?.find(({ name }) => name === word);
  // Some specs make a subcommand of a mode, such as tar's `-x`.
  const holds = word === undefined || (deeper.length === 0 && (listed || word.startsWith("-")));
  return holds ? [listed?.options, spec.options].filter((options) => options !== undefined) : [];
}

const listsByNode = memoize((_options: Fig.Option[]) => new WeakMap<Fig.Subcommand, CandidateList>());

const namesIn = memoize((options: Fig.Option[]) => new Set(options.flatMap(namesOf)));

type IsListed = (name: string) => boolean;

const listedIn =
  (listed: Fig.Option[][]): IsListed =>
  (name) =>
    listed.some((options) => namesIn(options).has(name));

/** A page that lists few of a spec's options is only an overview. */
const isCovered = ({ list: { keys } }: Group, isListed: IsListed): boolean =>
  keys.filter(isListed).length * 2 >= keys.length;

/** `own` are the spec's groups of options. */
export function besideManPage(own: Group[], slot: ArgumentSlot, context: Context): Offer {
  const { path, node } = slot.walk.position;
  const isWanted =
    own.length > 0 && readsPages(context) && !slot.isOwnUtility && slot.word.text.startsWith("-");
  const page = isWanted ? usePage(context, path) : undefined;
  const listed = page ? optionsFor(path, page) : [];
  if (listed.length === 0) return {};
  // Many specs describe GNU's program, and macOS has BSD's. The page of such a plain command lists all that it takes.
  const isComplete =
    context.prompt.machine.platform === "darwin" && path.length === 1 && !node.subcommands?.length;
  return {
    groups: lackingOptions(listed, slot, isComplete),
    judge: againstPage(listed, own, slot, isComplete),
  };
}

const isChain = ({ trait }: Group): boolean => trait === "chain of flags";

/** Of a spec's options, those that the page does not list go last or, if it is complete, are left out. */
function againstPage(listed: Fig.Option[][], own: Group[], slot: ArgumentSlot, isComplete: boolean): Judge {
  const isListed = listedIn(listed);
  const fromSpec = own.filter((group) => !isChain(group));
  const covered = fromSpec.filter((group) => isComplete || isCovered(group, isListed));
  // The page may not cover the flags of a subcommand such as tar's `-c`.
  const judgesChains = covered.length === fromSpec.length && slot.walk.position.readOptions(slot.word.text);
  return ({ names, option }, group) => {
    if (covered.some(({ list }) => list === group.list)) {
      if (!isComplete) return names.some(isListed) ? undefined : "not in the installed man page";
      return names.every(isListed) ? undefined : "left out";
    }
    const isJudged = judgesChains && isChain(group) && names[0] !== slot.word.text;
    return isJudged && !namesOf(option).some(isListed) ? "left out" : undefined;
  };
}

/** The page's options, by those of their names that the spec lacks, or whose option in the spec is left out. */
function lackingOptions(listed: Fig.Option[][], slot: ArgumentSlot, isComplete: boolean): Group[] {
  const { words, position } = slot.walk;
  const passed = new Set(words.slice(position.commandAt).map((word) => word.split("=")[0]));
  const rules = optionRules(position, slot.isDoubtful ? slot.word.text : undefined);
  const judge: Judge = (candidate, group) => {
    const names = namesOf(candidate.option);
    const option = names.map((name) => position.option(name)).find(Boolean);
    if (option) return rules({ ...candidate, names: namesOf(option), option }, group);
    return names.some((name) => passed.has(name)) && !candidate.option?.args ? "left out" : undefined;
  };
  const isLacking = (name: string): boolean => {
    const own = position.option(name);
    return !own || (isComplete && !namesOf(own).every(listedIn(listed)));
  };
  const lacking = (option: Fig.Option): Candidate => ({
    ...optionCandidate(option, "="),
    names: namesOf(option).filter(isLacking),
    dangerous: namesOf(option).some((name) => position.option(name)?.isDangerous),
  });
  return listed.map((options): Group => {
    const lists = listsByNode(options);
    if (!lists.has(position.node)) lists.set(position.node, CandidateList.of(options.map(lacking)));
    const list = lists.get(position.node) as CandidateList;
    return { source: "man page", list, from: 0, holds: "options", trait: "only in the man page", judge };
  });
}
