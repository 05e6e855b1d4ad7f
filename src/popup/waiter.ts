import { Alarm, type Clock } from "./clock.ts";

/** Lets one held key wait for the shell or the engine. */
export class Waiter {
  interrupted = false;
  private check: (() => void) | undefined;

  constructor(private readonly clock: Clock) {}

  /** Resolves with whether the condition came to hold by `deadline`. */
  until(condition: () => boolean, deadline: number): Promise<boolean> {
    return new Promise((resolve) => {
      const alarm = new Alarm(this.clock, () => this.wake());
      this.check = () => {
        const holds = !this.interrupted && condition();
        if (!holds && !this.interrupted && this.clock.now() < deadline) return alarm.set(deadline);
        alarm.set(undefined);
        this.check = undefined;
        resolve(holds);
      };
      this.check();
    });
  }

  /** Something has happened that a condition may depend on. */
  wake(): void {
    this.check?.();
  }

  /** Fails this wait, and every later one. */
  interrupt(): void {
    this.interrupted = true;
    this.wake();
  }
}
