// How far the shell's own Tab would get with the words that it has.

import type { Completion } from "../../../shells/bridge.ts";
import { argsOf } from "../../../specs/walk/position.ts";
import type { Candidate } from "../../candidate.ts";
import type { ArgumentSlot } from "../../locate/slot.ts";
import type { ShellTab } from "../source.ts";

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
function mayTakeSuffixBack({ word, kind, ending }: Completion, { walk, manWalk }: ArgumentSlot): boolean {
  if (ending !== "removable" || kind === "folder") return false;
  if (!/^-.*=$/.test(word)) return true;
  const option = (manWalk ?? walk).position.option(withoutJoint(word));
  return option !== undefined && argsOf(option).every(({ isOptional }) => isOptional);
}

/** Another source's candidate for `word`, ending as the shell's would. */
function amended(candidate: Candidate, word: string, same: Completion, slot: ArgumentSlot): Candidate {
  const described = { ...candidate, description: candidate.description || same.description };
  if (candidate.suffix || candidate.kind === "folder" || mayTakeSuffixBack(same, slot)) return described;
  const joint = same.word.slice(word.length);
  if (same.ending === "space" && joint === "") return { ...described, suffix: undefined };
  return joint === "" ? described : { ...described, suffix: joint, snippet: undefined };
}

/** `starting`: the shell's completions that start with the typed word. There is at least one. */
export function reachOf(starting: Completion[], slot: ArgumentSlot): ShellTab {
  const typed = slot.word.text;
  const only = starting.length === 1 ? starting[0] : undefined;
  if (only && mayTakeSuffixBack(only, slot)) return { kind: "live" };

  const start = sharedStart(starting);
  const name = withoutJoint(start);
  let byName: Map<string, Completion> | undefined;
  return {
    kind: "reaches",
    admits(word) {
      if (start === typed && !only) return word.startsWith(typed);
      return only?.ending === "space" ? withoutJoint(word) === name : word.startsWith(start) || word === name;
    },
    amend(word, candidate) {
      // Where the shell has both `--color` and `--color=`, the plain one is kept.
      byName ??= new Map([
        ...starting.map((found) => [withoutJoint(found.word), found] as const),
        ...starting.map((found) => [found.word, found] as const),
      ]);
      const same = byName.get(word);
      return same ? amended(candidate, word, same, slot) : candidate;
    },
  };
}
