// A folder's entries as offers, for every source that lists files.

import { resolve } from "node:path";
import { memoize } from "../../base/collections.ts";
import type { Listing } from "../../machine/machine.ts";
import { expandRange } from "../../shells/expand.ts";
import { type Candidate, CandidateList, DEFAULT_PRIORITY, type Group, NO_CANDIDATES } from "../candidate.ts";
import type { Context } from "../context.ts";
import { listingLoad, useListing } from "../loads/listing.ts";
import { baseFolder, type Slot } from "../locate/slot.ts";
import { holds } from "../rules/commands.ts";

export const pathPriority = (name: string): number =>
  name === "../" ? 20 : name.startsWith(".") ? DEFAULT_PRIORITY - 5 : DEFAULT_PRIORITY;

export const pathCandidate = (name: string): Candidate => ({
  names: [name],
  kind: name.endsWith("/") ? "folder" : "file",
  priority: pathPriority(name),
});

const pathList = (names: string[]): CandidateList =>
  new CandidateList(names, (at) => pathCandidate(names[at] as string));
const everything = memoize(({ names }: Listing) => pathList(names));
const foldersOnly = memoize(({ names }: Listing) => pathList(names.filter((name) => name.endsWith("/"))));
const PARENT = pathList(["../"]);
const HERE = CandidateList.of([{ names: ["."], kind: "argument", description: "This folder", hidden: true }]);
const HOME = CandidateList.of([{ names: ["~"], kind: "folder", snippet: "~/", hidden: true }]);

/** The folder that the word names from `from` on, and where the file's own name starts. */
export function typedFolder(
  slot: Slot,
  { prompt: { state } }: Context,
  from: number,
): { path: string; nameAt: number } | undefined {
  const { word, words } = slot;
  const nameAt = Math.max(from, word.text.lastIndexOf("/") + 1);
  const typed = expandRange(word, state, from, nameAt);
  if (typed === undefined || typed.includes("\0")) return undefined;
  // After a link, `..` is the target's parent, except to `cd`, which goes back the way it came.
  const isLogical = holds("changesFolder", words) && !words.includes("-P");
  if (isLogical && typed.includes("..")) return { path: `${resolve(state.cwd, typed)}/`, nameAt };
  const base = baseFolder(slot, state.cwd);
  return { path: typed.startsWith("/") ? typed : `${base}/${typed}`, nameAt };
}

/** A typed `.` is a whole argument, and not the start of `.env`. */
export const hereGroups = ({ word }: Slot, from: number): Group[] =>
  word.text.slice(from) === "." ? [{ list: HERE, from }] : [];

/** The folders that the word names under other folders, as `cd` finds them through `CDPATH`. */
export function foldersUnder(
  roots: string[],
  { word }: Slot,
  context: Context,
  inBackground = false,
): Group[] {
  const { state, settings } = context.prompt;
  if (!settings.suggest.providers.filesystem || /^([~/$]|\.\.?(\/|$))/.test(word.text)) return [];
  const from = word.text.lastIndexOf("/") + 1;
  return roots.flatMap((root): Group[] => {
    const path = `${resolve(state.cwd, root)}/${word.text.slice(0, from)}`;
    const listing = useListing(context, path, { inBackground });
    return listing
      ? [{ list: foldersOnly(listing), from, holds: "files", trait: "folder from elsewhere" }]
      : [];
  });
}

export const cdPath = ({ prompt: { state } }: Context): string[] =>
  (state.cdPath || state.env.CDPATH || undefined)?.split(":") ?? [];

/** The files, or only the folders, that could complete the word from `from` on. */
export function fileGroups(slot: Slot, context: Context, from: number, only?: "folder"): Group[] {
  const { word } = slot;
  const { filesystem } = context.prompt.settings.suggest.providers;
  const folder = filesystem ? typedFolder(slot, context, from) : undefined;
  if (!folder) return [];
  const { value: listing, pending } = listingLoad(context, folder.path);
  if (!listing) return pending ? [{ list: NO_CANDIDATES, from: folder.nameAt, holds: "files", pending }] : [];
  const typed = word.text.slice(from);
  const groups: Group[] = [
    { list: (only ? foldersOnly : everything)(listing), from: folder.nameAt, holds: "files" },
  ];
  // Going up makes sense only before going down.
  if (/^(\.\.\/)*\.{0,2}$/.test(typed) && (only || typed.endsWith(".")))
    groups.push({ list: PARENT, from: folder.nameAt });
  if (word.raw === "~") groups.push({ list: HOME, from });
  return groups;
}
