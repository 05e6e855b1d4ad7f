// How far the shell's own Tab would get with the words that it has.

import type { Completion } from "../../../shells/bridge.ts";
import { argsOf } from "../../../specs/walk/position.ts";
import type { ShellTab } from "../../context.ts";
import type { Offer } from "../../offer.ts";
import type { ArgumentPlace } from "../../place.ts";

/** What joins a name to the next part of its word: `--sort=`, `host:`, `user@`, `docs/`. */
const JOINT = /[=:@/.]$/;

export const withoutJoint = (word: string): string => word.replace(JOINT, "");

function sharedStart([first, ...others]: Completion[]): string {
  let start = first?.word ?? "";
  for (const { word } of others) while (!word.startsWith(start)) start = start.slice(0, -1);
  return start;
}

/**
 * zsh makes `export NAME` into `NAME=`, and takes the `=` back if Enter comes next. We cannot take it back, so we
 * add such a suffix only where the word has to go on: in a folder, or in an option that needs a value.
 */
function mayTakeSuffixBack({ word, kind, ending }: Completion, { walk, manWalk }: ArgumentPlace): boolean {
  if (ending !== "removable" || kind === "folder") return false;
  if (!/^-.*=$/.test(word)) return true;
  const option = (manWalk ?? walk).position.option(withoutJoint(word));
  return option !== undefined && argsOf(option).every(({ isOptional }) => isOptional);
}

/** Another source's offer for `word`, ending as the shell's would. */
function amended(offer: Offer, word: string, same: Completion, place: ArgumentPlace): Offer {
  const described = { ...offer, description: offer.description || same.description };
  if (offer.suffix || offer.kind === "folder" || mayTakeSuffixBack(same, place)) return described;
  const joint = same.word.slice(word.length);
  if (same.ending === "space" && joint === "") return { ...described, suffix: undefined };
  return joint === "" ? described : { ...described, suffix: joint, snippet: undefined };
}

/** `starting`: the shell's completions that start with the typed word. There is at least one. */
export function reachOf(starting: Completion[], place: ArgumentPlace): ShellTab {
  const typed = place.word.text;
  const only = starting.length === 1 ? starting[0] : undefined;
  if (only && mayTakeSuffixBack(only, place)) return { kind: "live" };

  const start = sharedStart(starting);
  const name = withoutJoint(start);
  let byName: Map<string, Completion> | undefined;
  return {
    kind: "reaches",
    admits(word) {
      if (start === typed && !only) return word.startsWith(typed);
      return only?.ending === "space" ? withoutJoint(word) === name : word.startsWith(start) || word === name;
    },
    amend(word, offer) {
      // Where the shell has both `--color` and `--color=`, the plain one is kept.
      byName ??= new Map([
        ...starting.map((found) => [withoutJoint(found.word), found] as const),
        ...starting.map((found) => [found.word, found] as const),
      ]);
      const same = byName.get(word);
      return same ? amended(offer, word, same, place) : offer;
    },
  };
}
