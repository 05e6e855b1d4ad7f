// Finds a command's man page, and follows a command that has no spec through it.
import { memoize } from "../../base/collections.ts";
import type { Machine } from "../../machine/machine.ts";
import { withSubcommands } from "../../specs/learn/join.ts";
import { ManPages } from "../../specs/man/index.ts";
import { namesOf } from "../../specs/walk/merge.ts";
import { staticResolver, type Walk, walk } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";
import { GRACE_MS } from "../loads/loads.ts";
import { useTask } from "../loads/task.ts";

/** The longest names of pages, such as gcloud's, have this many words. */
const MAX_PAGE_WORDS = 6;

export interface Page {
  spec: Fig.Subcommand;
  /** How many words name it: two for `openssl x509`. */
  depth: number;
}

const pagesOn = memoize((machine: Machine) => new ManPages(machine));

export const readsPages = ({ prompt }: Context): boolean => prompt.settings.suggest.providers.man;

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
export function usePage(context: Context, words: string[]): Page | undefined {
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
