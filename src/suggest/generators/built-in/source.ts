import type { Machine } from "../../../machine/machine.ts";
import type { ShellState } from "../../../shells/state.ts";

/** Fig's suggestion, with our kinds among its types. */
export interface Item extends Omit<Fig.Suggestion, "type"> {
  type?: Fig.SuggestionType | "branch" | "host" | "variable";
}

export interface NativeCall {
  /** The command's words, and last the one being typed. */
  tokens: string[];
  state: ShellState;
  machine: Machine;
  /** The output of a program, run under the executor's rules. */
  run(argv: string[], cwd?: string): Promise<string>;
}

export type NativeSource = (call: NativeCall) => Promise<Item[]>;

export const linesOf = (text: string): string[] => text.split("\n").filter(Boolean);

/** The values that the finished words give to an option, as `-C dir`, `-Cdir` or `--directory=dir`. */
export function optionValues(tokens: string[], ...names: string[]): string[] {
  const finished = tokens.slice(0, -1);
  return finished.flatMap((token, at) => {
    if (names.includes(token)) return finished[at + 1] ?? [];
    const prefix = names
      .map((name) => (name.length > 2 ? `${name}=` : name))
      .find((start) => token.startsWith(start));
    return prefix ? token.slice(prefix.length) : [];
  });
}
