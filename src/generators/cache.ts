import { evictOldest } from "../base/collections.ts";
import type { Settings } from "../config/settings.ts";
import { baseName } from "../shells/words.ts";

/** A few slow commands, each with a few arguments. The oldest go first. */
const MAX_ENTRIES = 32;
/** These change with every `cd` or command, and say nothing of which account or tool is meant. */
const VOLATILE = /^(_|PWD|OLDPWD|COLUMNS|LINES|STARSHIP_\w+|ATUIN_\w+)$/;

/** Results of generators that ask for a cache. It outlives a prompt, but not a change of environment. */
export class OutputCache {
  private readonly entries = new Map<string, { command: string; at: number; value: unknown }>();
  private surroundings = "";

  follow(env: Record<string, string>, settings: Settings): void {
    const surroundings = JSON.stringify([
      Object.entries(env).filter(([name]) => !VOLATILE.test(name)),
      settings,
    ]);
    if (surroundings !== this.surroundings) this.clear();
    this.surroundings = surroundings;
  }

  /** Running a command may change what it would list. */
  forget(words: string[]): void {
    const names = words.map(baseName);
    for (const [key, { command }] of this.entries) if (names.includes(command)) this.entries.delete(key);
  }

  clear(): void {
    this.entries.clear();
  }

  /** `onStale` gets an expired value, to show until the new one comes. A failure is not kept. */
  async through<T>(
    { key, command, rule, isSound }: { key: string; command: string; rule: Fig.Cache; isSound(): boolean },
    load: () => Promise<T>,
    onStale: (value: T) => void,
  ): Promise<T> {
    const entry = this.entries.get(key);
    const expires = rule.strategy === "max-age";
    if (entry && Date.now() - entry.at < (rule.ttl ?? (expires ? Infinity : 0))) return entry.value as T;
    if (entry && !expires) onStale(entry.value as T);
    const value = await load();
    this.entries.delete(key);
    if (isSound()) this.entries.set(key, { command, at: Date.now(), value });
    evictOldest(this.entries, MAX_ENTRIES);
    return value;
  }
}
