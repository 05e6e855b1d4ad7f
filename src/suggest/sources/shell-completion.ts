// What fills the gaps in the specs: the shell's own completions.

import { memoize } from "../../base/collections.ts";
import { requiredSeparator } from "../../specs/walk/position.ts";
import { completeInShell } from "../bridge/index.ts";
import type { Context, Source } from "../context.ts";
import { GRACE_MS } from "../loads.ts";
import { anyStartsWith, type Group, type Judge, type Offer, OfferList } from "../offer.ts";
import type { ArgumentPlace } from "../place.ts";
import { type Candidate, sourceContext } from "../source.ts";
import { useTask } from "../task.ts";
import { takesFiles } from "./spec/arguments.ts";

const NAME = "shell";

export const shellCompletion: Source = {
  name: NAME,
  offer(place, context) {
    const isWanted = place.role === "argument" && context.prompt.settings.suggest.providers.shell;
    return isWanted && (!place.walk.hasSpec || hasGap(place, context.offered))
      ? shellGroups(place, context)
      : [];
  },
  judge(place, { offered }) {
    const own = offered.find(({ source }) => source === NAME);
    if (!own || place.role !== "argument" || place.walk.hasSpec) return undefined;
    const page = offered.filter(({ source }) => source === "man page");
    // One row for each name: the shell's if it is described, or else the page's.
    return (offer, group) => {
      // Such as the archives after `unxz`.
      if (group.holds === "files")
        return namedFiles.get(own.list)?.has(offer.names[0] ?? "") ? "file that the shell picked" : undefined;
      if (page.includes(group)) return isDescribedIn([own], group, offer) ? "left out" : undefined;
      if (group !== own || offer.description || page.length === 0) return undefined;
      return isDescribedIn(page, group, offer) ? "left out" : "has no description";
    };
  },
};

const describedIn = memoize(
  (list: OfferList) =>
    new Set(list.keys.filter((_, at) => list.offerAt(at).description).map((name) => name.replace(/=$/, ""))),
);

const isDescribedIn = (others: Group[], { from }: Group, { names }: Offer): boolean =>
  names.every((name) =>
    others.some((other) => other.from === from && describedIn(other.list).has(name.replace(/=$/, ""))),
  );

/** Whether the spec has had its say and knows nothing that fits, so that the shell is worth asking. */
function hasGap(place: ArgumentPlace, offered: Group[]): boolean {
  const { position, words } = place.walk;
  const { text, raw } = place.word;
  if (place.isOption) {
    const isBundle = /^-\w/.test(text) && [...text].some((letter) => position.subcommand(`-${letter}`));
    const mayBeNew = !isBundle && /^--?[a-z][\w-]+$/i.test(text) && !position.readOptions(text);
    return (mayBeNew || text.includes("=")) && !anyStartsWith(offered, text);
  }
  // A quote or a space marks a message or a pattern.
  if (takesFiles(place) || offered.some(({ pending }) => pending) || /^["']|\s/.test(raw)) return false;
  // After `--color `, a shell would offer the values that only `--color=` takes.
  const previous = position.option(words.at(-1) as string);
  if (previous && requiredSeparator(previous) !== undefined) return false;
  return !anyStartsWith(
    offered.filter(({ holds }) => holds !== "options"),
    text,
  );
}

const namedFiles = new WeakMap<OfferList, Set<string>>();

/** Files are left to our own listing, which quotes and ranks them alike everywhere. */
const candidateList = memoize((candidates: Candidate[]) => {
  const list = OfferList.of(
    candidates
      .filter(({ kind }) => kind !== "file" && kind !== "folder")
      .map(({ partial, ...offer }) => ({
        ...offer,
        suffix: partial ? "" : undefined,
      })),
  );
  const paths = candidates.filter(({ kind }) => kind === "file" || kind === "folder");
  namedFiles.set(
    list,
    new Set(paths.map(({ names }) => names[0]?.replace(/^(?:--?[\w-]+=)?(?:.*\/(?!$))?/s, "") ?? "")),
  );
  return list;
});

function shellGroups({ walk, word }: ArgumentPlace, context: Context): Group[] {
  const { words, position, hasSpec } = walk;
  const finished = words.slice(position.commandAt);
  const typed = word.text;
  const { value } = useTask<Candidate[]>(context, `shell ${context.prompt.id} ${finished.join("\0")}`, {
    name: `${context.prompt.state.shell} completion`,
    version: `=${typed}`,
    forPrompt: true,
    graceMs: hasSpec ? 0 : GRACE_MS,
    run: ({ signal }) =>
      completeInShell(
        { words: [...finished, typed] },
        sourceContext(context, () => signal),
      ),
  });
  // A spec's rules hold for the options that it knows, and where it wants a value.
  const isNewOption = (name = ""): boolean =>
    typed.startsWith("-") && position.takesOption && !position.option(name.replace(/=$/, ""));
  const judge: Judge = ({ kind, names }) =>
    hasSpec && kind === "option" && !isNewOption(names[0]) ? "left out" : undefined;
  return value ? [{ list: candidateList(value), from: 0, trait: "from the shell", judge }] : [];
}
