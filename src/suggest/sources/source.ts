import type { Candidate, Group, Judge } from "../candidate.ts";
import type { Context } from "../context.ts";
import type { Slot } from "../locate/slot.ts";

/**
 * `known`: what specs, man pages and the machine say. `shell`: what the shell's own completions add to that.
 * `fallback`: guesses, which fill in only what those have left open.
 */
export const STAGES = ["known", "shell", "fallback"] as const;

/** Where rows come from. A new one is a file in this folder and a line in index.ts. */
export interface Source {
  /** As `complete --explain` names it. */
  name: string;
  stage: (typeof STAGES)[number];
  /**
   * What could go in the slot, before matching and scoring. `earlier` holds the groups of the earlier stages. It runs
   * on every key and must answer at once: anything slow goes through `context.loads` or `useTask`, and it is called
   * again when that has loaded.
   */
  offer(slot: Slot, earlier: readonly Group[], context: Context): Offer | undefined;
}

export interface Offer {
  groups?: Group[];
  /** What the source knows about other sources' candidates. */
  judge?: Judge;
  shellTab?: ShellTab;
  /** A line for the person. */
  notice?: string;
}

/** What is known of the live shell's own Tab for this word, which ours must not fall short of. */
export type ShellTab =
  /** Only the live shell can do it right, or the second one has yet to answer. */
  | { kind: "live" }
  /** It may know better: unless a real name starts with the word, Tab goes to it. */
  | { kind: "may know" }
  /** It has words that start with this one. Both functions take a row's whole word, unquoted. */
  | {
      kind: "reaches";
      /** Whether the word goes at least as far as the shell would, and the same way. */
      admits(word: string): boolean;
      /** The candidate with the suffix that the shell would add, such as the `=` of `--sort=`, and its description. */
      amend(word: string, candidate: Candidate): Candidate;
    };
