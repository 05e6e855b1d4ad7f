import { eraseGreyText, fitGreyText, hiddenLength, paintGreyText } from "../overlay/grey-text.ts";
import { layoutMessage, layoutPopup } from "../overlay/layout.ts";
import { detectCapabilities, followsBackground, type Look, resolveLook } from "../overlay/look.ts";
import {
  erase,
  eraseAfterResize,
  makeRoom,
  type Painting,
  paint,
  probeWidth,
  WIDTH_PROBE,
} from "../overlay/paint.ts";
import { layoutSearch } from "../overlay/search.ts";
import type { Frame } from "../overlay/types.ts";
import { displayWidth, isPrintableAscii, setAmbiguousWidth } from "../parser/width.ts";
import type { LineTracker } from "../shells/line-tracker.ts";
import type { Clock } from "./clock.ts";
import type { Piece, RelayPort } from "./port.ts";
import { cursorDrift, Reflow } from "./reflow.ts";
import { Room } from "./room.ts";
import type { ListScene, Scene, SearchScene } from "./scene.ts";
import type { ShellWatcher } from "./shell-watcher.ts";
import type { Shown } from "./state.ts";

const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** What is on screen of ours. Most methods return what the terminal must be sent, and take it as sent. */
export class Painter {
  readonly room: Room;

  private readonly tracker: LineTracker;
  private readonly reflow: Reflow;
  private rows: { painting: Painting; frame: Frame } | undefined;
  /** What `rows` were laid out from, so that a scene that has not changed costs nothing. */
  private drawnFrom: unknown[] = [];
  /** Outlives `rows`, so that they can be put back after the shell's output. */
  private lastList: ListScene | undefined;
  /** Counted from the prompt. If the first free row is lower now, the shell has drawn something there. */
  private firstListRow = 0;
  private greyText = "";
  private hiddenLength = 0;
  private greyTextLook: Look | undefined;
  private wantsList = false;
  private hasAskedBackground = false;
  /** Absent until the terminal has been asked. */
  private wideAmbiguous: boolean | undefined;
  private look: { from: unknown[]; look: Look } | undefined;

  constructor(
    private readonly port: RelayPort,
    private readonly shell: ShellWatcher,
    clock: Clock,
    private readonly onChange: () => void,
  ) {
    this.tracker = shell.tracker;
    this.room = new Room(port, shell.tracker, clock, onChange);
    this.reflow = new Reflow(port, clock);
    port.background.onChange(onChange);
  }

  get hasRows(): boolean {
    return this.rows !== undefined;
  }

  get shown(): Shown {
    return {
      list: this.hasRows && this.wantsList,
      pageSize: Math.max(2, this.rows?.frame.visibleItems ?? 0),
      greyText: this.greyText !== "",
      hiddenLength: this.hiddenLength,
    };
  }

  /** `putBack`: the rows were erased only to let the shell's output by, so stale ones may be drawn again. */
  frame({ below, greyText, waits }: Scene, putBack: boolean): string {
    const mayPaint = !waits && this.tracker.canWrite;
    this.wantsList = below?.kind === "list" || below?.kind === "search";
    if (below && below.kind !== "message" && mayPaint && !putBack) this.askAmbiguousWidth(below);
    let text = greyText === "" || mayPaint ? this.showGreyText(greyText) : "";
    if (!below) {
      text += this.eraseRows();
      this.lastList = undefined;
    } else if (!mayPaint) return text;
    else if (below.kind === "message") text += this.showMessage(below.text);
    else if (below.kind === "search") text += this.room.isBeingMeasured ? "" : this.showSearch(below);
    else if ((!below.stale || putBack) && !this.room.isBeingMeasured)
      text += this.showList(below.stale ? this.asLastShown(below) : below);
    return text;
  }

