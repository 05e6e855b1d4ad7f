import type { Loads } from "./loads/loads.ts";
import type { Prompt } from "./prompt.ts";
import type { Explanation, Line } from "./types.ts";

export interface Question {
  id: number;
  line: Line;
  /** The trigger key asks. */
  refresh?: boolean;
  /** Only the grey text is wanted. */
  predictOnly?: boolean;
  /** The words to search for. */
  search?: string;
  explain?: boolean;
  /** The person pressed Tab on this very line, so what the bare shell would run for it may run. */
  asked?: boolean;
  /** The line is only expected, and not yet typed, so nothing but local files may be read for it. */
  isEarly?: boolean;
  /** The command whose spec's code must not run. */
  muted?: string;
}

/** The world outside the line, for one pass over it. */
export interface Context {
  prompt: Prompt;
  question: Question;
  loads: Loads;
  notes: Notes;
  /** Names the spec whose code is about to run, in case it never returns. */
  enterSpec(command: string): void;
}

/** What the loads of a pass have to report. It goes out with the answer, and no row depends on it. */
export interface Notes {
  /** Lines for the person. The first is shown. */
  notices: string[];
  /** Something did not run that would for Tab. */
  heldBack?: boolean;
  explanation: Explanation;
}
