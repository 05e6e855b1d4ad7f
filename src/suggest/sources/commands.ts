import { memoize } from "../../base/collections.ts";
import type { Listing } from "../../machine/machine.ts";
import { commandDescription, isBuiltIn } from "../../specs/corpus/catalog.ts";
import { type Candidate, CandidateList, DEFAULT_PRIORITY, type Group, type Judge } from "../candidate.ts";
import type { Context } from "../context.ts";
import { useListing } from "../loads/listing.ts";
import type { Slot } from "../locate/slot.ts";
import type { Prompt } from "../prompt.ts";
import { holds } from "../rules/commands.ts";
import { cdPath, fileGroups, foldersUnder, typedFolder } from "./folders.ts";
import type { Source } from "./source.ts";

/** The first word of a command. */
export const commands: Source = {
  name: "commands",
  stage: "known",
  offer: (slot, _earlier, context) =>
    slot.role === "command"
      ? { groups: [...commandGroups(slot, context, 0), ...folderGroups(slot, context)] }
      : undefined,
};

/** The shell runs an alias before a function, a builtin or a program of the same name, so that row is kept. */
const KIND_PRIORITY: Partial<Record<Candidate["kind"], number>> = { alias: 4, function: 0.02, builtin: 0.01 };

/** Commands with a spec are the better known ones, and shorter names come first among equals. */
const commandPriority = (name: string, kind: Candidate["kind"] = "command"): number =>
  DEFAULT_PRIORITY + (isBuiltIn(name) ? 3 : 0) + (KIND_PRIORITY[kind] ?? 0) - Math.min(name.length, 30) / 10;

/** What can start a command: the shell's own names and the programs on PATH, or a path. */
export function commandGroups(
  slot: Slot,
  context: Context,
  from: number,
  { programsOnly = false } = {},
): Group[] {
  const { prompt } = context;
  if (/^~|\//.test(slot.word.text.slice(from))) return runnableGroups(slot, context, from);
  if (!prompt.settings.suggest.providers.commands) return [];
  const programs = prompt.once(foldersOnPath).flatMap((folder) => programsIn(folder, context) ?? []);
  const groups: Group[] = programs.map((list) => ({ list, from }));
  if (programsOnly) return groups;
  // `sudo cd` cannot work.
  const needsProgram = slot.role === "argument" && holds("runsOnlyPrograms", slot.walk.position.command);
  const judge: Judge = ({ kind }) => (needsProgram && kind === "builtin" ? "left out" : undefined);
  return [{ list: prompt.once(shellNames), from, judge }, ...groups];
}

export const foldersOnPath = ({ state }: Prompt): string[] =>
  [...new Set(state.env.PATH?.split(":"))].filter((folder) => folder.startsWith("/"));

export function programsIn(folder: string, context: Context): CandidateList | undefined {
  const listing = useListing(context, folder, { programs: true });
  return listing && programList(listing);
}

const programList = memoize((listing: Listing): CandidateList => {
  const programs = listing.names
    .filter((name) => !name.startsWith("."))
    .map((name) => ({ name, priority: commandPriority(name) }))
    .sort((a, b) => b.priority - a.priority);
  const names = programs.map(({ name }) => name);
  // Only names that match are described: most of a few thousand never do.
  return new CandidateList(names, (index) => {
    const name = names[index] as string;
    const description = commandDescription(name);
    return { names: [name], kind: "command", priority: commandPriority(name), description };
  });
});

function shellNames({ state: { aliases, functions, builtins } }: Prompt): CandidateList {
  const candidate = (name: string, kind: Candidate["kind"], description?: string): Candidate => ({
    names: [name],
    kind,
    description,
    priority: commandPriority(name, kind),
    // The shell's own names, such as `[` and `..`, work only as they are.
    snippet: /^[^\s\p{C}'"`$\\;&|<>(){}*?#]+$/u.test(name) ? name : undefined,
  });
  return CandidateList.of([
    ...aliases.map(([name, expansion]) => candidate(name, "alias", expansion)),
    ...functions.map((name) => candidate(name, "function", commandDescription(name))),
    ...builtins.map((name) =>
      candidate(name, "builtin", holds("isUnlikeItsProgram", name) ? undefined : commandDescription(name)),
    ),
  ]);
}

const namesIn = memoize(({ names }: Listing) => new Set(names));

/** The executables and folders at a typed path. */
function runnableGroups(slot: Slot, context: Context, from: number): Group[] {
  const groups = fileGroups(slot, context, from);
  const path = groups.length > 0 ? typedFolder(slot, context, from)?.path : undefined;
  const programs = path === undefined ? undefined : useListing(context, path, { programs: true });
  const judge: Judge = ({ kind, names }) => {
    if (kind === "folder") return undefined;
    return programs && namesIn(programs).has(names[0] as string) ? "can be run" : "left out";
  };
  return groups.map((group) => ({ ...group, judge }));
}

/** A folder may start a path to a program, and with `autocd` it is a command itself. No row waits for these. */
function folderGroups(slot: Slot, context: Context): Group[] {
  const { text } = slot.word;
  if (text.length < 2) return [];
  const roots = [
    ...(text.includes("/") ? [] : ["."]),
    ...(context.prompt.state.autocd ? cdPath(context) : []),
  ];
  return foldersUnder(roots, slot, context, true).map((group) => ({
    ...group,
    matching: "prefix",
    trait: "folder as a command",
  }));
}