  /**
   * Sends the queries that painting needs. Call it when everything so far has been written. A prompt at which nothing
   * is typed sends none, except that the first grey text has to know the background.
   */
  askTerminal(isOpen: boolean): void {
    const needsBackground = isOpen || (this.greyText !== "" && !this.hasAskedBackground);
    if (!needsBackground || !this.tracker.canWrite) return;
    if (isOpen) this.room.measure();
    this.hasAskedBackground = true;
    if (followsBackground(this.shell.setup.config)) this.port.background.check();
  }

  eraseRows(): string {
    const { rows } = this;
    this.rows = undefined;
    this.drawnFrom = [];
    return rows ? erase(rows.painting) : "";
  }

  eraseAll(): string {
    return this.showGreyText("") + this.eraseRows();
  }

  /** The shell knows nothing of the grey text, and would carry it into the scrollback, so it goes before any output. */
  eraseGreyTextBefore(pieces: Piece[]): string {
    if (this.greyText === "") return "";
    let echo = "";
    for (const piece of pieces) {
      if (Buffer.isBuffer(piece) && piece.length < this.greyText.length) echo += piece.toString("latin1");
      else if (Buffer.isBuffer(piece) || piece.kind !== "line") return this.showGreyText("");
    }
    // An echo of its own first letters just writes over them.
    if (!isPrintableAscii(echo) || !this.greyText.startsWith(echo)) return this.showGreyText("");
    this.greyText = this.greyText.slice(echo.length);
    return "";
  }

  /** bash erases its whole row before it runs our widget, so a prompt that shares one with output moves down. */
  leaveSharedRow(): string {
    const move = this.tracker.leaveSharedRow();
    return move && this.eraseAll() + move;
  }

  async eraseAfterResize(): Promise<void> {
    const drifted = this.possibleDrift() > 0 && (await this.reflow.movesCursor());
    const { rows, greyText, tracker } = this;
    // The terminal may have wrapped the end of the grey text onto a row of its own.
    const hasWrapped = displayWidth(greyText) > tracker.freeCellsAfterCursor;
    const below = rows?.painting ?? (hasWrapped ? { offset: 1 } : undefined);
    const erased = below ? eraseAfterResize(below, drifted ? this.possibleDrift() : 0) : "";
    this.eraseRows();
    this.room.forget();
    this.port.toTerminal(erased + this.showGreyText(""));
  }

  /** No setting or locale says how wide the terminal draws a box, so it is tried just ahead of the first popup. */
  private askAmbiguousWidth(scene: ListScene | SearchScene): void {
    const { room, port } = this;
    if (this.wideAmbiguous !== undefined || !room.hasAnswered || room.isBeingMeasured) return;
    if (scene.kind === "list" && (scene.stale || scene.suggestions.items.length === 0)) return;
    if (!this.currentLook().unicode) return;
    const { offset, rows } = this.tracker.placement(scene.line.before);
    if (rows < 1) return;
    this.wideAmbiguous = false;
    const onAnswer = (position: string): void => {
      if (Number(position.split(";")[1]) <= WIDTH_PROBE.length + 1) return;
      this.wideAmbiguous = true;
      setAmbiguousWidth(true);
      this.onChange();
    };
    port.toTerminal(makeRoom(offset));
    port.askTerminal("cursor", onAnswer, probeWidth(this.rows?.painting ?? { offset, left: 0, rows: [] }));
  }

  private possibleDrift(): number {
    const drift = this.rows ? cursorDrift(this.rows.painting, this.tracker.columns) : 0;
    // With the cursor gone from it, the line is rewrapped too, which the shell does not expect of xterm.js.
    return drift > 0 ? drift + this.tracker.rowsAddedByRewrap : 0;
  }

