import { resolve } from "node:path";
import { memoize } from "../../base/collections.ts";
import { type Listing, listFolder } from "../../machine/folder.ts";
import { expandRange } from "../../shells/expand.ts";
import { GRACE_MS } from "../loads.ts";
import { DEFAULT_PRIORITY, type Group, type Offer, OfferList } from "../offer.ts";
import type { Request } from "../request.ts";

/** How long a listing is taken on trust before the folder's time is looked at again. */
const RECHECK_MS = 1000;

export function pathOffer(name: string): Offer {
  const priority = name === "../" ? 20 : name.startsWith(".") ? DEFAULT_PRIORITY - 5 : DEFAULT_PRIORITY;
  return { names: [name], kind: name.endsWith("/") ? "folder" : "file", priority };
}

const pathList = (names: string[]): OfferList => new OfferList(names, (at) => pathOffer(names[at] as string));
const everything = memoize(({ names }: Listing) => pathList(names));
const foldersOnly = memoize(({ names }: Listing) => pathList(names.filter((name) => name.endsWith("/"))));
const PARENT = pathList(["../"]);
const HERE = OfferList.of([{ names: ["."], kind: "argument", description: "This folder", hidden: true }]);
const HOME = OfferList.of([{ names: ["~"], kind: "folder", snippet: "~/", hidden: true }]);

/** The folder that the word names from `from` on, and where the file's own name starts. */
export function typedFolder(request: Request, from: number): { path: string; nameAt: number } | undefined {
  const { word, state } = request;
  const nameAt = Math.max(from, word.text.lastIndexOf("/") + 1);
  const typed = expandRange(word, state, from, nameAt);
  if (typed === undefined || typed.includes("\0")) return undefined;
  // Not normalised: after a link, `..` is the target's parent.
  return { path: typed.startsWith("/") ? typed : `${state.cwd}/${typed}`, nameAt };
}

export function useListing(
  request: Request,
  path: string,
  { inBackground = false } = {},
): Listing | undefined {
  return request.loads.use<Listing>(`folder ${path}`, {
    load: ({ previous }) => listFolder(path, previous),
    version: request.prompt.id,
    maxAgeMs: inBackground ? undefined : RECHECK_MS,
    graceMs: inBackground ? 0 : GRACE_MS,
    timeoutMs: request.timeoutMs,
  }).value;
}

/** Folders that rank below a place's usual rows. */
export const folderGroup = (listing: Listing, from: number): Group => ({
  list: foldersOnly(listing),
  from,
  adjust: (_offer, priority) => priority - 10,
});

/** A typed `.` is a whole argument, and not the start of `.env`. */
export const hereGroups = ({ word }: Request, from: number): Group[] =>
  word.text.slice(from) === "." ? [{ list: HERE, from }] : [];

/** The folders that `cd` finds through `CDPATH`. */
export function cdPathGroups(request: Request): Group[] {
  const { word, state, providers } = request;
  const roots = state.cdPath || state.env.CDPATH;
  if (!roots || !providers.filesystem || /^([~/$]|\.\.?(\/|$))/.test(word.text)) return [];
  const nameAt = word.text.lastIndexOf("/") + 1;
  return roots.split(":").flatMap((root) => {
    const listing = useListing(request, `${resolve(state.cwd, root)}/${word.text.slice(0, nameAt)}`);
    return listing ? folderGroup(listing, nameAt) : [];
  });
}

/** The files, or only the folders, that could complete the word from `from` on. */
export function fileGroups(request: Request, from: number, only?: "folders"): Group[] {
  const folder = request.providers.filesystem ? typedFolder(request, from) : undefined;
  const listing = folder && useListing(request, folder.path);
  if (!folder || !listing) return [];
  const typed = request.word.text.slice(from);
  const groups: Group[] = [{ list: (only ? foldersOnly : everything)(listing), from: folder.nameAt }];
  // Going up makes sense only before going down.
  if (/^(\.\.\/)*\.{0,2}$/.test(typed) && (only || typed.endsWith("."))) {
    groups.push({ list: PARENT, from: folder.nameAt });
  }
  if (request.word.raw === "~") groups.push({ list: HOME, from });
  return groups;
}
