/** Drops a map's first entry, its oldest, if it holds more than `limit`. */
export function evictOldest(map: Map<string, unknown>, limit: number): void {
  if (map.size > limit) map.delete(map.keys().next().value as string);
}