  private showGreyText(wanted: string): string {
    const { greyText: previous, greyTextLook: previousLook, tracker } = this;
    const free = wanted ? tracker.freeCellsAfterCursor : 0;
    // A whole blank row means that a background job's output has taken the cursor away from the line.
    const look = free > 0 && free < tracker.columns ? this.currentLook() : undefined;
    this.greyText = look ? fitGreyText(wanted, free, look) : "";
    this.hiddenLength = look ? hiddenLength(wanted, this.greyText, look) : 0;
    this.greyTextLook = look;
    if (this.greyText === previous && look === previousLook) return "";
    return eraseGreyText(previous) + (look && this.greyText ? paintGreyText(this.greyText, look) : "");
  }

  private showMessage(text: string): string {
    const { columns, offset } = this.tracker.placement("");
    const look = this.currentLook();
    return this.showRows([text, columns, look], offset, () => layoutMessage(text, columns, look));
  }

  private showSearch({ line, view }: SearchScene): string {
    const { columns, offset, rows } = this.tracker.placement(line.before);
    const look = this.currentLook();
    const scroll = this.rows?.frame.scroll ?? 0;
    const inputs = [...Object.values(view), columns, rows, look];
    return this.showRows(inputs, offset, () =>
      layoutSearch(view, scroll, { columns, rows, anchorColumn: 0 }, look),
    );
  }

  /** The engine may be ahead of the shell, and rows for a line that is yet to show must wait for it. */
  private asLastShown(scene: ListScene): ListScene {
    const { lastList } = this;
    if (!lastList || lastList.suggestions === scene.suggestions) return scene;
    return { ...lastList, line: scene.line, awaitsSpace: false, selected: undefined };
  }

  private showList(scene: ListScene): string {
    this.lastList = scene;
    const { line, suggestions, selected, marked, sharedStart, choiceKey, spinnerTick, invited } = scene;
    const { columns, cursorColumn, offset, rows: most } = this.tracker.placement(line.before);
    const firstRow = this.tracker.cursorRow + offset;
    if (scene.givesWay && firstRow > this.firstListRow) return this.eraseRows();
    this.firstListRow = firstRow;
    const look = this.currentLook();
    const rows = invited || look.popup.full_height ? most : Math.min(most, this.room.unaskedRows(offset));
    const space = scene.awaitsSpace ? " " : "";
    const word = (line.earlier + line.before + space).slice(suggestions.anchor);
    const anchorColumn = Math.max(0, cursorColumn + space.length - displayWidth(word));
    const scroll = selected === undefined ? 0 : (this.rows?.frame.scroll ?? 0);
    const view = { suggestions, selected, marked, sharedStart, choiceKey, spinnerTick, scroll };
    const inputs = [suggestions, selected, marked, choiceKey, spinnerTick, columns, rows, anchorColumn, look];
    return this.showRows(inputs, offset, () => layoutPopup(view, { columns, rows, anchorColumn }, look));
  }

  private showRows(inputs: unknown[], offset: number, layOut: () => Frame | undefined): string {
    const drawnFrom = [offset, ...inputs];
    if (sameItems(drawnFrom, this.drawnFrom)) return "";
    const frame = layOut();
    const previous = this.rows?.painting;
    this.drawnFrom = drawnFrom;
    this.rows = frame && { frame, painting: { offset, left: frame.left, rows: frame.rows } };
    if (!this.rows) return previous ? erase(previous) : "";
    this.room.reach(this.tracker.cursorRow + offset + this.rows.painting.rows.length - 1);
    return paint(previous, this.rows.painting);
  }

  private currentLook(): Look {
    const { config } = this.shell.setup;
    const background = this.port.background.isKnown ? this.port.background.shade : undefined;
    const wideAmbiguous = this.wideAmbiguous === true;
    const env = this.shell.atPrompt?.ownEnvironment ?? process.env;
    const from = [config, background, env, wideAmbiguous];
    if (!this.look || !sameItems(from, this.look.from)) {
      this.look = {
        from,
        look: resolveLook(config, { ...detectCapabilities(env), background, wideAmbiguous }),
      };
    }
    return this.look.look;
  }
}
