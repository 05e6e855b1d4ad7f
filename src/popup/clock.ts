/** Time in milliseconds, handed in so that tests can set it. */
export interface Clock {
  now(): number;
  /** Returns what cancels it. */
  after(milliseconds: number, run: () => void): () => void;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  after(milliseconds, run) {
    const timer = setTimeout(run, milliseconds);
    return () => clearTimeout(timer);
  },
};

/** Rings once at the time last set, and never before it, though Node's timers may fire a millisecond early. */
export class Alarm {
  private at: number | undefined;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly ring: () => void,
  ) {}

  get isSet(): boolean {
    return this.at !== undefined;
  }

  /** Its time has come, and its timer has yet to fire. */
  get isDue(): boolean {
    return this.at !== undefined && this.at <= this.clock.now();
  }

  set(at: number | undefined): void {
    if (at === this.at) return;
    this.cancel?.();
    this.at = at;
    this.cancel = undefined;
    if (at === undefined) return;
    this.cancel = this.clock.after(Math.ceil(at - this.clock.now()), () => {
      this.at = undefined;
      if (this.clock.now() < at) this.set(at);
      else this.ring();
    });
  }
}
