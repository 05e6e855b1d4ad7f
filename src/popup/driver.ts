import { BEGIN_UPDATE, END_UPDATE } from "../overlay/paint.ts";
import { perform } from "./actions.ts";
import { Alarm } from "./clock.ts";
import { HeldKey } from "./held-key.ts";
import { KeyQueue } from "./key-queue.ts";
import { passesText, patienceMs } from "./keys.ts";
import { wholeLine } from "./line.ts";
import type { Request } from "./list.ts";
import { isOpen } from "./menu.ts";
import { Painter } from "./painter.ts";
import type { Forward, Piece, Popup, PopupParts, RelayPort } from "./port.ts";
import { IDENTITY_WAIT_MS } from "./reflow.ts";
import { sceneOf } from "./scene.ts";
import { ShellWatcher } from "./shell-watcher.ts";
import type { Action, Effect, Event, Key, State } from "./state.ts";
import { step } from "./step.ts";

/** Most echoes come sooner. With a slower shell, the engine starts on the line that is expected. */
const ECHO_FIRST_MS = 3;
/** A shell redraws its line soon after a resize, if it is going to. */
const AFTER_RESIZE_MS = 60;

const SPACE = 0x20;

const isLineReport = (piece: Piece): boolean => !Buffer.isBuffer(piece) && piece.kind === "line";

/** Feeds `step` with keys, output, rows and time, carries out its effects, and paints the scene. See state.ts. */
export class Driver implements Popup {
  private state: State;
  private held: HeldKey | undefined;
  private readonly shell: ShellWatcher;
  private readonly painter: Painter;
  private readonly queue: KeyQueue;
  private readonly wakeAlarm: Alarm;
  private readonly catchUpAlarm: Alarm;
  private readonly earlyReports: Piece[] = [];
  private bypassed = false;
  private abandoned = false;

  constructor(
    private readonly port: RelayPort,
    private readonly parts: PopupParts,
  ) {
    const { clock } = parts;
    const refresh = (): void => this.refresh();
    this.shell = new ShellWatcher(port, parts, (event) => this.dispatch(event));
    this.state = { kind: "running", setup: this.shell.setup };
    this.painter = new Painter(port, this.shell, clock, refresh);
    this.wakeAlarm = new Alarm(clock, refresh);
    this.catchUpAlarm = new Alarm(clock, () => this.settle());
    this.queue = new KeyQueue(
      {
        take: (kind, key) => this.dispatch({ kind, key }),
        rest: refresh,
        interrupt: () => this.held?.waiter.interrupt(),
        patienceMs: () => patienceMs(this.state),
      },
      port.toShell,
      clock,
    );
  }

  output(pieces: Piece[], forward: Forward): void {
    const { shell, painter } = this;
    const greyTextGone = painter.eraseGreyTextBefore(pieces);
    const meetsRows = painter.hasRows && !shell.tracker.keepsToRow(pieces);
    if (!meetsRows) forward(greyTextGone);
    if (!meetsRows && pieces.every(isLineReport)) {
      // zsh is about to draw this line, and would have to wait for the processor.
      this.earlyReports.push(...pieces);
      this.catchUpSoon();
      return;
    }
    if (this.state.kind === "running" && pieces.every((piece) => Buffer.isBuffer(piece))) {
      for (const bytes of pieces) shell.output(bytes);
      return;
    }
    this.catchUp();
    shell.observe(pieces);
    if (meetsRows) {
      const erased = greyTextGone + painter.eraseRows();
      const frame = this.nextFrame(true);
      if (frame) forward(BEGIN_UPDATE + erased, frame + END_UPDATE);
      else forward(erased);
    }
    this.settle();
  }

  input(chunk: Buffer): void {
    const { queue, state } = this;
    queue.noteArrival(chunk);
    if (state.kind === "running" && queue.idle) {
      this.bypassed = true;
      this.port.toShell(chunk);
      return;
    }
    if (this.bypassed) queue.restart();
    this.bypassed = false;
    if (passesText(state) && queue.sendAhead(chunk)) {
      this.catchUpSoon();
      // A space shows nothing, and changes every row, so the engine goes before its echo.
      if (chunk.at(-1) === SPACE) this.settle();
    } else {
      this.catchUp();
      this.shell.checkConfig();
      queue.push(chunk);
    }
  }

