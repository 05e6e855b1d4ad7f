import { relative } from "node:path";
import type { Listing } from "../../machine/machine.ts";
import type { Context, Source } from "../context.ts";
import commands from "../data/commands.json" with { type: "json" };
import { GRACE_MS } from "../loads.ts";
import { anyStartsWith, type Offer, OfferList } from "../offer.ts";
import { overwrites, type Place } from "../place.ts";
import { searchTree } from "../project/search.ts";
import { type Tree, walkProject, withSlash } from "../project/tree.ts";
import { useListing } from "./folders.ts";
import { pathsWanted } from "./spec/arguments.ts";

/** One letter is in nearly every name. */
const MIN_LETTERS = 2;
/** Longer than any generator may take by default. The walk stops itself sooner. */
const TIMEOUT_MS = 10_000;

/** When nothing here starts with the word, the project's files that hold it: `vim paint` finds `src/overlay/paint.ts`. */
export const projectFiles: Source = {
  name: "project files",
  offer(place, context) {
    const { state, settings } = context.prompt;
    const wanted = settings.suggest.providers.filesystem ? wantedAt(place) : undefined;
    const from = place.argument?.from ?? 0;
    const typed = place.word.text.slice(from);
    // A word that says where it starts, or that the shell expands, is meant as typed.
    const isPlain =
      !/^([~/-]|\.\.?\/)|\0/.test(typed) && !place.word.pattern && place.word.variables.length === 0;
    if (!wanted || !isPlain || typed.length - typed.lastIndexOf("/") - 1 < MIN_LETTERS) return [];
    const here = useListing(context, `${state.cwd}/`);
    const real = context.offered.filter(({ holds }) => holds !== "options");
    if (!here || real.some(({ pending }) => pending) || anyStartsWith(real, place.word.text)) return [];
    const tree = useTree(context, here);
    if (!tree) return [];

    const prefixes = new Map<string, string>();
    const offers = searchTree(tree, state.cwd, typed, wanted === "folders")
      .slice(0, settings.suggest.max_results)
      .map(({ folder, name, at }): Offer => {
        const prefix = prefixes.get(folder) ?? relative(state.cwd, tree.root + folder).replace(/.$/s, "$&/");
        prefixes.set(folder, prefix);
        const length = Math.min(typed.length - typed.lastIndexOf("/") - 1, name.length - at);
        const letters = Array.from({ length }, (_, nth) => prefix.length + at + nth);
        return { names: [prefix + name], kind: name.endsWith("/") ? "folder" : "file", letters };
      });
    return [{ list: OfferList.of(offers), from, guess: true, matching: "own" }];
  },
};

function wantedAt(place: Place): "files" | "folders" | undefined {
  if (place.role === "path") return overwrites(place) ? undefined : "files";
  if (place.role !== "argument" || place.isOption || place.runs) return undefined;
  if (commands.makeNewFiles.includes(place.walk.position.command)) return undefined;
  return place.walk.hasSpec ? pathsWanted(place) : "files";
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
