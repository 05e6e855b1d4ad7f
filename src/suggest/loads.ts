/**
 * Everything slow that an answer needs. The engine works an answer out synchronously from what has loaded so
 * far, and again whenever a load ends. A load that the latest answer did not ask for is cancelled.
 */

export interface LoadContext<T> {
  signal: AbortSignal;
  /** The value from before this load. */
  previous: T | undefined;
  /** Offers a value to show until the load ends. */
  interim(value: T): void;
  /** Lets the load go on for this long from now, if that is longer than it has left. */
  allow(ms: number): void;
}

export interface LoadOptions<T> {
  load(context: LoadContext<T>): Promise<T>;
  /** It loads again when this changes. */
  version?: string | number;
  /** It loads again when its value is older than this. */
  maxAgeMs?: number;
  /** It is of no use at a later prompt. */
  forPrompt?: boolean;
  /** The first answer waits this long for it, so that the list does not flicker. */
  graceMs?: number;
  timeoutMs: number;
  /** The previous value would be wrong for a new version, so it is not shown meanwhile. */
  exact?: boolean;
}

export interface Load<T> {
  value: T | undefined;
  pending: boolean;
  error?: unknown;
}

interface Entry<T = unknown> extends Load<T> {
  version: string | number | undefined;
  stop(reason: Error): void;
  graceEnd: number;
  changedAt: number;
  forPrompt?: boolean;
  /** The last pass that asked for it. */
  pass: number;
}

/** Long enough for a folder listing or `git branch` on a busy machine; shorter than the gap between two keys. */
export const GRACE_MS = 40;
/** The folders of a long PATH and a few long lines. The oldest go first. */
const MAX_ENTRIES = 128;
const CANCELLED = "cancelled";

export class Loads {
  private readonly entries = new Map<string, Entry>();
  private pass = 0;
  /** When the current request came. Ages are measured then, so that its own loads never expire. */
  askedAt = 0;

  constructor(private readonly onChange: () => void) {}

  use<T>(key: string, options: LoadOptions<T>): Load<T> {
    let entry = this.entries.get(key) as Entry<T> | undefined;
    const expired =
      entry && !entry.pending && this.askedAt - entry.changedAt > (options.maxAgeMs ?? Infinity);
    if (!entry || expired || entry.version !== options.version) entry = this.start(options, entry);
    entry.pass = this.pass;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry;
  }

  /** Runs one pass, and says what it is still waiting for. */
  during<T>(work: () => T): { result: T; loading: boolean; graceMs: number } {
    this.pass++;
    const result = work();
    let loading = false;
    let graceEnd = 0;
    for (const [key, entry] of this.entries) {
      if (entry.pass === this.pass) {
        loading ||= entry.pending;
        if (entry.pending) graceEnd = Math.max(graceEnd, entry.graceEnd);
      } else if (this.entries.size > MAX_ENTRIES) {
        this.cancel(entry);
        this.entries.delete(key);
      }
    }
    return { result, loading, graceMs: graceEnd - Date.now() };
  }

  cancelUnused(): void {
    for (const entry of this.entries.values()) if (entry.pass !== this.pass) this.cancel(entry);
  }

  cancelAll(): void {
    for (const entry of this.entries.values()) this.cancel(entry);
  }

  endPrompt(): void {
    for (const [key, entry] of this.entries) {
      if (!entry.forPrompt) continue;
      this.cancel(entry);
      this.entries.delete(key);
    }
  }

  clear(): void {
    this.cancelAll();
    this.entries.clear();
  }

  private cancel(entry: Entry): void {
    if (!entry.pending) return;
    entry.pending = false;
    entry.version = CANCELLED;
    entry.stop(new Error(CANCELLED));
  }

  private start<T>(options: LoadOptions<T>, old: Entry<T> | undefined): Entry<T> {
    if (old) this.cancel(old);
    // Most loads never look at their signal, and making one costs more than they do.
    let controller: AbortController | undefined;
    let reason: Error | undefined;
    const entry: Entry<T> = {
      value: options.exact ? undefined : old?.value,
      pending: true,
      version: options.version,
      stop: (error) => {
        clearTimeout(timer);
        reason = error;
        controller?.abort(error);
      },
      graceEnd: Date.now() + (options.graceMs ?? 0),
      changedAt: Date.now(),
      forPrompt: options.forPrompt,
      pass: this.pass,
    };
    const update = (change: Partial<Entry<T>>): void => {
      if (!entry.pending) return;
      Object.assign(entry, change, { changedAt: Date.now() });
      this.onChange();
    };
    const fail = (error: unknown): void => update({ value: undefined, error, pending: false });
    const timeOut = (): void => {
      const error = new Error(`timed out after ${deadline - startedAt} ms`);
      fail(error);
      entry.stop(error);
    };
    const startedAt = Date.now();
    let deadline = startedAt + options.timeoutMs;
    let timer = setTimeout(timeOut, options.timeoutMs).unref();
    const context: LoadContext<T> = {
      get signal() {
        controller ??= new AbortController();
        if (reason) controller.abort(reason);
        return controller.signal;
      },
      previous: old?.value,
      interim: (value) => update({ value, graceEnd: 0 }),
      allow(ms) {
        if (!entry.pending || Date.now() + ms <= deadline) return;
        deadline = Date.now() + ms;
        clearTimeout(timer);
        timer = setTimeout(timeOut, ms).unref();
      },
    };
    Promise.resolve()
      .then(() => options.load(context))
      .then((value) => update({ value, pending: false }), fail)
      .finally(() => clearTimeout(timer));
    return entry;
  }
}

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

/** Stands for an object in a key. */
export function identity(object: object): number {
  if (!identities.has(object)) identities.set(object, nextIdentity++);
  return identities.get(object) as number;
}