  /** Resolves when the cursor is on the line and nothing is under it, so that the shell can redraw. */
  async resize(): Promise<void> {
    const { clock, link } = this.parts;
    const redrawMs = AFTER_RESIZE_MS + link.delayMs;
    this.shell.resize();
    this.dispatch({ kind: "resize", quietUntil: clock.now() + IDENTITY_WAIT_MS + redrawMs });
    await this.painter.eraseAfterResize();
    this.apply({ kind: "resize", quietUntil: clock.now() + redrawMs });
  }

  abandon(): Promise<void> {
    this.abandoned = true;
    this.wakeAlarm.set(undefined);
    this.catchUpAlarm.set(undefined);
    this.queue.surrender();
    this.held?.waiter.interrupt();
    this.port.toTerminal(this.painter.eraseAll());
    return this.parts.client.close();
  }

  private dispatch(event: Event): void {
    if (this.abandoned) return;
    const { state, effects, wakeAt } = step(this.state, event, this.parts.clock.now());
    this.state = state;
    // Only a tick acts on the time, so no other event may put off one that is due.
    if (event.kind === "tick" || !this.wakeAlarm.isDue) this.wakeAlarm.set(wakeAt);
    if (event.kind === "prompt" || event.kind === "command") this.leavePrompt();
    for (const effect of effects) this.carryOut(effect);
  }

  private apply(event: Event): void {
    this.dispatch(event);
    this.refresh();
  }

  private carryOut(effect: Effect): void {
    if (effect.kind === "send") this.queue.send(effect.bytes);
    else if (effect.kind === "hold") this.hold(effect.key, effect.action);
    else if (effect.kind === "suggest") this.suggest(effect.request);
    else if (effect.kind === "cancel") this.parts.client.cancel();
    else if (effect.kind === "signal") this.parts.link.signal();
    else {
      this.shell.tracker.keySent(effect.effect);
      // It may be Ctrl-L.
      if (effect.effect === "other") this.painter.room.forget();
    }
  }

  private suggest(request: Request): void {
    this.parts.client.suggest(
      wholeLine(request.line),
      (suggestions) => this.apply({ kind: "rows", request, suggestions }),
      request.options,
    );
  }

  private hold(key: Key, action: Action): void {
    const { port, state } = this;
    if (state.kind === "running") return;
    const held = new HeldKey(key, state, {
      ...this.parts,
      state: () => this.state,
      // Once its prompt is gone, a key has nothing more to say.
      apply: (event) => this.held === held && this.apply(event),
      toWidget: (bytes) => {
        port.toTerminal(this.painter.leaveSharedRow());
        this.queue.sendNow(bytes);
      },
      log: port.log,
    });
    this.held = held;
    this.queue.hold(key, () => perform(held, action));
  }

  private leavePrompt(): void {
    this.held?.waiter.interrupt();
    this.held = undefined;
    this.queue.endPaste();
    this.painter.room.forget();
  }

  private catchUpSoon(): void {
    if (!this.catchUpAlarm.isSet) this.catchUpAlarm.set(this.parts.clock.now() + ECHO_FIRST_MS);
  }

  /** Looks at what was passed on unseen so as not to delay an echo. */
  private catchUp(): void {
    this.catchUpAlarm.set(undefined);
    this.queue.catchUp();
    if (this.earlyReports.length > 0) this.shell.observe(this.earlyReports.splice(0));
  }

  private settle(): void {
    this.catchUp();
    this.shell.readState(() => this.refresh());
    this.shell.checkConfig();
    this.refresh();
  }

  /** Brings the request and the screen up to date. */
  private refresh(): void {
    if (this.abandoned) return;
    const frame = this.nextFrame(false);
    if (frame) this.port.toTerminal(BEGIN_UPDATE + frame + END_UPDATE);
    this.dispatch({ kind: "painted", shown: this.painter.shown });
    this.painter.askTerminal(this.state.kind === "prompt" && isOpen(this.state.menu));
    this.held?.waiter.wake();
  }

  /** `putBack`: the rows were erased only to let the shell's output by. */
  private nextFrame(putBack: boolean): string {
    this.dispatch({ kind: "tick" });
    return this.painter.frame(sceneOf(this.state, this.parts.clock.now()), putBack);
  }
}
