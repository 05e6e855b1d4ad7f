import type { Environment } from "../base/paths.ts";

const QUERY = "\x1b]11;?\x1b\\";
const REPLY = /^\x1b\]11;rgba?:([\da-f]+)\/([\da-f]+)\/([\da-f]+)/i;
/** Often enough to follow a system that turns dark at dusk. */
const ASK_EVERY_MS = 10_000;
const EXPECT_FOR_MS = 3000;

/** Whether the terminal's background is light or dark. */
export class Background {
  shade: "dark" | "light";
  private askedAt = Number.NEGATIVE_INFINITY;
  private unanswered = false;

  constructor({ COLORFGBG = "" }: Environment) {
    this.shade = /;(7|15)$/.test(COLORFGBG) ? "light" : "dark";
  }

  get expectingReply(): boolean {
    return this.unanswered && performance.now() - this.askedAt < EXPECT_FOR_MS;
  }

  /** What to send the terminal now. One that has not answered is never asked again. */
  query(): string {
    if (this.unanswered || performance.now() - this.askedAt < ASK_EVERY_MS) return "";
    this.unanswered = true;
    this.askedAt = performance.now();
    return QUERY;
  }

  /** Returns whether this is the reply to our query. Replies are all alike, so the first one counts as ours. */
  takeReply(report: Buffer): boolean {
    const channels = this.unanswered ? REPLY.exec(report.toString("latin1"))?.slice(1) : undefined;
    if (!channels) return false;
    const [red = 0, green = 0, blue = 0] = channels.map(
      (hex) => Number.parseInt(hex, 16) / (16 ** hex.length - 1),
    );
    this.shade = 0.299 * red + 0.587 * green + 0.114 * blue > 0.5 ? "light" : "dark";
    this.unanswered = false;
    return true;
  }
}
