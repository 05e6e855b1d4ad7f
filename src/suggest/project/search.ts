import { fold } from "../offer.ts";
import { startsPart } from "../rank/fuzzy.ts";
import { type Folder, type Tree, withSlash } from "./tree.ts";

export interface Hit {
  /** From the root, with a slash at its end. */
  folder: string;
  name: string;
  /** Where the typed text lies in the name. */
  at: number;
}

/** Each costs a few objects. Several times the rows that are shown, so that the best are among them. */
const MAX_HITS = 400;

/**
 * The entries whose names hold the word's last part, in folders whose paths hold its other parts in order. A name
 * that is the word but for its extension comes first, then one that starts with it, then one where it starts a part.
 */
export function searchTree(tree: Tree, cwd: string, word: string, onlyFolders: boolean): Hit[] {
  const parts = fold(word).split("/");
  const query = parts.pop() as string;
  const holding = [...tree.folders.values()].filter(
    ({ path, folded, subfolders }) =>
      (!onlyFolders || subfolders.length > 0) && folded.includes(query) && holdsParts(path, parts),
  );
  const here = withSlash(cwd).slice(tree.root.length);
  const isNear = ({ path }: Folder): boolean => path.startsWith(here);
  const folders = [...holding.filter(isNear), ...holding.filter((folder) => !isNear(folder))];
  const hits = new Map<string, Hit>();
  // Each search stops early, so the better kinds of match have searches of their own.
  for (const needle of [`\0${query}\0`, `\0${query}/`, `\0${query}.`, `\0${query}`, query]) {
    for (const folder of folders) {
      if (hits.size >= MAX_HITS) break;
      for (const name of namesHolding(folder, needle, onlyFolders)) {
        hits.set(folder.path + name, { folder: folder.path, name, at: fold(name).indexOf(query) });
        if (hits.size >= MAX_HITS) break;
      }
    }
  }
  const tier = ({ name, at }: Hit): number =>
    at > 0 ? (startsPart(name, at) ? 2 : 3) : /^([./]|$)/.test(name.slice(query.length)) ? 0 : 1;
  return [...hits.values()]
    .map((hit) => ({ hit, tier: tier(hit) }))
    .sort((a, b) => a.tier - b.tier)
    .map(({ hit }) => hit);
}

function holdsParts(path: string, parts: string[]): boolean {
  const folded = parts.length > 0 ? fold(path) : "";
  let from = 0;
  for (const part of parts) {
    const at = folded.indexOf(part, from);
    if (at < 0) return false;
    from = folded.indexOf("/", at + part.length) + 1;
  }
  return true;
}

function* namesHolding(
  { names, folded, subfolders }: Folder,
  needle: string,
  onlyFolders: boolean,
): Generator<string> {
  // Folding an accent changes a name's length, and then offsets in one string say nothing of the other.
  if (onlyFolders || names.length !== folded.length) {
    if (!folded.includes(needle)) return;
    for (const name of onlyFolders ? subfolders : names.split("\0"))
      if (fold(`\0${name}\0`).includes(needle)) yield name;
    return;
  }
  for (let at = folded.indexOf(needle); at >= 0; ) {
    const end = folded.indexOf("\0", at + 1);
    yield names.slice(folded.lastIndexOf("\0", at) + 1, end);
    at = folded.indexOf(needle, end);
  }
}
