// Cheap first cuts of a list by a folded query. Each key of a word searches only what the key before it left.

import { type CandidateList, fold, type Group, type Narrowed } from "../candidate.ts";

/** Following scattered letters through a longer list takes over 5 ms, and finds mostly chance matches. */
const MAX_KEYS_FOR_PIECES = 20_000;

type Test = (key: string, query: string) => boolean;

const starts: Test = (key, query) => key.startsWith(query);
const includes: Test = (key, query) => key.includes(query);

const hasInOrder: Test = (key, query) => {
  let at = -1;
  for (let letter = 0; letter < query.length; letter++) {
    at = key.indexOf(query[letter] as string, at + 1);
    if (at < 0) return false;
  }
  return true;
};

/** Every index of the list. Reuses the last array: a new one of this size for each key would bring on a full collection. */
function everyIndex(length: number, last: Narrowed | undefined): Uint32Array {
  const indexes = last ? new Uint32Array(last.indexes.buffer) : new Uint32Array(length);
  for (let index = 0; index < length; index++) indexes[index] = index;
  return indexes;
}

/** In place. One loop serves every query, so that it has been compiled by the time of the first letter. */
function keepPassing(indexes: Uint32Array, keys: string[], query: string, test: Test): number {
  let count = 0;
  for (let at = 0; at < indexes.length; at++) {
    const index = indexes[at] as number;
    if (test(keys[index] as string, query)) indexes[count++] = index;
  }
  return count;
}

function narrow(keys: string[], last: Narrowed | undefined, query: string, test: Test): Narrowed {
  if (last?.query === query) return last;
  const indexes = last && query.startsWith(last.query) ? last.indexes : everyIndex(keys.length, last);
  return { query, indexes: indexes.subarray(0, keepPassing(indexes, keys, query, test)) };
}

/** The keys that start with the query. */
export function startingWith(list: CandidateList, query: string): Uint32Array {
  list.starting = narrow(list.foldedKeys, list.starting, query, starts);
  return list.starting.indexes;
}

/** The keys that the query may abbreviate. */
export function holding(list: CandidateList, query: string): Uint32Array {
  const test = list.keys.length > MAX_KEYS_FOR_PIECES ? includes : hasInOrder;
  list.holding = narrow(list.foldedKeys, list.holding, query, test);
  return list.holding.indexes;
}

/** Whether any of these candidates starts with what is typed of it, in any case. */
export const anyStartsWith = (groups: readonly Group[], word: string): boolean =>
  groups.some(({ list, from }) => startingWith(list, fold(word.slice(from))).length > 0);
