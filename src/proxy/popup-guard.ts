import { rmSync } from "node:fs";
import { join } from "node:path";
import { loadBundle } from "../base/bundle.ts";
import { log } from "../base/log.ts";
import type { Forward, Piece, Popup, RelayPort } from "../popup/port.ts";

/** Loading blocks the relay, so it waits for the first prompt, or for an rc file slow enough to hide it. */
const SLOW_RC_MS = 150;
/** A fault that comes back at every prompt would only slow the shell and fill the log. */
const MAX_FAULTS = 3;
const MAX_BACKLOG_PIECES = 256;

/** Loads the popup late, and keeps its faults from the relay: after one, it starts afresh at the next prompt. */
export class PopupGuard {
  private popup: Popup | undefined;
  /** The output since a prompt that no popup has seen. */
  private backlog: Piece[] | undefined;
  private faults = 0;
  private isPaused = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly port: RelayPort) {}

  expectPrompt(): void {
    this.timer = setTimeout(() => this.start(), SLOW_RC_MS);
  }

  output(pieces: Piece[], forward: Forward): void {
    let forwarded = false;
    const { popup } = this;
    this.attempt((popup) =>
      popup.output(pieces, (...around) => {
        forwarded = true;
        forward(...around);
      }),
    );
    if (!forwarded) forward();
    if (!popup) for (const piece of pieces) this.remember(piece);
  }

  input(chunk: Buffer): void {
    if (this.backlog) this.start();
    if (this.popup) this.attempt((popup) => popup.input(chunk));
    else this.port.toShell(chunk);
  }

  async resize(): Promise<void> {
    if (this.backlog) this.start();
    await this.attempt((popup) => popup.resize())?.catch((error) => this.fault(error));
  }

  fault(error: unknown): void {
    log(error);
    this.faults++;
    void this.abandon();
  }

  /** Resuming also forgives earlier faults. */
  pause(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.faults = 0;
    if (isPaused) void this.abandon();
  }

  close(): Promise<void> {
    this.isPaused = true;
    return this.abandon();
  }

  private get mayStart(): boolean {
    return !this.isPaused && this.faults < MAX_FAULTS;
  }

  private async abandon(): Promise<void> {
    const { popup } = this;
    this.popup = undefined;
    this.backlog = undefined;
    try {
      await popup?.abandon();
    } catch (error) {
      log(error);
    }
  }

  private attempt<Result>(action: (popup: Popup) => Result): Result | undefined {
    try {
      return this.popup && action(this.popup);
    } catch (error) {
      this.fault(error);
      return undefined;
    }
  }

  private remember(piece: Piece): void {
    if (Buffer.isBuffer(piece)) this.backlog?.push(Buffer.from(piece));
    else if ("stateFile" in piece && !this.mayStart) {
      const { remote, sessionDirectory } = this.port;
      if (piece.kind === "prompt") remote?.link.discardState(piece);
      if (sessionDirectory) rmSync(join(sessionDirectory, piece.stateFile), { force: true });
    } else {
      if (piece.kind === "prompt") this.backlog ??= [];
      this.backlog?.push(piece);
    }
    const drawn = !Buffer.isBuffer(piece) && piece.kind === "input";
    if (this.backlog && (drawn || this.backlog.length > MAX_BACKLOG_PIECES)) {
      clearTimeout(this.timer);
      // The shell may have a few more bytes of its prompt to write.
      this.timer = setTimeout(() => this.start(), drawn ? 2 : 0);
    }
  }

  private start(): void {
    clearTimeout(this.timer);
    if (this.popup || !this.mayStart) return;
    const backlog = this.backlog ?? [];
    this.backlog = undefined;
    try {
      const { createPopup } = loadBundle<typeof import("../popup/index.ts")>("popup");
      this.popup = createPopup(this.port);
      this.popup.output(backlog, () => {});
    } catch (error) {
      this.fault(error);
    }
  }
}
