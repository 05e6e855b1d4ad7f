import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { inTurns } from "../../base/turns.ts";
import type { Listing, Machine } from "../../machine/machine.ts";
import { isInside } from "../../machine/trust.ts";

/** Making these takes about as long as a script takes to answer. A larger folder gets none. */
const MAX_STAND_INS = 1000;

/**
 * Copies of folders that hold only empty files of the same names. A script that works in one can still pick the
 * `.zip` files, but whatever it starts, even by full path, finds none of the project's code or settings.
 */
export class StandIns {
  private readonly copied = new Map<string, { listing: Listing; names: Set<string> }>();

  constructor(
    private readonly machine: Machine,
    readonly root: string,
  ) {}

  /** Brings the copy of an absolute, normalised path up to date. False if the folder is too large to copy. */
  async copy(folder: string, signal: AbortSignal, withDotfiles = false): Promise<boolean> {
    const copy = join(this.root, folder);
    const before = this.copied.get(folder);
    const listing = await this.machine.list(folder, { previous: before?.listing }).catch(() => undefined);
    if (!listing) return true;
    // The mere presence of a dotfile such as `.git` changes what tools do.
    const wanted = listing.names.filter((name) => withDotfiles || !name.startsWith("."));
    const names = wanted.length > MAX_STAND_INS ? [] : wanted;
    const present = before?.names ?? new Set<string>();
    this.copied.set(folder, { listing, names: present });
    const stale = new Set(present);
    const missing = names.filter((name) => !stale.delete(name));
    const remove = (name: string): void => {
      rmSync(resolve(copy, name), { recursive: true, force: true });
      present.delete(name);
      // With a folder go the copies below it.
      for (const path of this.copied.keys())
        if (isInside(path, resolve(folder, name))) this.copied.delete(path);
    };
    const add = (name: string): void => {
      if (name.endsWith("/")) mkdirSync(join(copy, name), { recursive: true });
      else writeFileSync(join(copy, name), "");
      present.add(name);
    };
    await inTurns(stale, remove, signal);
    mkdirSync(copy, { recursive: true });
    await inTurns(missing, add, signal);
    return names === wanted;
  }
}
