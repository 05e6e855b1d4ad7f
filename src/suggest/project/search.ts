import { memoize } from "../../base/collections.ts";
import { fold } from "../candidate.ts";
import { startsPart } from "../match/fuzzy.ts";
import { type Folder, type Tree, withSlash } from "./tree.ts";

export interface Search {
  cwd: string;
  /** Its last part lies in a name, and its other parts, in order, in the path of that name's folder. */
  word: string;
  onlyFolders: boolean;
  limit: number;
}

export interface Hit {
  /** From the root, with a slash at its end. */
  folder: string;
  name: string;
  /** Where the word's last part lies in the name. */
  at: number;
}

/** How a name holds the query, best first. `whole` leaves an extension aside. */
const Fit = { whole: 0, start: 1, part: 2, inside: 3 } as const;

/** One key may take several passes, each with the same search. */
const lastSearch = memoize((_tree: Tree): { asked?: string; hits: Hit[] } => ({ hits: [] }));

/** The best entries for a word. Among equals, those under the shell's folder come first, and then the shallowest. */
export function searchTree(tree: Tree, search: Search): Hit[] {
  const last = lastSearch(tree);
  const asked = JSON.stringify(search);
  if (last.asked !== asked) Object.assign(last, { asked, hits: findHits(tree, search) });
  return last.hits;
}

function findHits(tree: Tree, { cwd, word, onlyFolders, limit }: Search): Hit[] {
  const parts = fold(word).split("/");
  const query = parts.pop() as string;
  const here = withSlash(cwd).slice(tree.root.length);
  // One list for each fit, under the shell's folder and elsewhere. A hit costs nothing once its list is full.
  const lists: Hit[][] = Array.from({ length: 8 }, () => []);
  const search = ({ path, names, folded }: Folder, first: number): void => {
    const isAligned = names.length === folded.length;
    const away = path.startsWith(here) ? 0 : 1;
    let split: string[] | undefined;
    for (let at = first; at >= 0; ) {
      const end = folded.indexOf("\0", at);
      const list = lists[2 * fitOf(isAligned ? names : folded, at, query.length) + away] as Hit[];
      if (list.length < limit && (!onlyFolders || folded[end - 1] === "/")) {
        const start = folded.lastIndexOf("\0", at) + 1;
        // Folding an accent makes a name longer, and then the names have to be counted.
        if (!isAligned) split ??= names.split("\0");
        const name = split?.[folded.slice(0, start).split("\0").length - 1] ?? names.slice(start, end);
        list.push({ folder: path, name, at: at - start });
      }
      at = folded.indexOf(query, end);
    }
  };
  for (const folder of tree.folders.values()) {
    const first = folder.folded.indexOf(query);
    if (first >= 0 && (parts.length === 0 || holdsParts(fold(folder.path), parts))) search(folder, first);
  }
  return lists.flat().slice(0, limit);
}

function fitOf(names: string, at: number, length: number): number {
  if (names[at - 1] !== "\0") return startsPart(names, at) ? Fit.part : Fit.inside;
  return "\0./".includes(names[at + length] as string) ? Fit.whole : Fit.start;
}

function holdsParts(path: string, parts: string[]): boolean {
  let from = 0;
  for (const part of parts) {
    const at = path.indexOf(part, from);
    if (at < 0) return false;
    from = path.indexOf("/", at + part.length) + 1;
  }
  return true;
}
