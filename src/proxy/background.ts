import type { Environment } from "../base/paths.ts";
import type { Rgb, TerminalBackground } from "../tint/background.ts";
import type { TerminalQueries } from "./queries.ts";

const COLOR = /^rgba?:([\da-f]+)\/([\da-f]+)\/([\da-f]+)/i;
/** Often enough to follow a system that turns dark at dusk. */
const ASK_EVERY_MS = 10_000;

function parseColor(answer: string): Rgb | undefined {
  const channels = COLOR.exec(answer)?.slice(1);
  return channels?.map((hex) => Number.parseInt(hex, 16) / (16 ** hex.length - 1)) as Rgb | undefined;
}

/** The terminal's own background colour. */
export class Background implements TerminalBackground {
  color: Rgb | undefined;
  covered = false;

  private askedAt = Number.NEGATIVE_INFINITY;
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly queries: Pick<TerminalQueries, "ask">,
    private readonly env: Environment,
  ) {}

  get shade(): "dark" | "light" {
    if (!this.color) return /;(7|15)$/.test(this.env.COLORFGBG ?? "") ? "light" : "dark";
    const [red, green, blue] = this.color;
    return 0.299 * red + 0.587 * green + 0.114 * blue > 0.5 ? "light" : "dark";
  }

  /** If not, `shade` is only a guess. */
  get isKnown(): boolean {
    return this.color !== undefined || /;\d+$/.test(this.env.COLORFGBG ?? "");
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  check({ now = false } = {}): void {
    if (this.covered || (!now && performance.now() - this.askedAt < ASK_EVERY_MS)) return;
    this.askedAt = performance.now();
    this.queries.ask("background", (answer) => {
      const color = parseColor(answer);
      if (!color || color.join() === this.color?.join()) return;
      this.color = color;
      for (const listener of this.listeners) listener();
    });
  }
}
