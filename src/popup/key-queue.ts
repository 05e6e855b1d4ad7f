import { type InputEvent, KeyDecoder } from "../parser/key-decoder.ts";

/** Whether a key was ours. While a promise is pending, later keys wait behind it. */
export type Taken = boolean | Promise<boolean>;

export interface KeyConsumer {
  take(event: InputEvent): Taken;
  /** The event is on its way to the shell. */
  passed(event: InputEvent): void;
  /** A batch has been dealt with. */
  rest(): void;
  /** Ctrl-C came while a key was held. */
  interrupt(): void;
  /** How long the rest of a cut sequence is worth waiting for. */
  patienceMs(): number;
}

const PLAIN_TEXT = /^[\x20-\x7e]+$/;
const MAX_SENT_AHEAD = 256;

/** Offers each key to the popup and sends the rest to the shell, in the order that they were typed. */
export class KeyQueue {
  private decoder = new KeyDecoder();
  private waiting: InputEvent[] = [];
  private held: InputEvent | undefined;
  private sentAhead = "";
  private cutTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly consumer: KeyConsumer,
    private readonly toShell: (bytes: Buffer) => void,
  ) {}

  get idle(): boolean {
    return !this.held && !this.decoder.holding;
  }

  /** Plain text is never ours, so it can go before it is looked at, and nothing delays its echo. */
  sendAhead(chunk: Buffer): boolean {
    if (!this.idle || chunk.length > MAX_SENT_AHEAD - this.sentAhead.length) return false;
    const text = chunk.toString("latin1");
    if (!PLAIN_TEXT.test(text)) return false;
    this.toShell(chunk);
    this.sentAhead += text;
    return true;
  }

  /** Call before `push`, and before looking at any output. */
  catchUp(): void {
    if (this.sentAhead === "") return;
    const events = this.decoder.decode(Buffer.from(this.sentAhead, "latin1"));
    this.sentAhead = "";
    for (const event of [...events, ...this.decoder.release()]) this.consumer.passed(event);
  }

  push(chunk: Buffer): void {
    clearTimeout(this.cutTimer);
    this.enqueue(this.decoder.decode(chunk));
    if (!this.decoder.holding) return;
    const patience = this.consumer.patienceMs();
    if (patience === 0) this.enqueue(this.decoder.release());
    else this.cutTimer = setTimeout(() => this.enqueue(this.decoder.release()), patience);
  }

  /** Input has been going round the queue, so whatever the decoder was in the middle of is over. */
  restart(): void {
    this.decoder = new KeyDecoder();
  }

  /** No paste outlives a prompt, even if its end was lost. */
  endPaste(): void {
    this.decoder.endPaste();
  }

  /** Gives the shell everything that is held. */
  surrender(): void {
    clearTimeout(this.cutTimer);
    const events = [...(this.held ? [this.held] : []), ...this.waiting, ...this.decoder.release()];
    this.held = undefined;
    this.waiting = [];
    this.send(events);
  }

  private send(events: InputEvent[]): void {
    if (events.length > 0) this.toShell(Buffer.concat(events.map(({ bytes }) => bytes)));
  }

  private enqueue(events: InputEvent[]): void {
    if (!this.held) {
      this.waiting = events;
      this.drain();
      return;
    }
    for (const event of events) {
      // The shell may be waiting for a terminal's reply before it reads our key.
      if (event.kind !== "report") this.waiting.push(event);
      else if (!this.consumer.take(event)) this.send([event]);
      if (event.kind === "key" && event.name === "ctrl+c") this.consumer.interrupt();
    }
  }

  private drain(): void {
    const { consumer, waiting } = this;
    const outgoing: InputEvent[] = [];
    let done = 0;
    try {
      while (!this.held && done < waiting.length) {
        const event = waiting[done] as InputEvent;
        const taken = consumer.take(event);
        done++;
        if (taken === false) {
          outgoing.push(event);
          consumer.passed(event);
        } else if (taken !== true) this.hold(event, taken);
      }
    } finally {
      this.waiting = waiting.slice(done);
      this.send(outgoing);
    }
    consumer.rest();
  }

  private hold(event: InputEvent, outcome: Promise<boolean>): void {
    this.held = event;
    void outcome.then((taken) => {
      if (this.held !== event) return;
      this.held = undefined;
      if (!taken) {
        this.send([event]);
        this.consumer.passed(event);
      }
      this.drain();
    });
  }
}
