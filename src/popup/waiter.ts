/** Lets one held key wait for the shell or the engine, never for long. */
export class Waiter {
  interrupted = false;
  private check: (() => void) | undefined;

  /** Starts on a new key. */
  reset(): void {
    this.interrupted = false;
  }

  /** Resolves with whether the condition came to hold by `deadline`, which is a `performance.now()`. */
  until(condition: () => boolean, deadline: number): Promise<boolean> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.check = undefined;
        resolve(!this.interrupted && condition());
      };
      const timer = setTimeout(finish, Math.max(1, deadline - performance.now()));
      this.check = () => (this.interrupted || condition()) && finish();
      this.check();
    });
  }

  /** Something has happened that a condition may depend on. */
  wake(): void {
    this.check?.();
  }

  /** Fails this wait, and every later one for the same key. */
  interrupt(): void {
    this.interrupted = true;
    this.wake();
  }
}
