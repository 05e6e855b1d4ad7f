import { type InputEvent, KeyDecoder } from "../parser/key-decoder.ts";
import { Alarm, type Clock } from "./clock.ts";
import type { Key } from "./state.ts";

export interface KeyConsumer {
  /** `key`: it is this one's turn. `pass`: it was held, and is the shell's after all. `sent`: the shell has it. */
  take(kind: "key" | "pass" | "sent", key: Key): void;
  /** A batch has been dealt with. */
  rest(): void;
  /** Ctrl-C came while a key was held. */
  interrupt(): void;
  /** How long the rest of a cut sequence is worth waiting for. */
  patienceMs(): number;
}

const PLAIN_TEXT = /^[\x20-\x7e]+$/;
/** Far more than anyone types between two echoes. A longer run is a paste, where a moment's delay does not show. */
const MAX_SENT_AHEAD = 256;

/** Offers each key to the popup in turn, and sees that the shell gets its own in the order that they were typed. */
export class KeyQueue {
  private decoder = new KeyDecoder();
  private waiting: Key[] = [];
  private held: Key | undefined;
  private outgoing: Buffer[] = [];
  private sentAhead = "";
  private readonly cutAlarm: Alarm;

  constructor(
    private readonly consumer: KeyConsumer,
    private readonly toShell: (bytes: Buffer) => void,
    private readonly clock: Clock,
  ) {
    this.cutAlarm = new Alarm(clock, () => this.enqueue(this.decoder.release()));
  }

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
    for (const key of this.stamp([...events, ...this.decoder.release()])) this.consumer.take("sent", key);
  }

  push(chunk: Buffer): void {
    this.cutAlarm.set(undefined);
    this.enqueue(this.decoder.decode(chunk));
    if (!this.decoder.holding) return;
    const patience = this.consumer.patienceMs();
    if (patience === 0) this.enqueue(this.decoder.release());
    else this.cutAlarm.set(this.clock.now() + patience);
  }

  /** The keys of one batch go in one write, since a shell tells a chord from two keys by the gap between them. */
  send(bytes: Buffer): void {
    this.outgoing.push(bytes);
  }

  /** Later keys wait until `work` has said whether it took this one. */
  hold(key: Key, work: () => Promise<boolean>): void {
    this.held = key;
    this.flush();
    void work().then((taken) => {
      if (this.held !== key) return;
      if (!taken) this.consumer.take("pass", key);
      this.held = undefined;
      this.drain();
    });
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
    this.cutAlarm.set(undefined);
    const events = [...(this.held ? [this.held] : []), ...this.waiting, ...this.decoder.release()];
    this.held = undefined;
    this.waiting = [];
    for (const { bytes } of events) this.send(bytes);
    this.flush();
  }

  private stamp(events: InputEvent[]): Key[] {
    const at = this.clock.now();
    return events.map((event) => ({ ...event, at }));
  }

  private flush(): void {
    if (this.outgoing.length > 0) this.toShell(Buffer.concat(this.outgoing.splice(0)));
  }

  private enqueue(events: InputEvent[]): void {
    if (!this.held) {
      this.waiting = this.stamp(events);
      this.drain();
      return;
    }
    for (const key of this.stamp(events)) {
      // The shell may be waiting for a terminal's reply before it reads our key.
      if (key.kind === "report") this.toShell(key.bytes);
      else this.waiting.push(key);
      if (key.kind === "key" && key.name === "ctrl+c") this.consumer.interrupt();
    }
  }

  private drain(): void {
    const { consumer, waiting } = this;
    let done = 0;
    try {
      for (; !this.held && done < waiting.length; done++) consumer.take("key", waiting[done] as Key);
    } finally {
      this.waiting = waiting.slice(done);
      this.flush();
    }
    consumer.rest();
  }
}
