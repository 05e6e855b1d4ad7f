import { layoutPopup } from "../overlay/layout.ts";
import type { Look } from "../overlay/look.ts";
import { erase, eraseAfterResize, type Painting, paint } from "../overlay/paint.ts";
import type { ShellLine } from "../parser/marks.ts";
import { displayWidth } from "../parser/width.ts";
import type { LineTracker } from "../shells/line-tracker.ts";
import type { List } from "./list.ts";
import { cursorDrift } from "./reflow.ts";

/** Most generators end sooner, and a spinner that flashes by is noise. */
const SPINNER_AFTER_MS = 100;
const SPINNER_STEP_MS = 80;

/** What is on screen of the popup. Each method returns what the terminal must be sent. */
export class View {
  pageSize = 1;

  private painting: Painting | undefined;
  private drawnFrom: unknown[] = [];
  private scroll = 0;
  private spinnerTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly tracker: LineTracker,
    private readonly onTick: () => void,
  ) {}

  get painted(): boolean {
    return this.painting !== undefined;
  }

  draw({ suggestions, selected, requestedAt }: List, line: ShellLine, look: Look): string {
    if (!suggestions) return this.erase();
    const { columns, cursorColumn, offset, rows } = this.tracker.placement(displayWidth(line.before));
    const word = (line.earlier + line.before).slice(suggestions.anchor);
    const anchorColumn = Math.max(0, cursorColumn - displayWidth(word));
    const spinnerTick = suggestions.loading && look.popup.spinner ? this.tick(requestedAt) : undefined;
    const inputs = [suggestions, selected, spinnerTick, columns, rows, offset, anchorColumn, look];
    if (inputs.every((input, index) => input === this.drawnFrom[index])) return "";

    const view = { suggestions, selected, spinnerTick, scroll: selected === undefined ? 0 : this.scroll };
    const frame = layoutPopup(view, { columns, rows, anchorColumn }, look);
    const previous = this.painting;
    this.drawnFrom = inputs;
    this.painting = frame && { offset, left: frame.left, rows: frame.rows };
    this.scroll = frame?.scroll ?? 0;
    this.pageSize = Math.max(2, frame?.visibleItems ?? 0);
    if (this.painting) return paint(previous, this.painting);
    return previous ? erase(previous) : "";
  }

  possibleDrift(columns: number): number {
    const drift = this.painting ? cursorDrift(this.painting, columns) : 0;
    // With the cursor gone from it, the line is rewrapped too, which the shell does not expect of xterm.js.
    return drift > 0 ? drift + this.tracker.rowsAddedByRewrap : 0;
  }

  /** `drift`: how far below its line the terminal has left the cursor. */
  eraseAfterResize(drift: number): string {
    const { painting } = this;
    this.erase();
    return painting ? eraseAfterResize(painting, drift) : "";
  }

  erase(): string {
    const { painting } = this;
    clearTimeout(this.spinnerTimer);
    this.painting = undefined;
    this.drawnFrom = [];
    return painting ? erase(painting) : "";
  }

  private tick(since: number): number | undefined {
    const elapsed = performance.now() - since - SPINNER_AFTER_MS;
    clearTimeout(this.spinnerTimer);
    this.spinnerTimer = setTimeout(this.onTick, elapsed < 0 ? 1 - elapsed : SPINNER_STEP_MS);
    return elapsed < 0 ? undefined : Math.floor(elapsed / SPINNER_STEP_MS);
  }
}
