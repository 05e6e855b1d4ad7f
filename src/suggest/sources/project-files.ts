import { relative } from "node:path";
import type { Listing } from "../../machine/machine.ts";
import { baseName } from "../../shells/words.ts";
import { type Candidate, CandidateList } from "../candidate.ts";
import type { Context } from "../context.ts";
import { useListing } from "../loads/listing.ts";
import { kindOf, type Slot } from "../locate/slot.ts";
import { anyStartsWith } from "../match/narrow.ts";
import { searchTree } from "../project/search.ts";
import { type Tree, walkProject, withSlash } from "../project/tree.ts";
import { holds } from "../rules/commands.ts";
import type { Source } from "./source.ts";

/** One letter is in nearly every name. */
const MIN_LETTERS = 2;
/** Nobody scrolls further through loose matches, and each row costs a key some time. */
const MAX_ROWS = 100;
/** The walk stops itself sooner, unless a folder does not answer. */
const TIMEOUT_MS = 70_000;
/** Enough to walk a small project without a blink of the popup, and still inside one frame. */
const GRACE_MS = 8;

/** When nothing here starts with the word, the project's files that hold it: `vim paint` finds `src/overlay/paint.ts`. */
export const projectFiles: Source = {
  name: "project files",
  stage: "fallback",
  offer(slot, earlier, context) {
    const { state, settings } = context.prompt;
    const wanted = settings.suggest.providers.filesystem ? wantedAt(slot) : undefined;
    const from = slot.argument?.from ?? 0;
    const typed = slot.word.text.slice(from);
    // A word that says where it starts, or that the shell expands, is meant as typed.
    const isPlain =
      !/^([~/-]|\.\.?\/)|\0/.test(typed) && !slot.word.pattern && slot.word.variables.length === 0;
    if (!wanted || !isPlain || baseName(typed).length < MIN_LETTERS) return undefined;
    const here = useListing(context, `${state.cwd}/`);
    const real = earlier.filter(({ holds }) => holds !== "options");
    if (!here || real.some(({ pending }) => pending) || anyStartsWith(real, slot.word.text)) return undefined;
    const tree = useTree(context, here);
    if (!tree) return undefined;

    const limit = Math.min(settings.suggest.max_results, MAX_ROWS);
    const hits = searchTree(tree, { cwd: state.cwd, word: typed, onlyFolders: wanted === "folders", limit });
    const candidates = hits.map(({ folder, name, at }): Candidate => {
      const prefix = pathFrom(withSlash(state.cwd), tree.root + folder);
      const length = Math.max(0, Math.min(baseName(typed).length, name.length - at));
      const letters = Array.from({ length }, (_, nth) => prefix.length + at + nth);
      return { names: [prefix + name], kind: name.endsWith("/") ? "folder" : "file", letters };
    });
    return { groups: [{ list: CandidateList.of(candidates), from, guess: true, matching: "own" }] };
  },
};

const pathFrom = (cwd: string, folder: string): string =>
  folder.startsWith(cwd) ? folder.slice(cwd.length) : `${relative(cwd, folder)}/`;

function wantedAt(slot: Slot): "files" | "folders" | undefined {
  const path = kindOf(slot, "path");
  if (slot.role === "path") return path?.use === "overwrite" ? undefined : "files";
  if (slot.role !== "argument" || holds("makesNewFiles", slot.words)) return undefined;
  if (!path) return !slot.walk.hasSpec && kindOf(slot, "unknown") ? "files" : undefined;
  return path.by === "name" ? undefined : path.only ? "folders" : "files";
}

function useTree({ prompt, loads }: Context, here: Listing): Tree | undefined {
  const { machine, state } = prompt;
  const { value } = loads.use<Tree | undefined>("project files", {
    async load({ previous, signal, interim }) {
      await loads.answered();
      return walkProject({
        machine,
        cwd: state.cwd,
        env: state.env,
        previous,
        here,
        signal,
        onProgress: interim,
      });
    },
    version: prompt.id,
    graceMs: GRACE_MS,
    timeoutMs: TIMEOUT_MS,
  });
  // After a `cd`, the last project's tree is still there until this one's comes.
  return value && withSlash(state.cwd).startsWith(value.root) ? value : undefined;
}
