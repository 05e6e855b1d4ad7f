// An ideal typist: sees everything on offer, and takes the cheapest way to the exact line.

/** One way on from a partly typed line: the line that results, and how many keys that takes. */
export interface Move {
  line: string;
  keys: number;
}

/** What a tool offers after this much has been typed. */
export type Moves = (typed: string) => Move[] | Promise<Move[]>;

/** The fewest keys that make the line. A space that a completion leaves at its end does no harm. */
export async function fewestKeys(target: string, movesAfter: Moves): Promise<number> {
  const keysTo = Array.from({ length: target.length + 1 }, (_, length) => length);
  const reach = (length: number, keys: number): void => {
    for (let at = length; at <= target.length; at++)
      keysTo[at] = Math.min(keysTo[at] as number, keys + at - length);
  };
  for (let length = 0; length < target.length; length++) {
    const spent = keysTo[length] as number;
    if (spent + 1 >= (keysTo[target.length] as number)) continue;
    for (const { line, keys } of await movesAfter(target.slice(0, length))) {
      if (line.length > length && `${target} `.startsWith(line))
        reach(Math.min(line.length, target.length), spent + keys);
    }
  }
  return keysTo[target.length] as number;
}
