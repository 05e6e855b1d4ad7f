import type { OfferList } from "../offer.ts";

function hasInOrder(key: string, query: string): boolean {
  if (key.startsWith(query)) return true;
  let at = -1;
  for (let letter = 0; letter < query.length; letter++) {
    at = key.indexOf(query[letter] as string, at + 1);
    if (at < 0) return false;
  }
  return true;
}

/** The keys that hold a folded query's letters in order. A query that grew searches only the last one's keys. */
export function narrow(list: OfferList, query: string): Uint32Array {
  const { narrowed, foldedKeys } = list;
  if (narrowed?.query === query) return narrowed.indexes;
  const grew = narrowed !== undefined && query.startsWith(narrowed.query);
  // Filtered in place: a new array of this size for each key would bring on a full collection.
  const indexes = grew
    ? narrowed.indexes
    : new Uint32Array(
        narrowed?.indexes.buffer ?? new ArrayBuffer(foldedKeys.length * Uint32Array.BYTES_PER_ELEMENT),
      );
  let count = 0;
  for (let at = 0; at < indexes.length; at++) {
    const index = grew ? (indexes[at] as number) : at;
    if (hasInOrder(foldedKeys[index] as string, query)) indexes[count++] = index;
  }
  list.narrowed = { query, indexes: indexes.subarray(0, count) };
  return list.narrowed.indexes;
}
