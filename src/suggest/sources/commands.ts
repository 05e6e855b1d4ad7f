import { accessSync, constants } from "node:fs";
import { access, readdir } from "node:fs/promises";
import { delimiter, isAbsolute } from "node:path";
import { memoize } from "../../base/collections.ts";
import { fileStamp, onDisk } from "../../machine/disk.ts";
import type { ShellState } from "../../shells/state.ts";
import { commandDescription, isBuiltIn } from "../../specs/corpus/catalog.ts";
import { GRACE_MS } from "../loads.ts";
import { DEFAULT_PRIORITY, type Group, type Offer, OfferList } from "../offer.ts";
import type { Request } from "../request.ts";
import { fileGroups, folderGroup, typedFolder, useListing } from "./files.ts";

/** With no history to go by, these lead. */
const COMMON = new Set(
  `git ls cd cat grep make npm node python3 docker kubectl ssh sudo vim mkdir rm cp mv echo curl cargo find less
  man tar touch brew`.split(/\s+/),
);

/** zsh's builtins that have only their name in common with a program. */
const NAMESAKES = new Set(["r", "log"]);

/** Shorter names come first among equals. */
export const commandPriority = (name: string): number =>
  DEFAULT_PRIORITY + (COMMON.has(name) ? 10 : isBuiltIn(name) ? 3 : 0) - Math.min(name.length, 30) / 10;

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

interface Programs {
  stamp: string | undefined;
  list: OfferList;
}

async function listPrograms(directory: string, previous: Programs | undefined): Promise<Programs> {
  const stamp = await fileStamp(directory);
  if (previous && stamp === previous.stamp) return previous;
  const entries = stamp ? await onDisk(directory, () => readdir(directory, { withFileTypes: true })) : [];
  const names = entries
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith("."))
    .map(({ name }) => ({ name, priority: commandPriority(name) }))
    .sort((a, b) => b.priority - a.priority)
    .map(({ name }) => name);
  // Only names that match are checked and described: most of a few thousand never do.
  const offers: Offer[] = [];
  const offerAt = (index: number): Offer => {
    const name = names[index] as string;
    offers[index] ??= {
      names: [name],
      kind: "command",
      priority: commandPriority(name),
      description: commandDescription(name),
      unusable: !isExecutable(`${directory}/${name}`),
    };
    return offers[index];
  };
  return { stamp, list: new OfferList(names, offerAt) };
}

const shellNames = memoize(({ aliases, functions, builtins }: ShellState) => {
  const offer = (name: string, kind: Offer["kind"], bonus: number, description?: string): Offer => ({
    names: [name],
    kind,
    description,
    priority: commandPriority(name) + bonus,
    // The shell's own names, such as `[` and `..`, work only as they are.
    snippet: /^[^\s\p{C}'"`$\\;&|<>(){}*?#]+$/u.test(name) ? name : undefined,
  });
  return OfferList.of([
    ...aliases.map(([name, expansion]) => offer(name, "alias", 2, expansion)),
    ...functions.map((name) => offer(name, "function", 0.02, commandDescription(name))),
    ...builtins.map((name) =>
      offer(name, "builtin", 0.01, NAMESAKES.has(name) ? undefined : commandDescription(name)),
    ),
  ]);
});

/** Each file costs a call to learn whether it can be run. Those beyond are offered unchecked. */
const MAX_CHECKED = 3000;

async function listUnrunnable(directory: string, names: string[]): Promise<Set<string>> {
  const unrunnable = new Set<string>();
  for (const name of names.filter((entry) => !entry.endsWith("/")).slice(0, MAX_CHECKED))
    await access(`${directory}/${name}`, constants.X_OK).catch(() => unrunnable.add(name));
  return unrunnable;
}

/** The executables and folders at a typed path. */
function runnableGroups(request: Request, from: number): Group[] {
  const groups = fileGroups(request, from);
  const path = groups.length > 0 ? typedFolder(request, from)?.path : undefined;
  const listing = path && useListing(request, path);
  if (!listing) return groups;
  const { value: unrunnable } = request.loads.use<Set<string>>(`unrunnable ${path}`, {
    load: () => onDisk(path, () => listUnrunnable(path, listing.names)),
    version: `${request.prompt.id} ${listing.names.length} ${listing.stamp}`,
    graceMs: GRACE_MS,
    timeoutMs: request.timeoutMs,
  });
  const adjust: Group["adjust"] = ({ kind, names }, priority) => {
    if (kind === "folder") return priority;
    return !unrunnable || unrunnable.has(names[0] as string) ? undefined : priority + 1;
  };
  return groups.map((group) => ({ ...group, adjust }));
}

/** fish, and zsh with `autocd`, enter a folder that is typed as a command. No row waits for these. */
export function autoCdGroups(request: Request): Group[] {
  const { state, word, providers } = request;
  if (state.shell === "bash" || !providers.filesystem || !/^\w[^/]+$/.test(word.text)) return [];
  const listing = useListing(request, `${state.cwd}/`, { inBackground: true });
  return listing ? [{ ...folderGroup(listing, 0), secondary: true }] : [];
}

/** What can start a command: the shell's own names and the programs on PATH, or a path. */
export function commandGroups(request: Request, from: number): Group[] {
  const { state, word, loads, prompt, timeoutMs } = request;
  if (/^~|\//.test(word.text.slice(from))) return runnableGroups(request, from);
  if (!request.providers.commands) return [];
  const directories = new Set((state.env.PATH ?? "").split(delimiter).filter(isAbsolute));
  const programs = [...directories].flatMap((directory) => {
    const { value } = loads.use<Programs>(`programs ${directory}`, {
      load: ({ previous }) => listPrograms(directory, previous),
      version: prompt.id,
      graceMs: GRACE_MS,
      timeoutMs,
    });
    return value?.list ?? [];
  });
  return [shellNames(state), ...programs].map((list) => ({ list, from }));
}
