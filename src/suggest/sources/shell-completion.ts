// What fills the gaps in the specs: the shell's own completions.

import { memoize } from "../../base/collections.ts";
import type { Walk } from "../../specs/walk/walk.ts";
import { completeInShell } from "../bridge/index.ts";
import { GRACE_MS } from "../loads.ts";
import { type Group, OfferList } from "../offer.ts";
import { type Request, sourceContext } from "../request.ts";
import type { Candidate } from "../source.ts";
import { useTask } from "../task.ts";

/** The shell knows the command, so its names come before files. */
export const SHELL_PRIORITY = 60;

/** Enough to lead the other files, and not the shell's other names. */
const NAMED_FILE_BONUS = 5;

const namedFiles = new WeakMap<OfferList, Set<string>>();

/** Files are left to our own listing, which quotes and ranks them alike everywhere. */
const candidateList = memoize((candidates: Candidate[]) => {
  const list = OfferList.of(
    candidates
      .filter(({ kind }) => kind !== "file" && kind !== "folder")
      .map(({ partial, ...offer }) => ({
        ...offer,
        priority: SHELL_PRIORITY,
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

/** Puts first the files that the shell picked out, such as the archives after `unxz`. */
export function preferringNamed(files: Group[], [shell]: Group[]): Group[] {
  const named = shell && namedFiles.get(shell.list);
  if (!named?.size) return files;
  const adjust: Group["adjust"] = ({ names }, priority) =>
    priority + (named.has(names[0] ?? "") ? NAMED_FILE_BONUS : 0);
  return files.map((group) => ({ ...group, adjust }));
}

export function shellGroups(request: Request, { words, position, hasSpec }: Walk): Group[] {
  if (!request.providers.shell) return [];
  const finished = words.slice(position.commandAt);
  const typed = request.word.text;
  const { value } = useTask<Candidate[]>(request, `shell ${request.prompt.id} ${finished.join("\0")}`, {
    name: `${request.state.shell} completion`,
    version: `=${typed}`,
    forPrompt: true,
    graceMs: hasSpec ? 0 : GRACE_MS,
    run: ({ signal }) =>
      completeInShell(
        { words: [...finished, typed] },
        sourceContext(request, () => signal),
      ),
  });
  // A spec's rules hold for the options that it knows, and where it wants a value.
  const isNewOption = (name = ""): boolean =>
    typed.startsWith("-") && position.takesOption && !position.option(name.replace(/=$/, ""));
  const adjust: Group["adjust"] = ({ kind, names }, priority) =>
    hasSpec && kind === "option" && !isNewOption(names[0]) ? undefined : priority;
  return value ? [{ list: candidateList(value), from: 0, adjust }] : [];
}
