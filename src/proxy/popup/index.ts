import { BEGIN_UPDATE, END_UPDATE } from "../../overlay/paint.ts";
import { createSuggestClient, type SuggestClient } from "../../suggest/client.ts";
import { keepFromChildren } from "../../suggest/private-descriptor.ts";
import { Actions } from "./actions.ts";
import type { Host, Piece, Popup } from "./host.ts";
import { KeyQueue } from "./key-queue.ts";
import { Keys } from "./keys.ts";
import { Menu } from "./menu.ts";
import { Prompt } from "./prompt.ts";
import { Waiter } from "./waiter.ts";

const NOTHING_AROUND = { before: "", after: "" };
/** fish redraws in several writes, and its report should follow the last. */
const SIGNAL_AFTER_MS = 5;

/** Joins the shell's output, the person's keys and the engine. */
class Controller implements Popup {
  private readonly client: SuggestClient;
  private readonly prompt: Prompt;
  private readonly menu: Menu;
  private readonly keys: Keys;
  private readonly queue: KeyQueue;
  private readonly waiter = new Waiter();
  private unsettled = false;
  private bypassed = false;
  private signalledFor = 0;
  private signalTimer: NodeJS.Timeout | undefined;

  constructor(private readonly host: Host) {
    const { waiter } = this;
    keepFromChildren(host.ptyDescriptor);
    this.client = createSuggestClient(host.log);
    this.prompt = new Prompt(host, this.client, () => this.leavePrompt());
    this.menu = new Menu(this.prompt, this.client, host.toTerminal, () => waiter.wake());
    const actions = new Actions(this.prompt, this.menu, waiter, this.client, host.log);
    this.keys = new Keys(this.prompt, this.menu, actions, waiter, host.toShell);
    this.queue = new KeyQueue(this.keys, host.toShell);
  }

  get painted(): boolean {
    return this.menu.view.painted;
  }

  observe(pieces: Piece[]): { before: string; after: string } {
    const { prompt, menu } = this;
    if (prompt.running && pieces.every((piece) => Buffer.isBuffer(piece))) return NOTHING_AROUND;
    this.unsettled = true;
    const inline = prompt.observe(pieces);
    if (!this.painted || (inline && prompt.tracker.canWrite)) return NOTHING_AROUND;
    // The output may scroll, or write where the rows are, so it never meets them.
    const erased = menu.view.erase();
    const frame = menu.nextFrame(true);
    return frame
      ? { before: BEGIN_UPDATE + erased, after: frame + END_UPDATE }
      : { before: erased, after: "" };
  }

  settle(): void {
    if (!this.unsettled) return;
    this.unsettled = false;
    this.prompt.loadState();
    this.menu.refresh();
    this.askFishForLine();
    this.waiter.wake();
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
    prompt.checkConfig();
    queue.push(chunk);
  }

  resize(): Promise<void> {
    this.prompt.resize();
    return this.menu.resized();
  }

  abandon(): Promise<void> {
    clearTimeout(this.signalTimer);
    this.queue.surrender();
    this.waiter.interrupt();
    this.host.toTerminal(this.menu.view.erase());
    this.menu.close();
    return this.client.close();
  }

  private leavePrompt(): void {
    this.waiter.interrupt();
    this.menu.reset();
    this.keys.reset();
    this.queue.endPaste();
  }

  /** Where the screen cannot tell, as in a multi-line command, fish 4 can. It is asked once for each key. */
  private askFishForLine(): void {
    const { tracker, typing, line, link } = this.prompt;
    clearTimeout(this.signalTimer);
    const wanted = this.menu.isOpen && !line && this.signalledFor !== typing.lastKeyAt;
    if (!wanted || !tracker.prompt?.answersSignal || tracker.phase !== "editing") return;
    this.signalTimer = setTimeout(() => {
      this.signalledFor = typing.lastKeyAt;
      link.signal();
    }, SIGNAL_AFTER_MS);
  }
}

export function createPopup(host: Host): Popup {
  return new Controller(host);
}
