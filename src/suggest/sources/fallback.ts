// What fills the gaps in the specs: the shell's own completions.
import { completeInShell } from "../bridge/index.ts";
import { GRACE_MS } from "../loads.ts";
import { type Group, memoize, OfferList } from "../offer.ts";
import { type Request, sourceContext } from "../request.ts";
import type { Candidate } from "../source.ts";
import type { Walk } from "../specs/walk.ts";
import { useTask } from "../task.ts";

/** The shell knows the command, so its names come before files. */
export const SHELL_PRIORITY = 60;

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
