import type { Candidate, Group, Judge } from "./candidate.ts";
import type { Loads } from "./loads/loads.ts";
import type { Slot } from "./locate/locate.ts";
import type { Prompt } from "./prompt.ts";
import type { Explanation, Line } from "./types.ts";

/** Where rows come from. A new one is a file in sources/ and a line in sources/index.ts. */
export interface Source {
  /** As `complete --explain` names it. */
  name: string;
  /**
   * What could go at the cursor, before matching and ranking. It runs on every key and must answer at once:
   * anything slow goes through `context.loads` or `useTask`, and it is called again when that has loaded.
   */
  offer(slot: Slot, context: Context): Group[];
  /** What it knows about the other sources' candidates, as the man page does about the spec's options. */
  judge?(slot: Slot, context: Context): Judge | undefined;
}

export interface Question {
  id: number;
  line: Line;
  /** The trigger key asks. */
  refresh?: boolean;
  /** Only the grey text is wanted. */
  predictOnly?: boolean;
  explain?: boolean;
  /** The person pressed Tab on this very line, so what the bare shell would run for it may run. */
  asked?: boolean;
  /** The command whose spec's code must not run. */
  muted?: string;
}

/** What a source may use during one pass over one line. */
export interface Context {
  prompt: Prompt;
  question: Question;
  loads: Loads;
  /** The groups of the sources that come earlier in the registry. */
  offered: Group[];
  notes: Notes;
  /** Names the spec whose code is about to run, in case it never returns. */
  enterSpec(command: string): void;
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

/** What the sources have to say besides their offers. */
export interface Notes {
  /** Lines for the person. The first is shown. */
  notices: string[];
  /** Something did not run that would for Tab. */
  heldBack?: boolean;
  shellTab?: ShellTab;
  /** How likely each word, unquoted, is to be the one at the cursor. */
  chances?: Map<string, number>;
  prediction?: string;
  explanation: Explanation;
}
