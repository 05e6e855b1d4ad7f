// A tab spends nearly all its life idle, and V8 keeps what typing left behind. This gives it back.
import { compactHeap } from "./compact.ts";

/** Longer than a pause between two keys. */
const COMPACT_AFTER_MS = 700;
/** Compacting takes about 20 ms of this thread, which less growth than this is not worth. */
const GROWTH_BYTES = 1 << 20;
/** Everyday use stays well below this. A cloud CLI's spec or a huge folder does not. */
const HEAVY_BYTES = 14 << 20;
/** Long enough for the next command, which may well need them again. */
const FORGET_AFTER_MS = 30_000;

/** Runs at most two timers after the last activity, and then none. */
export class Idle {
  private timer: NodeJS.Timeout | undefined;
  private compactedSize = process.memoryUsage().heapTotal;

  constructor(private readonly forget: () => void) {}

  /** `delayMs`: how long another key must stay away. */
  begin(delayMs = COMPACT_AFTER_MS): void {
    this.after(delayMs, async () => {
      const { timer } = this;
      if (process.memoryUsage().heapTotal - this.compactedSize > GROWTH_BYTES) await this.compact();
      if (timer !== this.timer || process.memoryUsage().heapUsed < HEAVY_BYTES) return;
      this.after(FORGET_AFTER_MS, () => {
        this.forget();
        return this.compact();
      });
    });
  }

  end(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private after(delayMs: number, work: () => Promise<void>): void {
    this.end();
    this.timer = setTimeout(work, delayMs);
  }

  private async compact(): Promise<void> {
    await compactHeap();
    this.compactedSize = process.memoryUsage().heapTotal;
  }
}
