// Man pages: the whole spec of a command that has none, and the options that a spec lacks.

import { memoize } from "../../base/collections.ts";
import type { Machine } from "../../machine/machine.ts";
import { withSubcommands } from "../../specs/learn/join.ts";
import { ManPages } from "../../specs/man/index.ts";
import { namesOf } from "../../specs/walk/merge.ts";
import { staticResolver, type Walk, walk } from "../../specs/walk/walk.ts";
import { type Candidate, CandidateList, type Group, type Judge } from "../candidate.ts";
import type { Context, Source } from "../context.ts";
import { GRACE_MS } from "../loads/loads.ts";
import { useTask } from "../loads/task.ts";
import type { ArgumentSlot } from "../locate/locate.ts";
import { optionCandidate, subcommandList, suggestionList } from "./spec/candidates.ts";
import { chainGroups, optionGroups, optionRules } from "./spec/options.ts";

export const manPage: Source = {
  name: "man page",
  offer(slot, context) {
    if (slot.role !== "argument") return [];
    if (!slot.manWalk) return lackingOptions(slot, context);
    return inPlaceOfSpec(slot, slot.manWalk).map((group) =>
      group.trait ? group : { ...group, trait: "from the command's man page" },
    );
  },
  judge: (slot, context) => (slot.role === "argument" ? againstPage(slot, context) : undefined),
};

/** The longest names of pages, such as gcloud's, have this many words. */
const MAX_PAGE_WORDS = 6;

interface Page {
  spec: Fig.Subcommand;
  /** How many words name it: two for `openssl x509`. */
  depth: number;
}

const pagesOn = memoize((machine: Machine) => new ManPages(machine));

/** On another host, finding and reading a page would take several round trips. */
const readsPages = ({ prompt }: Context): boolean =>
  prompt.settings.suggest.providers.man && prompt.machine.host === "";

/** The subcommands that the installed pages know of. No row waits for them. */
export function useManSubcommands(context: Context, path: string[]): Fig.Subcommand[] | undefined {
  const { id, machine, state } = context.prompt;
  if (!readsPages(context)) return undefined;
  return useTask<Fig.Subcommand[]>(context, `man subcommands ${path.join("\0")}`, {
    name: "subcommands in man pages",
    version: id,
    run: () => pagesOn(machine).subcommands(path, state.env),
  }).value;
}

/** The page for the longest start of these words that has one. */
function usePage(context: Context, words: string[]): Page | undefined {
  const end = words.findIndex((word, at) => at >= MAX_PAGE_WORDS || (at > 0 && !/^\w[\w-]*$/.test(word)));
  const path = end < 0 ? words : words.slice(0, end);
  return useTask<Page | undefined>(context, `man ${path.join("\0")}`, {
    name: "man page",
    version: context.prompt.id,
    graceMs: GRACE_MS,
    async run() {
      for (let depth = path.length; depth > 0; depth--) {
        const spec = await pagesOn(context.prompt.machine).spec(
          path.slice(0, depth),
          context.prompt.state.env,
        );
        if (spec) return { spec, depth };
      }
      return undefined;
    },
  }).value;
}

/** A page lists once the options of all the subcommands on it, and does not say which options repeat. */
const forWalking = memoize(
  (spec: Fig.Subcommand): Fig.Subcommand => ({
    ...spec,
    options: spec.options?.map((option) => ({ ...option, isPersistent: true, isRepeatable: !!option.args })),
    parserDirectives: {
      flagsArePosixNoncompliant: spec.options?.some((option) =>
        namesOf(option).some((name) => /^-\w{3}/.test(name)),
      ),
    },
  }),
);

const withSubpages = memoize((spec: Fig.Subcommand) =>
  memoize((subcommands: Fig.Subcommand[]) => withSubcommands(spec, subcommands, "man page")),
);

/** Follows a command that has no spec through its man page. */
export function walkManPage({ words, position }: Walk, context: Context): Walk | undefined {
  const given = [position.command, ...words.slice(position.commandAt + 1)];
  const page = readsPages(context) ? usePage(context, given) : undefined;
  if (!page) return undefined;
  const rest = given.slice(page.depth - 1);
  const subcommands = rest.length === 1 ? useManSubcommands(context, given) : undefined;
  const spec = subcommands ? withSubpages(page.spec)(subcommands) : page.spec;
  return walk(rest, staticResolver(rest[0], forWalking(spec)));
}

