import type { Size } from "../parser/size.ts";
import { measurePixels } from "./modes.ts";
import type { Pty } from "./pty.ts";

/** Measuring starts a program, so it waits for the end of a drag. */
const MEASURE_AFTER_MS = 250;

/** Keeps the shell's terminal the size of the person's, in cells and in pixels. */
export class Window {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly pty: Pty,
    private measured: Required<Size> | undefined,
  ) {
    if (measured) pty.resize(measured);
  }

  resize(size: Size): void {
    const { measured, pty } = this;
    if (!measured) {
      pty.resize(size);
      return;
    }
    const width = Math.floor(measured.width / measured.columns) * size.columns;
    const height = Math.floor(measured.height / measured.rows) * size.rows;
    pty.resize({ ...size, width, height });
    clearTimeout(this.timer);
    // The font may have changed. If the guess was right, the kernel tells nobody.
    this.timer = setTimeout(() => {
      this.measured = measurePixels();
      if (this.measured) pty.resize(this.measured);
    }, MEASURE_AFTER_MS);
  }
}
