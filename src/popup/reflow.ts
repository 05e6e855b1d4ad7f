import type { Painting } from "../overlay/paint.ts";
import { displayWidth } from "../parser/width.ts";
import type { Clock } from "./clock.ts";
import type { RelayPort } from "./port.ts";

const XTERM_JS = "0;276;0";
/** The shell is not told of the new size meanwhile. */
export const IDENTITY_WAIT_MS = 100;

/** How far xterm.js moves the cursor down when it rewraps the painting to `columns`. */
export function cursorDrift({ offset, left, rows }: Painting, columns: number): number {
  const width = left + displayWidth((rows[0] ?? "").replace(/\x1b\[[\d;]*[mG]/g, ""));
  const addedByEach = Math.ceil(width / columns) - 1;
  let drift = 0;
  // It works from the bottom up, and skips a row that the drifting cursor has reached.
  for (let row = offset + rows.length - 1; row >= offset; row--) if (row !== drift) drift += addedByEach;
  return drift;
}

/**
 * When narrowing wraps rows below the cursor, xterm.js (VS Code and others) moves the cursor down as if they
 * were above it. Other terminals keep it on its line. This finds out which kind it is, once, when it matters.
 */
export class Reflow {
  private drifts: Promise<boolean> | undefined;

  constructor(
    private readonly port: RelayPort,
    private readonly clock: Clock,
  ) {}

  movesCursor(): Promise<boolean> {
    this.drifts ??= new Promise((resolve) => {
      this.clock.after(IDENTITY_WAIT_MS, () => resolve(false));
      this.port.askTerminal("identity", (identity) => {
        resolve(identity === XTERM_JS);
        this.drifts = Promise.resolve(identity === XTERM_JS);
      });
    });
    return this.drifts;
  }
}
