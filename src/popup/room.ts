import type { LineTracker } from "../shells/line-tracker.ts";
import { Alarm, type Clock } from "./clock.ts";
import type { RelayPort } from "./port.ts";

/** The person is often reading the output above, so an unasked popup takes at most this share of the window. */
const UNASKED_SHARE = 1 / 4;
/** A terminal nearby answers within a millisecond. Past this, a short popup that then grows beats none. */
const ANSWER_WAIT_MS = 100;
/** It may be a terminal that never answers, and this delays the tab's first popup. */
const FIRST_ANSWER_WAIT_MS = 25;

/** How many rows lie free below the line. Only the terminal knows where its cursor is, so it is asked. */
export class Room {
  hasAnswered = false;

  /** The window's last row, counted as the tracker counts: the lowest that is known to exist. */
  private lastRow = 0;
  private asked: object | undefined;
  private readonly waiting: Alarm;

  constructor(
    private readonly port: RelayPort,
    private readonly tracker: LineTracker,
    private readonly clock: Clock,
    private readonly onChange: () => void,
  ) {
    this.waiting = new Alarm(clock, onChange);
  }

  /** Whether a popup drawn now would soon have to change its height. */
  get isBeingMeasured(): boolean {
    return this.waiting.isSet || !this.asked;
  }

  forget(): void {
    this.lastRow = 0;
    this.asked = undefined;
    this.waiting.set(undefined);
  }

  /** Call it when the popup opens, so that the answer comes while the engine works. */
  measure(): void {
    if (this.asked) return;
    const asked = {};
    const { cursorRow } = this.tracker;
    this.asked = asked;
    const isSent = this.port.askTerminal("cursor", (position) => {
      this.hasAnswered = true;
      if (this.asked !== asked) return;
      this.waiting.set(undefined);
      this.reach(cursorRow + this.port.size().rows - Number.parseInt(position, 10));
      this.onChange();
    });
    this.waiting.set(
      this.clock.now() + (!isSent ? 0 : this.hasAnswered ? ANSWER_WAIT_MS : FIRST_ANSWER_WAIT_MS),
    );
  }

  /** This row exists, as it does once the popup has scrolled the window to paint there. */
  reach(row: number): void {
    this.lastRow = Math.max(this.lastRow, row);
  }

  /**
   * The rows that an unasked popup may take, from `offset` below the cursor. It scrolls only to reach its share,
   * so a run of short commands does not push the output away bit by bit.
   */
  unaskedRows(offset: number): number {
    const free = this.lastRow - this.tracker.cursorRow - offset + 1;
    // With the row that tmux takes for its status line, a window gets the same popup as without tmux.
    return Math.max(1, free, Math.floor(((this.port.size().rows || 24) + 1) * UNASKED_SHARE));
  }
}
