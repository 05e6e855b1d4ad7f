import { keepFromChildren } from "../machine/private-descriptor.ts";
import { BEGIN_UPDATE, END_UPDATE } from "../overlay/paint.ts";
import { createSuggestClient, type SuggestClient } from "../suggest/worker/client.ts";
import { Actions } from "./actions.ts";
import { keepHeapsSmall } from "./heap.ts";
import { KeyQueue } from "./key-queue.ts";
import { Keys } from "./keys.ts";
import { Menu } from "./menu.ts";
import type { Forward, Piece, Popup, RelayPort } from "./port.ts";
import { Prompt } from "./prompt.ts";
import { Waiter } from "./waiter.ts";

/** Most echoes come sooner. With a slower shell, the engine starts on the predicted line. */
const ECHO_FIRST_MS = 3;
/** fish redraws in several writes, and its report should follow the last. */
const SIGNAL_AFTER_MS = 5;

const SPACE = 0x20;

const isLineReport = (piece: Piece): boolean => !Buffer.isBuffer(piece) && piece.kind === "line";

/** Joins the shell's output, the person's keys and the engine. */
class Controller implements Popup {
  private readonly client: SuggestClient;
  private readonly prompt: Prompt;
  private readonly menu: Menu;
  private readonly keys: Keys;
  private readonly queue: KeyQueue;
  private readonly waiter = new Waiter();
  private readonly earlyReports: Piece[] = [];
  private catchUpTimer: NodeJS.Timeout | undefined;
  private bypassed = false;
  private signalledAfter: unknown[] = [];
  private signalTimer: NodeJS.Timeout | undefined;

  constructor(private readonly host: RelayPort) {
    const { waiter } = this;
    keepFromChildren(host.ptyDescriptor);
    this.client = createSuggestClient(host.log);
    this.client.start();
    this.prompt = new Prompt(host, this.client, () => this.leavePrompt());
    this.menu = new Menu(this.prompt, this.client, host.toTerminal, () => waiter.wake());
    const actions = new Actions(this.prompt, this.menu, waiter, this.client, host.log);
    this.keys = new Keys(this.prompt, this.menu, actions, waiter, host.toShell);
    this.queue = new KeyQueue(this.keys, host.toShell);
  }

  output(pieces: Piece[], forward: Forward): void {
    const { prompt, menu } = this;
    const meetsRows = menu.view.painted && !prompt.tracker.keepsToRow(pieces);
    if (!meetsRows) forward();
    if (!meetsRows && pieces.every(isLineReport)) {
      // zsh is about to draw this line, and would have to wait for the processor.
      this.earlyReports.push(...pieces);
      this.catchUpSoon();
      return;
    }
    this.catchUp();
    if (prompt.running && pieces.every((piece) => Buffer.isBuffer(piece))) {
      for (const bytes of pieces) prompt.tracker.output(bytes);
      return;
    }
    prompt.observe(pieces);
    if (meetsRows) {
      const erased = menu.view.erase();
      const frame = menu.nextFrame(true);
      if (frame) forward(BEGIN_UPDATE + erased, frame + END_UPDATE);
      else forward(erased);
    }
    this.settle();
  }

  input(chunk: Buffer): void {
    const { prompt, queue } = this;
    if (prompt.running && queue.idle && !this.menu.background.expectingReply) {
      this.bypassed = true;
      this.host.toShell(chunk);
      return;
    }
    if (this.bypassed) queue.restart();
    this.bypassed = false;
    if (queue.sendAhead(chunk)) {
      this.catchUpSoon();
      // A space shows nothing, and changes every row, so the engine goes before its echo.
      if (chunk.at(-1) === SPACE) this.catchUpNow();
    } else {
      this.catchUp();
      prompt.checkConfig();
      queue.push(chunk);
      this.waiter.wake();
    }
  }

  resize(): Promise<void> {
    this.prompt.resize();
    return this.menu.resized();
  }

  abandon(): Promise<void> {
    clearTimeout(this.signalTimer);
    clearTimeout(this.catchUpTimer);
    this.queue.surrender();
    this.waiter.interrupt();
    this.host.toTerminal(this.menu.view.erase());
    this.menu.close();
    return this.client.close();
  }

  private catchUpSoon(): void {
    this.catchUpTimer ??= setTimeout(() => this.catchUpNow(), ECHO_FIRST_MS);
  }

  private catchUpNow(): void {
    this.catchUp();
    this.settle();
  }

  /** Looks at what was passed on unseen so as not to delay an echo. */
  private catchUp(): void {
    if (!this.catchUpTimer) return;
    clearTimeout(this.catchUpTimer);
    this.catchUpTimer = undefined;
    this.prompt.checkConfig();
    this.queue.catchUp();
    if (this.earlyReports.length > 0) this.prompt.observe(this.earlyReports.splice(0));
  }

  private settle(): void {
    this.prompt.loadState();
    this.menu.refresh();
    this.askFishForLine();
    this.waiter.wake();
  }

  private leavePrompt(): void {
    this.waiter.interrupt();
    this.menu.reset();
    this.keys.reset();
    this.queue.endPaste();
  }

  /** Where the screen cannot tell, as in a multi-line command, fish 4 can. It is asked once for each key or edit. */
  private askFishForLine(): void {
    const { tracker, typing, line, link, answer } = this.prompt;
    clearTimeout(this.signalTimer);
    const [key, edit] = this.signalledAfter;
    const wanted = this.menu.isOpen && !line && (key !== typing.lastKeyAt || edit !== answer);
    if (!wanted || !tracker.prompt?.answersSignal || tracker.phase !== "editing") return;
    this.signalTimer = setTimeout(() => {
      this.signalledAfter = [typing.lastKeyAt, answer];
      link.signal();
    }, SIGNAL_AFTER_MS);
  }
}

export function createPopup(host: RelayPort): Popup {
  keepHeapsSmall();
  return new Controller(host);
}