function inPlaceOfSpec({ word, argument }: ArgumentSlot, { position }: Walk): Group[] {
  if (position.takesOption && /^-[^=]*$/.test(word.text))
    return [...optionGroups(position, word.text), ...chainGroups(position, word.text)];
  if (argument) {
    const { name = "", suggestions } = argument.arg;
    // `filename|uri` names kinds of value, and is no choice between two words.
    const isChoice = suggestions && !/\b(filename|pathname)\b/i.test(name);
    return isChoice ? [{ list: suggestionList(suggestions), from: argument.from }] : [];
  }
  const subcommands = position.takesSubcommand ? position.node.subcommands : undefined;
  return subcommands ? [{ list: subcommandList(subcommands), from: 0 }] : [];
}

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

/** A page that lists few of a spec's options is only an overview. */
const isCovered = ({ list: { keys } }: Group, isListed: IsListed): boolean =>
  keys.filter(isListed).length * 2 >= keys.length;

/** The installed page's lists of options, where the spec offers its own for a word with a dash. */
function usePageOptions({ walk, word, isOwnUtility }: ArgumentSlot, context: Context): Fig.Option[][] {
  const { path } = walk.position;
  const isWanted = readsPages(context) && !isOwnUtility && word.text.startsWith("-");
  const page = isWanted && context.offered.some(isSpecOptions) ? usePage(context, path) : undefined;
  return page ? optionsFor(path, page) : [];
}

const isSpecOptions = ({ source, holds }: Group): boolean => source === "spec" && holds === "options";
const isChain = ({ trait }: Group): boolean => trait === "chain of flags";

/** Of a spec's options, those that the page does not list go last, and join no chain of flags. */
function againstPage(slot: ArgumentSlot, context: Context): Judge | undefined {
  const listed = usePageOptions(slot, context);
  if (listed.length === 0) return undefined;
  const isListed: IsListed = (name) => listed.some((options) => namesIn(options).has(name));
  const fromSpec = context.offered.filter((group) => isSpecOptions(group) && !isChain(group));
  const covered = fromSpec.filter((group) => isCovered(group, isListed));
  // The page may not cover the flags of a subcommand such as tar's `-c`.
  const judgesChains = covered.length === fromSpec.length && slot.walk.position.readOptions(slot.word.text);
  return ({ names, option }, group) => {
    if (covered.includes(group)) return names.some(isListed) ? undefined : "not in the installed man page";
    const isJudged = judgesChains && isChain(group) && names[0] !== slot.word.text;
    return isJudged && !namesOf(option).some(isListed) ? "left out" : undefined;
  };
}

/** The page's options, by those of their names that the spec lacks. */
function lackingOptions(slot: ArgumentSlot, context: Context): Group[] {
  const listed = usePageOptions(slot, context);
  if (listed.length === 0) return [];
  const { words, position } = slot.walk;
  const passed = new Set(words.slice(position.commandAt).map((word) => word.split("=")[0]));
  const rules = optionRules(position, slot.isDoubtful ? slot.word.text : undefined);
  const judge: Judge = (candidate, group) => {
    const names = namesOf(candidate.option);
    const option = names.map((name) => position.option(name)).find(Boolean);
    if (option) return rules({ ...candidate, names: namesOf(option), option }, group);
    return names.some((name) => passed.has(name)) && !candidate.option?.args ? "left out" : undefined;
  };
  const lacking = (option: Fig.Option): Candidate => ({
    ...optionCandidate(option, "="),
    names: namesOf(option).filter((name) => !position.option(name)),
    dangerous: namesOf(option).some((name) => position.option(name)?.isDangerous),
  });
  return listed.map((options): Group => {
    const lists = listsByNode(options);
    if (!lists.has(position.node)) lists.set(position.node, CandidateList.of(options.map(lacking)));
    const list = lists.get(position.node) as CandidateList;
    return { list, from: 0, holds: "options", trait: "only in the man page", judge };
  });
}
