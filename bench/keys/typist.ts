// An ideal typist: sees everything on offer, and takes the cheapest way to the exact line.

/** One way on from a partly typed line: the line that results, and how many keys that takes. */
export interface Move {
  line: string;
  keys: number;
}

/** What a tool offers after some text has been typed. */
export interface View {
  /** The line with its grey text. */
  grey?: string;
  /** The line after Tab. */
  tab?: string;
  moves: Move[];
}

export type Tool = (typed: string) => View | Promise<View>;

/** A space or a folder's slash that a completion leaves at the line's end does no harm. */
export const isStartOf = (target: string, line: string): boolean =>
  `${target} `.startsWith(line) || line === `${target}/`;

/**
 * The fewest keys that make the line. With `paysForGuesses`, each stop that shows a wrong guess costs a key more,
 * unless the typist has only typed a letter past that same guess.
 */
export async function fewestKeys(target: string, tool: Tool, paysForGuesses: boolean): Promise<number> {
  const byMove = Array.from({ length: target.length + 1 }, (_, length) => (length === 0 ? 0 : Infinity));
  let [byLetter, paidFor]: [number, string[]] = [Infinity, []];
  for (let length = 0; length < target.length; length++) {
    let spent = Math.min(byLetter, byMove[length] as number);
    // Nothing from here can beat a way that is already known.
    if (spent + 1 >= (byMove[target.length] as number)) {
      [byLetter, paidFor] = [spent + 1, []];
      continue;
    }
    const { grey, tab, moves } = await tool(target.slice(0, length));
    const wrong = [grey, tab].filter(
      (line): line is string => line !== undefined && !isStartOf(target, line),
    );
    if (paysForGuesses && wrong.length > 0) {
      const isNew = wrong.some((line) => !paidFor.includes(line));
      spent = Math.min(byLetter + Number(isNew), (byMove[length] as number) + 1);
    }
    for (const { line, keys } of moves) {
      const end = Math.min(line.length, target.length);
      if (end > length && isStartOf(target, line))
        byMove[end] = Math.min(byMove[end] as number, spent + keys);
    }
    [byLetter, paidFor] = [spent + 1, wrong];
  }
  return Math.min(byLetter, byMove[target.length] as number);
}
