// Man pages: the whole spec of a command that has none, and the options that a spec lacks.

import { memoize } from "../../base/collections.ts";
import { manSpec } from "../../specs/man/index.ts";
import { namesOf } from "../../specs/walk/merge.ts";
import { staticResolver, type Walk, walk } from "../../specs/walk/walk.ts";
import { GRACE_MS } from "../loads.ts";
import { DEFAULT_PRIORITY, type Group, type Offer, OfferList, priorityIn } from "../offer.ts";
import type { Request } from "../request.ts";
import { useTask } from "../task.ts";
import { SHELL_PRIORITY } from "./shell-completion.ts";
import { optionOffer } from "./spec/offers.ts";
import { optionRules } from "./spec/options.ts";

/** Where both know an option, the spec's row is kept. */
const MAN_PRIORITY = DEFAULT_PRIORITY - 1;
const UNLISTED_PENALTY = 2;
/** The longest names of pages, such as gcloud's, have this many words. */
const MAX_PAGE_WORDS = 6;

interface Page {
  spec: Fig.Subcommand;
  /** How many words name it: two for `openssl x509`. */
  depth: number;
}

/** The page for the longest start of these words that has one. */
function usePage(request: Request, words: string[]): Page | undefined {
  const end = words.findIndex((word, at) => at >= MAX_PAGE_WORDS || (at > 0 && !/^\w[\w-]*$/.test(word)));
  const path = end < 0 ? words : words.slice(0, end);
  return useTask<Page | undefined>(request, `man ${path.join("\0")}`, {
    name: "man page",
    version: request.prompt.id,
    graceMs: GRACE_MS,
    async run() {
      for (let depth = path.length; depth > 0; depth--) {
        const spec = await manSpec(path.slice(0, depth), request.state.env);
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

/** Follows a command that has no spec through its man page. */
export function walkManPage(request: Request, { words, position }: Walk): Walk | undefined {
  const given = [position.command, ...words.slice(position.commandAt + 1)];
  const page = request.providers.man ? usePage(request, given) : undefined;
  if (!page) return undefined;
  const rest = given.slice(page.depth - 1);
  return walk(rest, staticResolver(rest[0], forWalking(page.spec)));
}

/** The lists on a page that hold for a node of a spec, which may be a subcommand with no page of its own. */
function optionsFor(path: string[], { spec, depth }: Page): Fig.Option[][] {
  const [word, ...deeper] = path.slice(depth);
  const listed = spec.subcommands?.find(({ name }) => name === word);
  // Some specs make a subcommand of a mode, such as tar's `-x`.
  const holds = word === undefined || (deeper.length === 0 && (listed || word.startsWith("-")));
  return holds ? [listed?.options, spec.options].filter((options) => options !== undefined) : [];
}

const listsByNode = memoize((_options: Fig.Option[]) => new WeakMap<Fig.Subcommand, OfferList>());

const namesIn = memoize((options: Fig.Option[]) => new Set(options.flatMap(namesOf)));

type IsListed = (name: string) => boolean;

/** A page that lists few of a spec's options is only an overview. */
const isCovered = ({ list: { keys } }: Group, isListed: IsListed): boolean =>
  keys.filter(isListed).length * 2 >= keys.length;

/** Many specs describe macOS's version of a program. What the installed page does not list goes last. */
function unlistedLast(group: Group, isListed: IsListed): Group {
  if (!isCovered(group, isListed)) return group;
  const adjust: Group["adjust"] = (offer, priority) => {
    const own = priorityIn(group, offer, priority);
    return own === undefined || offer.names.some(isListed) ? own : own - UNLISTED_PENALTY;
  };
  return { ...group, adjust };
}

/** A flag that the page does not list joins no chain. */
const listedOnly = (chain: Group, typed: string, isListed: IsListed): Group => ({
  ...chain,
  adjust: (offer, priority) =>
    offer.names[0] === typed || namesOf(offer.option).some(isListed)
      ? chain.adjust?.(offer, priority)
      : undefined,
});

/** A spec's options, then the installed man page's by those of their names that the spec lacks. */
export function withManPage(
  request: Request,
  { words, position }: Walk,
  fromSpec: Group[],
  chains: Group[],
): Group[] {
  const isWanted = request.providers.man && request.word.text.startsWith("-");
  const page = isWanted ? usePage(request, position.path) : undefined;
  if (!page) return [...fromSpec, ...chains];
  const passed = new Set(words.slice(position.commandAt).map((word) => word.split("=")[0]));
  const rules = optionRules(position);
  const adjust: Group["adjust"] = (offer, priority) => {
    const names = namesOf(offer.option);
    const option = names.map((name) => position.option(name)).find(Boolean);
    if (option) return rules({ ...offer, names: namesOf(option), option }, priority);
    return names.some((name) => passed.has(name)) && !offer.option?.args ? undefined : priority;
  };
  const lacking = (option: Fig.Option): Offer => ({
    ...optionOffer(option, "="),
    names: namesOf(option).filter((name) => !position.option(name)),
    priority: MAN_PRIORITY,
    dangerous: namesOf(option).some((name) => position.option(name)?.isDangerous),
  });
  const listed = optionsFor(position.path, page);
  const added = listed.map((options): Group => {
    const lists = listsByNode(options);
    if (!lists.has(position.node)) lists.set(position.node, OfferList.of(options.map(lacking)));
    return { list: lists.get(position.node) as OfferList, from: 0, adjust };
  });
  const isListed: IsListed = (name) => listed.some((options) => namesIn(options).has(name));
  const isWhole =
    chains.length > 0 && listed.length > 0 && fromSpec.every((group) => isCovered(group, isListed));
  return [
    ...fromSpec.map((group) => unlistedLast(group, isListed)),
    ...added,
    ...chains.map((chain) => (isWhole ? listedOnly(chain, request.word.text, isListed) : chain)),
  ];
}

const describedIn = memoize(
  (list: OfferList) =>
    new Set(list.keys.filter((_, at) => list.offerAt(at).description).map((name) => name.replace(/=$/, ""))),
);

/** One row for each name: the shell's if it is described, or else the page's. Described rows lead. */
export function joinWithShell(shell: Group[], page: Group[]): Group[] {
  const isDescribedIn = (others: Group[], { from }: Group, { names }: Offer): boolean =>
    names.every((name) =>
      others.some((other) => other.from === from && describedIn(other.list).has(name.replace(/=$/, ""))),
    );
  const fromShell = (group: Group): Group => ({
    ...group,
    adjust(offer, priority) {
      if (offer.description || page.length === 0) return priority;
      return isDescribedIn(page, group, offer) ? undefined : priority - 1;
    },
  });
  const fromPage = (group: Group): Group => ({
    ...group,
    adjust(offer, priority) {
      const own = priorityIn(group, offer, priority);
      if (own === undefined || isDescribedIn(shell, group, offer)) return undefined;
      return own + SHELL_PRIORITY - DEFAULT_PRIORITY;
    },
  });
  return [...shell.map(fromShell), ...page.map(fromPage)];
}
