// What fills the gaps in the specs: the shell's own completions, and man pages.
import { completeInShell } from "../bridge/index.ts";
import { GRACE_MS } from "../loads.ts";
import { manOptions } from "../man/index.ts";
import { DEFAULT_PRIORITY, type Group, memoize, type Offer, OfferList } from "../offer.ts";
import { type Request, sourceContext } from "../request.ts";
import type { Candidate } from "../source.ts";
import { namesOf } from "../specs/merge.ts";
import { optionOffer } from "../specs/offers.ts";
import { optionRules } from "../specs/options.ts";
import type { Walk } from "../specs/walk.ts";
import { useTask } from "../task.ts";

/** The shell knows the command, so its names come before files. */
const SHELL_PRIORITY = 60;
/** Where both know an option, the spec's or the shell's row is kept. */
const MAN_PRIORITY = DEFAULT_PRIORITY - 1;

/** Files are left to our own listing, which quotes and ranks them alike everywhere. */
const candidateList = memoize((candidates: Candidate[]) =>
  OfferList.of(
    candidates
      .filter(({ kind }) => kind !== "file" && kind !== "folder")
      .map(({ partial, ...offer }) => ({
        ...offer,
        priority: SHELL_PRIORITY,
        suffix: partial ? "" : undefined,
      })),
  ),
);

export function shellGroups(request: Request, { words, position, hasSpec }: Walk): Group[] {
  if (!request.providers.shell) return [];
  const finished = words.slice(position.commandAt);
  const typed = request.word.text;
  const { value } = useTask<Candidate[]>(request, `shell ${request.prompt.id} ${finished.join("\0")}`, {
    name: `${request.state.shell} completion`,
    version: `=${typed}`,
    graceMs: hasSpec ? 0 : GRACE_MS,
    run: ({ signal }) =>
      completeInShell(
        { words: [...finished, typed] },
        sourceContext(request, () => signal),
      ),
  });
  // A spec's rules on options hold even where it has no values to offer.
  const adjust: Group["adjust"] = ({ kind }, priority) =>
    hasSpec && kind === "option" ? undefined : priority;
  return value ? [{ list: candidateList(value), from: 0, adjust }] : [];
}

const manLists = memoize((_options: Fig.Option[]) => new WeakMap<Fig.Subcommand, OfferList>());

/** The installed man page's options, by those of their names that the spec lacks. */
export function manGroups(request: Request, { words, position }: Walk): Group[] {
  if (!request.providers.man || !request.word.text.startsWith("-") || !position.takesOption) return [];
  const { value: options } = useTask<Fig.Option[]>(request, `man ${position.path.join("\0")}`, {
    name: "man page",
    version: request.prompt.id,
    graceMs: GRACE_MS,
    run: ({ signal }) =>
      manOptions(
        position.path,
        sourceContext(request, () => signal),
      ),
  });
  if (!options) return [];
  const lists = manLists(options);
  if (!lists.has(position.node)) {
    const offers = options.map((option): Offer => {
      const names = namesOf(option).filter((name) => !position.option(name));
      return { ...optionOffer(option, "="), names, priority: MAN_PRIORITY };
    });
    lists.set(position.node, OfferList.of(offers));
  }
  const passed = new Set(words.slice(position.commandAt).map((word) => word.split("=")[0]));
  const rules = optionRules(position);
  const adjust: Group["adjust"] = (offer, priority) => {
    const names = namesOf(offer.option);
    const option = names.map((name) => position.option(name)).find(Boolean);
    if (option) return rules({ ...offer, names: namesOf(option), option }, priority);
    return names.some((name) => passed.has(name)) && !offer.option?.isRepeatable ? undefined : priority;
  };
  return [{ list: lists.get(position.node) as OfferList, from: 0, adjust }];
}
