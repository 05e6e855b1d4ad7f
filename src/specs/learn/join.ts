import { asArray } from "../../base/collections.ts";
import type { Help } from "../help/index.ts";
import { namesOf } from "../walk/merge.ts";
import { argsOf } from "../walk/position.ts";

/** Where a name came from, or that the installed program no longer lists it. */
export type Provenance = "learnt" | "gone" | "man page" | "plug-in";

/** A spec's node, joined with what is installed. */
export interface JoinedNode extends Fig.Subcommand {
  standings?: ReadonlyMap<string, Provenance>;
  /** The names that a correction or the person's own spec took out. They stay out. */
  removed?: string[];
}

/** Arguments that are plainly no files. Any other may be one, as it is for a command with no spec. */
const NOT_A_FILE =
  /name|\bids?\b|_id|rev|pattern|query|message|package|pkg|spec|url|version|tool|task|key|value|command|shell|channel|env|remote|bookmark|number/i;

const withFiles = (arg: Fig.Arg): Fig.Arg =>
  arg.template || arg.suggestions || NOT_A_FILE.test(arg.name ?? "")
    ? arg
    : { ...arg, template: "filepaths" };

const knowsValues = (arg: Fig.Arg): boolean => Boolean(arg.suggestions || arg.generators || arg.template);

/** The spec's own option, with the fixed values that the program lists where the spec has none. */
function withValues(own: Fig.Option, listed: Fig.Option | undefined): Fig.Option {
  const [arg, ...others] = argsOf(own);
  const { suggestions } = argsOf(listed ?? {})[0] ?? {};
  return arg && suggestions && !knowsValues(arg)
    ? { ...own, args: [{ ...arg, suggestions }, ...others] }
    : own;
}

/** The items that have a name which is not taken, each under those of its names alone. */
function untaken<T extends Fig.Subcommand | Fig.Option>(items: T[], isTaken: (name: string) => boolean): T[] {
  return items
    .map((item) => ({ ...item, name: namesOf(item).filter((name) => !isTaken(name)) }))
    .filter(({ name }) => name.length > 0);
}

/** A letter may have passed to another option, so it counts only if the spec has no other name, and agrees on the value. */
const isSameItem = (name: string, listed: Fig.Subcommand | Fig.Option, own?: typeof listed): boolean =>
  own !== undefined &&
  (name.length > 2 || (namesOf(own).length === 1 && argsOf(own).length === argsOf(listed).length));

/** Gives each of the spec's items the further names that the program lists for it. Returns those and the new items. */
function joinItems<T extends Fig.Subcommand | Fig.Option>(
  own: T[],
  listed: T[],
  isWithheld: (name: string) => boolean,
): { kept: T[]; added: T[] } {
  const owners = new Map(own.flatMap((item) => namesOf(item).map((name) => [name, item] as const)));
  const aliases = new Map<T, string[]>();
  const added: T[] = [];
  for (const item of listed.filter((other) => !namesOf(other).some(isWithheld))) {
    const [fresh] = untaken([item], (name) => owners.has(name));
    const owner = owners.get(namesOf(item).find((name) => isSameItem(name, item, owners.get(name))) ?? "");
    if (fresh && owner) aliases.set(owner, [...namesOf(owner), ...namesOf(fresh)]);
    else if (fresh) added.push(fresh);
  }
  return {
    kept: own.map((item) => (aliases.has(item) ? { ...item, name: aliases.get(item) } : item)),
    added,
  };
}

function provenanceWith(
  node: JoinedNode,
  ...changes: [Provenance, { name?: unknown }[]][]
): JoinedNode["standings"] {
  const changed = changes.flatMap(([standing, items]) =>
    items.flatMap(namesOf).map((name) => [name, standing] as const),
  );
  return new Map([...(node.standings ?? []), ...changed]);
}

/** Adds the subcommands that the node lacks. */
export function withSubcommands(
  node: JoinedNode,
  listed: Fig.Subcommand[],
  standing: Provenance,
): JoinedNode {
  const own = asArray(node.subcommands);
  const taken = new Set([...own.flatMap(namesOf), ...(node.removed ?? [])]);
  const added = untaken(listed, (name) => taken.has(name));
  if (added.length === 0) return node;
  return { ...node, subcommands: [...own, ...added], standings: provenanceWith(node, [standing, added]) };
}

/** Whether its long options have one dash, as in `-name`, so that letters do not chain. */
export const hasOneDashWords = ({ options }: Help): boolean =>
  options.flatMap(namesOf).some((name) => /^-[a-z][\w-]{2,}$/.test(name));

interface JoinContext {
  /** The options that hold here from the nodes above. */
  inherited: Fig.Option[];
  parent: JoinedNode;
  /** The help leaves much out, so nothing is taken to be gone. */
  isPartial?: boolean;
}

/**
 * Joins a program's own help to a spec's node, altering neither. The spec's items stay as they are, since they
 * know their values.
 */
export function withHelp(
  node: JoinedNode,
  help: Help,
  { inherited, parent, isPartial }: JoinContext,
): JoinedNode {
  const removed = new Set(node.removed);
  const above = new Set(inherited.flatMap(namesOf));
  const listed = new Map(
    help.options.flatMap((option) => namesOf(option).map((name) => [name, option] as const)),
  );
  const ownOptions = asArray(node.options).map((option) =>
    withValues(
      option,
      namesOf(option)
        .map((name) => listed.get(name))
        .find(Boolean),
    ),
  );
  const options = joinItems(ownOptions, help.options, (name) => removed.has(name) || above.has(name));
  const commands = help.subcommands.map(({ name, description }): Fig.Subcommand => ({ name, description }));
  const subcommands = joinItems(asArray(node.subcommands), commands, (name) => removed.has(name));

  const gone = <T extends { name?: unknown }>(own: T[], current: T[]): T[] => {
    const names = new Set(current.flatMap(namesOf));
    return isPartial || names.size === 0
      ? []
      : own.filter((item) => !namesOf(item).some((name) => names.has(name)));
  };
  const goneAbove = inherited.filter((option) => parent.standings?.get(namesOf(option)[0] ?? "") === "gone");
  const hasOwnWords = argsOf(node).length > 0 || subcommands.kept.length > 0;
  return {
    ...node,
    options: [...options.kept, ...options.added],
    subcommands: [...subcommands.kept, ...subcommands.added],
    args: hasOwnWords ? node.args : help.args.map(withFiles),
    parserDirectives:
      node.parserDirectives ??
      (hasOneDashWords(help) && !node.options ? { flagsArePosixNoncompliant: true } : undefined),
    standings: provenanceWith(
      node,
      ["learnt", [...options.added, ...subcommands.added]],
      ["gone", [...gone([...options.kept, ...goneAbove], help.options), ...gone(subcommands.kept, commands)]],
      ["gone", [{ name: help.unlisted }]],
    ),
  };
}
