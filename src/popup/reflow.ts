import type { Painting } from "../overlay/paint.ts";
import { displayWidth } from "../parser/width.ts";

const QUERY = "\x1b[>c";
const REPLY = /^\x1b\[>[\d;]*c$/;
const XTERM_JS = "\x1b[>0;276;0c";
export const REPLY_WAIT_MS = 100;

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
  private onReply: ((drifts: boolean) => void) | undefined;

  constructor(private readonly toTerminal: (text: string) => void) {}

  movesCursor(): Promise<boolean> {
    this.drifts ??= new Promise((resolve) => {
      this.onReply = resolve;
      setTimeout(resolve, REPLY_WAIT_MS, false);
      this.toTerminal(QUERY);
    });
    return this.drifts;
  }

  /** Returns whether this is the reply to our query. */
  takeReply(report: Buffer): boolean {
    const text = report.toString("latin1");
    if (!this.onReply || !REPLY.test(text)) return false;
    this.onReply(text === XTERM_JS);
    this.onReply = undefined;
    this.drifts = Promise.resolve(text === XTERM_JS);
    return true;
  }
}
