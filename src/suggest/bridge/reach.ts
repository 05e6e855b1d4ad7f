import type { Completion } from "../../shells/bridge.ts";
import type { ShellTab } from "../context.ts";

/** What joins a name to the next part of its word: `--sort=`, `host:`, `user@`, `docs/`. */
const JOINT = /[=:@/.]$/;

export const withoutJoint = (word: string): string => word.replace(JOINT, "");

function sharedStart([first, ...others]: Completion[]): string {
  let start = first?.word ?? "";
  for (const { word } of others) while (!word.startsWith(start)) start = start.slice(0, -1);
  return start;
}

/** How far the shell's own Tab would get, given its completions that start with the typed word. */
export function reachOf(starting: Completion[], typed: string): ShellTab {
  const only = starting.length === 1 ? starting[0] : undefined;
  // zsh makes `export NAME` into `NAME=`, and takes the `=` back if Enter comes next. We could not take it back.
  if (only?.ending === "removable" && only.kind !== "folder" && !/^-.*=$/.test(only.word))
    return { kind: "live" };

  const start = sharedStart(starting);
  const name = withoutJoint(start);
  let byName: Map<string, Completion> | undefined;
  return {
    kind: "reaches",
    admits(word) {
      if (start.length <= typed.length && !only) return word.startsWith(typed);
      return only?.ending === "space" ? withoutJoint(word) === name : word.startsWith(start) || word === name;
    },
    amend(word, offer) {
      // Where the shell has both `--color` and `--color=`, the plain one is kept.
      byName ??= new Map([
        ...starting.map((found) => [withoutJoint(found.word), found] as const),
        ...starting.map((found) => [found.word, found] as const),
      ]);
      const same = byName.get(word);
      if (!same) return offer;
      const isSpelled = offer.suffix !== undefined || offer.kind === "folder";
      const mayStandAlone = same.ending === "removable" && !offer.needsArgument;
      const suffix = isSpelled || mayStandAlone ? "" : same.word.slice(word.length);
      const description = offer.description || same.description;
      return { ...offer, description, ...(suffix && { suffix, snippet: undefined }) };
    },
  };
}
