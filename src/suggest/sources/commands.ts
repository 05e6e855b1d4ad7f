import { memoize } from "../../base/collections.ts";
import type { Listing } from "../../machine/machine.ts";
import { commandDescription } from "../../specs/corpus/catalog.ts";
import type { Context, Source } from "../context.ts";
import data from "../data/commands.json" with { type: "json" };
import { useListing } from "../listing.ts";
import { type Group, type Judge, type Offer, OfferList } from "../offer.ts";
import type { Place } from "../place.ts";
import type { Prompt } from "../prompt.ts";
import { commandPriority } from "../rank/policy.ts";
import { cdPath, fileGroups, foldersUnder, typedFolder } from "./folders.ts";

/** The first word of a command. */
export const commands: Source = {
  name: "commands",
  offer: (place, context) =>
    place.role === "command" ? [...commandGroups(place, context, 0), ...folderGroups(place, context)] : [],
};

/** What can start a command: the shell's own names and the programs on PATH, or a path. */
export function commandGroups(
  place: Place,
  context: Context,
  from: number,
  { programsOnly = false } = {},
): Group[] {
  const { prompt } = context;
  if (/^~|\//.test(place.word.text.slice(from))) return runnableGroups(place, context, from);
  if (!prompt.settings.suggest.providers.commands) return [];
  const programs = prompt.once(foldersOnPath).flatMap((folder) => programsIn(folder, context) ?? []);
  const groups: Group[] = programs.map((list) => ({ list, from }));
  if (programsOnly) return groups;
  // `sudo cd` cannot work.
  const needsProgram =
    place.role === "argument" && data.runOnlyPrograms.includes(place.walk.position.command);
  const judge: Judge = ({ kind }) => (needsProgram && kind === "builtin" ? "left out" : undefined);
  return [{ list: prompt.once(shellNames), from, judge }, ...groups];
}

const foldersOnPath = ({ state }: Prompt): string[] =>
  [...new Set(state.env.PATH?.split(":"))].filter((folder) => folder.startsWith("/"));

export function programsIn(folder: string, context: Context): OfferList | undefined {
  const listing = useListing(context, folder, { programs: true });
  return listing && programList(listing);
}

const programList = memoize((listing: Listing): OfferList => {
  const programs = listing.names
    .filter((name) => !name.startsWith("."))
    .map((name) => ({ name, priority: commandPriority(name) }))
    .sort((a, b) => b.priority - a.priority);
  const names = programs.map(({ name }) => name);
  // Only names that match are described: most of a few thousand never do.
  return new OfferList(names, (index) => {
    const name = names[index] as string;
    const description = commandDescription(name);
    return { names: [name], kind: "command", priority: commandPriority(name), description };
  });
});

function shellNames({ state: { aliases, functions, builtins } }: Prompt): OfferList {
  const offer = (name: string, kind: Offer["kind"], description?: string): Offer => ({
    names: [name],
    kind,
    description,
    priority: commandPriority(name, kind),
    // The shell's own names, such as `[` and `..`, work only as they are.
    snippet: /^[^\s\p{C}'"`$\\;&|<>(){}*?#]+$/u.test(name) ? name : undefined,
  });
  return OfferList.of([
    ...aliases.map(([name, expansion]) => offer(name, "alias", expansion)),
    ...functions.map((name) => offer(name, "function", commandDescription(name))),
    ...builtins.map((name) =>
      offer(
        name,
        "builtin",
        data.builtinsUnlikeTheirProgram.includes(name) ? undefined : commandDescription(name),
      ),
    ),
  ]);
}

const namesIn = memoize(({ names }: Listing) => new Set(names));

/** The executables and folders at a typed path. */
function runnableGroups(place: Place, context: Context, from: number): Group[] {
  const groups = fileGroups(place, context, from);
  const path = groups.length > 0 ? typedFolder(place, context, from)?.path : undefined;
  const programs = path === undefined ? undefined : useListing(context, path, { programs: true });
  const judge: Judge = ({ kind, names }) => {
    if (kind === "folder") return undefined;
    return programs && namesIn(programs).has(names[0] as string) ? "can be run" : "left out";
  };
  return groups.map((group) => ({ ...group, judge }));
}

/** A folder may start a path to a program, and with `autocd` it is a command itself. No row waits for these. */
function folderGroups(place: Place, context: Context): Group[] {
  const { text } = place.word;
  if (text.length < 2) return [];
  const roots = [
    ...(text.includes("/") ? [] : ["."]),
    ...(context.prompt.state.autocd ? cdPath(context) : []),
  ];
  return foldersUnder(roots, place, context, true).map((group) => ({ ...group, matching: "prefix" }));
}
