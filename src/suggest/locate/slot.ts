// The word at the cursor, as every source sees it: where it stands, and what kind of word belongs there.
import type { Spot } from "../../history/entry.ts";
import type { Cursor, CursorWord } from "../../shells/words.ts";
import type { Programs } from "../../shells/wrappers.ts";
import { lineContext } from "../../specs/line-context.ts";
import type { Arg } from "../../specs/walk/position.ts";
import type { Walk } from "../../specs/walk/walk.ts";
import type { Line } from "../types.ts";

/** What the command does with a path. One that it `edits` has to be there, and loses what it held. */
export type PathUse = "read" | "create" | "overwrite" | "edit";

export interface PathKind {
  kind: "path";
  only?: "folder";
  use: PathUse;
  /** `template`: the spec asks for a folder's entries. `generator`: it lists them itself. `name`: it only calls it a file. */
  by?: "template" | "generator" | "name";
}

export type ArgKind =
  | PathKind
  /** One of a list of names. Nothing else can stand where the list `isClosed`. */
  | {
      kind: "named";
      of: "subcommand" | "option" | "ref" | "host" | "process" | "value" | (string & {});
      isClosed: boolean;
    }
  | { kind: "command" }
  /** A message, a pattern or a new name, which no list can hold. */
  | { kind: "text"; isNew?: boolean }
  /** Nothing says. A shell would complete a file. */
  | { kind: "unknown"; use: PathUse };

/** A spec's argument, and where its value starts in the word: after the `=` of `--color=au`. */
export interface Argument {
  arg: Arg;
  from: number;
  /** The word is a list, and these are its finished values. */
  earlier?: string[];
}

export interface AnySlot {
  line: Line;
  cursor: Cursor;
  word: CursorWord;
  /** The finished words of the command being completed, with aliases expanded and without its wrappers. */
  words: string[];
  /** Every kind of word that can stand here: `git checkout` takes a ref or a path. Empty: the command takes no more. */
  kinds: ArgKind[];
  /** The same place as history counts it, by the words as they are typed. */
  spot: Spot;
  /** The command is the shell's own, and what describes the program of that name does not hold for it. */
  isOwnUtility?: boolean;
  /** The whole line is empty. */
  isBlank: boolean;
  /** The value that belongs here, by the spec or the man page. Absent while the word is an option. */
  argument?: Argument;
  /** The option that the argument belongs to. */
  option?: Fig.Option;
  /** Running the line would destroy something, and the same judged widely: see rules/danger.ts. */
  destroys: boolean;
  mayDestroy: boolean;
}

/** A word after a command's name. */
export interface ArgumentSlot extends AnySlot {
  role: "argument";
  /** How far the finished words got through the spec. */
  walk: Walk;
  /** The same through the man page, for a command with no spec. */
  manWalk?: Walk;
  /** The word starts with a dash, where an option may go, and holds no known option's value. */
  isOption: boolean;
  /** The spec is the corpus's, whose rules often describe another version of the program, or another system's. */
  isDoubtful: boolean;
  /** The word is the program that a runner such as `npx` starts. */
  runs?: Programs;
}

interface OtherSlot extends AnySlot {
  /** `path` follows a redirection. Only running something could give the value of a `substitution`. */
  role: "command" | "path" | "assignment" | "variable" | "substitution";
}

export type Slot = ArgumentSlot | OtherSlot;

export function kindOf<Kind extends ArgKind["kind"]>(
  { kinds }: Pick<Slot, "kinds">,
  kind: Kind,
): Extract<ArgKind, { kind: Kind }> | undefined {
  return kinds.find((each): each is Extract<ArgKind, { kind: Kind }> => each.kind === kind);
}

export const takesNamed = ({ kinds }: Slot, of: string): boolean =>
  kinds.some((each) => each.kind === "named" && each.of === of);

/** Where a relative path starts from. After `git -C app`, file names are app's. */
export const baseFolder = (slot: Slot, cwd: string): string =>
  slot.role === "argument" ? lineContext(slot.walk.position, cwd).folder : cwd;

export const pathUse = (slot: Slot): PathUse | undefined =>
  (kindOf(slot, "path") ?? kindOf(slot, "unknown"))?.use;

/** Whether a file that stood here would lose what it holds, as after `>`, `curl -o` or `cp notes.txt`. */
export const overwrites = (slot: Slot): boolean => pathUse(slot) === "overwrite" || pathUse(slot) === "edit";
