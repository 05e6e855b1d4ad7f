import type { Mark } from "../parser/marks.ts";
import { AbsoluteRows } from "../shells/absolute-rows.ts";
import { LAUNCHERS } from "../shells/launch.ts";
import { shellName } from "../shells/name.ts";
import type { Forward, Piece, Popup, RelayPort } from "./port.ts";
import { usableSize } from "./shell-watcher.ts";

const ASK_CURSOR = Buffer.from("\x1b[6n");

const isPromptOrCommand = (piece: Piece): piece is Mark =>
  !Buffer.isBuffer(piece) && (piece.kind === "prompt" || piece.kind === "command");

/**
 * Stands between the relay and the popup, for a shell that goes to its rows by number: see `AbsoluteRows`.
 * It acts only from such a shell's prompt to its next command, so no other shell or program has a byte changed.
 */
export class RowsByNumber implements Popup {
  private readonly popup: Popup;
  private rows: AbsoluteRows | undefined;
  private active: AbsoluteRows | undefined;

  constructor(
    private readonly port: RelayPort,
    createPopup: (port: RelayPort) => Popup,
  ) {
    const toTerminal = (text: string): void => {
      this.active?.popupWrote(text);
      port.toTerminal(text);
    };
    this.popup = createPopup({ ...port, toTerminal });
  }

  output(pieces: Piece[], forward: Forward): void {
    if (!this.active && !pieces.some(isPromptOrCommand)) {
      this.popup.output(pieces, forward);
      return;
    }
    const replaced = new Map<Buffer, Buffer>();
    for (const piece of pieces) {
      if (isPromptOrCommand(piece)) this.follow(piece);
      else if (Buffer.isBuffer(piece) && this.active) replaced.set(piece, this.active.fromShell(piece));
    }
    // The shell asks this before it draws a key, and the popup must not take it for the drawing.
    if (this.active && pieces.every((piece) => Buffer.isBuffer(piece) && piece.equals(ASK_CURSOR))) {
      forward("", "", replaced);
      return;
    }
    this.popup.output(pieces, (before, after = "") => {
      this.active?.popupWrote(after);
      forward(before, after, replaced);
    });
  }

  input(chunk: Buffer): void {
    const input = this.active?.fromTerminal(chunk) ?? chunk;
    if (input.length > 0) this.popup.input(input);
  }

  async resize(): Promise<void> {
    await this.popup.resize();
    this.rows?.resize(...usableSize(this.port.size()));
  }

  abandon(): Promise<void> {
    return this.popup.abandon();
  }

  private follow(mark: Mark): void {
    const shell = mark.kind === "prompt" ? shellName(mark.shell) : undefined;
    const isNeeded = shell !== undefined && LAUNCHERS[shell].drawsAtAbsoluteRows;
    if (isNeeded) this.rows ??= new AbsoluteRows(...usableSize(this.port.size()));
    this.active = isNeeded ? this.rows : undefined;
    this.active?.startAfresh();
  }
}
