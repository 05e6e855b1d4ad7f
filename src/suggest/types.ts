import type { OwnDetails } from "../generators/trace.ts";

/** The command line, split at the cursor. */
export interface Line {
  before: string;
  after: string;
}

export type SuggestionKind =
  | "command"
  | "builtin"
  | "function"
  | "alias"
  | "subcommand"
  | "option"
  | "argument"
  | "file"
  | "folder"
  | "branch"
  | "variable"
  | "host"
  | "history";

/** Replaces `before` from `start` to its end, and the first `consume` units of `after`. Offsets are UTF-16. */
export interface Edit {
  start: number;
  consume: number;
  /** Quoted for the shell, with any trailing space. */
  text: string;
  /** Where the cursor lands, within `text`. */
  cursor: number;
}

export interface Suggestion {
  /** Every alias, unquoted. */
  names: string[];
  /** What the row shows. It may hold control characters: the overlay makes them visible. */
  label: string;
  /** UTF-16 offsets of the matched letters in `label`. */
  matches: number[];
  /** The arguments that follow, such as `<branch>`. */
  hint: string;
  description: string;
  kind: SuggestionKind;
  edit: Edit;
  dangerous: boolean;
  /** Enter inserts it and does not run the line: a folder, a dangerous row, or one that needs an argument. */
  insertOnly: boolean;
}

export interface Explanation {
  /** Each spec that was used, with its file or its built-in origin. */
  specs: { name: string; source: string }[];
  /** The command and the subcommands that were reached. */
  path: string[];
  argument?: string;
  /** Each generator and other slow source. */
  sources: ({
    name: string;
    commands: string[];
    ms: number;
    results?: number;
    error?: string;
  } & OwnDetails)[];
  /** Why each of `items` stands where it does. */
  rows?: Reasons[];
}

/** Rows go by how they match, and then by their chance. */
export interface Reasons {
  source: string;
  match: string;
  /** From 0 to 1: that this is the word, or the line, that the person wants. */
  chance: number;
  /** What each feature adds to the logarithm of its odds, the weightiest first. */
  points: Record<string, number>;
}

/** What Tab does while no row is selected. Rows are indexes into `items`. */
export type TabAction =
  /** Inserts this row, which carries the marker. */
  | { kind: "row"; row: number }
  /** Inserts the start that several names share, and the popup stays. `text` is that start as their labels show it. */
  | { kind: "start"; edit: Edit; text: string }
  /** Goes through these rows, one for each press, as zsh does. */
  | { kind: "cycle"; rows: number[] }
  /** Takes the key and changes nothing: the person has to choose. */
  | { kind: "stay" }
  /** The key goes to the live shell. While `loading`, a better answer may still come. */
  | { kind: "shell" };

/**
 * `unseen`: the rows came only with this Tab, so nobody has looked at them. `double`: it came straight after one that
 * finished a word or a folder, and so is only habit.
 */
export type TabPress = "single" | "unseen" | "double";

export interface Suggestions {
  /** Best first. */
  items: Suggestion[];
  /** Offset in `before` of the text being matched; the names line up under it. */
  anchor: number;
  /** A slow source is still running, and another result will follow. */
  loading: boolean;
  /** The likely rest of the line, to be added at its end as it is. Never empty, and all printable. */
  prediction?: string;
  /** Absent where there is nothing to offer: read them through `tabAction`. */
  tab?: Record<TabPress, TabAction>;
  /** The free-form argument that belongs at the cursor. */
  argument?: { name: string; description: string };
  /** One line saying what was held back, and how to allow it. */
  notice?: string;
  /** Something did not run that would if the question had `asked`. */
  heldBack?: boolean;
  /** How the answer came about, when that was asked for. */
  explanation?: Explanation;
}

export function applyEdit({ before, after }: Line, edit: Edit): Line {
  return {
    before: before.slice(0, edit.start) + edit.text.slice(0, edit.cursor),
    after: edit.text.slice(edit.cursor) + after.slice(edit.consume),
  };
}

export function tabAction({ tab }: Suggestions, press: TabPress = "single"): TabAction {
  return tab?.[press] ?? { kind: press === "double" ? "stay" : "shell" };
}

/** What an action does to the line at once, if anything. */
export function tabEdit({ items }: Suggestions, action: TabAction): Edit | undefined {
  if (action.kind === "start") return action.edit;
  if (action.kind === "cycle") return items[action.rows[0] as number]?.edit;
  return action.kind === "row" ? items[action.row]?.edit : undefined;
}
