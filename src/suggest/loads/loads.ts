/**
 * Everything slow that an answer needs: folders, specs, programs' output.
 *
 * What is needed depends on what has been found. `git co ` needs git's spec, then its aliases, and only then the
 * branches. Awaiting each in turn would hold back the rows that are ready, and leave a chain of promises to
 * abandon on every key.
 *
 * So nothing is awaited. The engine works the answer out in one synchronous pass, in which a source calls
 * `use(key, …)` for each slow thing. That starts it if need be, and returns whatever is there so far. When a load
 * ends, the whole pass runs again and gets further. The answer is final once a pass waits for nothing.
 *
 * A pass is cheap, because loads are remembered by their key: typing `git co ma` after `git co m` asks for the same
 * three, and starts none. A load that the latest pass did not ask for is cancelled, which ends its programs.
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
  private waiting: (() => void)[] = [];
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

  /** Whether this pass has asked for it already. */
  isUsed(key: string): boolean {
    return this.entries.get(key)?.pass === this.pass;
  }

  /** Whether this pass has so far asked for anything that is still loading. */
  get isWaiting(): boolean {
    for (const entry of this.entries.values()) if (entry.pass === this.pass && entry.pending) return true;
    return false;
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

  /** Resolves once the rows that are ready have gone out. A load that runs a program or a spec's code waits for it. */
  answered(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** The latest pass's answer has gone out. */
  afterAnswer(): void {
    for (const entry of this.entries.values()) if (entry.pass !== this.pass) this.cancel(entry);
    this.release();
  }

  cancelAll(): void {
    for (const entry of this.entries.values()) this.cancel(entry);
    this.release();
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

  private release(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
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
