// A tab is idle for nearly all its life, and V8 would keep the memory that typing used. This returns it to the system.
import { compactHeap } from "./compact.ts";

/** Longer than a pause between two keys. */
const COMPACT_AFTER_MS = 700;
/** Compacting takes about 20 ms, so it waits until the heap has grown this much. */
const GROWTH_BYTES = 1 << 20;
/** Everyday use stays well below this. A cloud CLI's spec or a huge folder does not. */
const HEAVY_BYTES = 14 << 20;
/** A heavy worker keeps its caches this long, since the next command may need them again. */
const FORGET_AFTER_MS = 30_000;

/** Runs at most two timers after the last activity, and then none. */
export class IdleCleanup {
  private timer: NodeJS.Timeout | undefined;
  private compactedSize = process.memoryUsage().heapTotal;

  constructor(private readonly dropCaches: () => void) {}

  /** Cleans up after `delayMs`, unless it is cancelled or scheduled again first. */
  schedule(delayMs = COMPACT_AFTER_MS): void {
    this.after(delayMs, async () => {
      const { timer } = this;
      if (process.memoryUsage().heapTotal - this.compactedSize > GROWTH_BYTES) await this.compact();
      if (timer !== this.timer || process.memoryUsage().heapUsed < HEAVY_BYTES) return;
      this.after(FORGET_AFTER_MS, () => {
        this.dropCaches();
        return this.compact();
      });
    });
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private after(delayMs: number, work: () => Promise<void>): void {
    this.cancel();
    this.timer = setTimeout(work, delayMs);
  }

  private async compact(): Promise<void> {
    await compactHeap();
    this.compactedSize = process.memoryUsage().heapTotal;
  }
}
