import { type InputEvent, KeyDecoder } from "../parser/key-decoder.ts";
import { Alarm, type Clock } from "./clock.ts";
import { ESC, ShellInput } from "./shell-input.ts";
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

/** A key that is held down comes every 30 to 90 ms with the usual settings. Nobody taps that fast. */
const REPEAT_MS = 100;
const LONGEST_KEY_BYTES = 16;

const isReport = (key: InputEvent | undefined): boolean => key?.kind === "report";

/** Offers each key to the popup in turn, and sees that the shell gets its own in the order that they were typed. */
export class KeyQueue {
  private decoder = new KeyDecoder();
  private waiting: Key[] = [];
  private held: Key | undefined;
  /** The key that the popup is looking at. */
  private offered: Key | undefined;
  /** The latest input that began with ESC. It may turn out to be the start of a reply. */
  private sequenceStart: Key | undefined;
  private sentAhead = "";
  private lastInput = { text: "", at: 0, isRepeat: false };
  private readonly cutAlarm: Alarm;
  private readonly shell: ShellInput;

  constructor(
    private readonly consumer: KeyConsumer,
    toShell: (bytes: Buffer) => void,
    private readonly clock: Clock,
  ) {
    this.shell = new ShellInput(toShell, clock);
    this.cutAlarm = new Alarm(clock, () => this.enqueue(this.decoder.release()));
  }

  get idle(): boolean {
    return !this.held && !this.decoder.holding && this.shell.isIdle;
  }

  /** Sees all input, a running command's too, since a key may be held down from before the prompt. */
  noteArrival(chunk: Buffer): void {
    const [text, at] = [chunk.toString("latin1", 0, LONGEST_KEY_BYTES), this.clock.now()];
    this.lastInput = {
      text,
      at,
      isRepeat: text === this.lastInput.text && at - this.lastInput.at < REPEAT_MS,
    };
  }

  /** Plain text is never ours, so it can go before it is looked at, and nothing delays its echo. */
  sendAhead(chunk: Buffer): boolean {
    if (!this.idle || chunk.length > MAX_SENT_AHEAD - this.sentAhead.length) return false;
    const text = chunk.toString("latin1");
    if (!PLAIN_TEXT.test(text)) return false;
    this.sendNow(chunk);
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
    if (isReport(this.offered)) this.shell.addReply(bytes);
    else this.shell.addKey(bytes);
  }

  /** Sends keys ahead of those that are waiting. */
  sendNow(bytes: Buffer): void {
    this.shell.addKey(bytes);
    this.shell.flush();
  }

  /** Later keys wait until `work` has said whether it took this one. */
  hold(key: Key, work: () => Promise<boolean>): void {
    this.held = key;
    this.shell.flush();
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
    for (const { bytes } of events) this.shell.addKey(bytes);
    this.shell.end();
  }

  private stamp(events: InputEvent[]): Key[] {
    const at = this.clock.now();
    return events.map((event, index) => {
      // Before another sequence, ESC may be its Alt. But no reply comes with Alt.
      const isEscape = event.kind === "key" && event.bytes.length === 1 && event.bytes[0] === ESC;
      if (isEscape && isReport(events[index + 1])) return { ...event, name: "escape", at };
      return event.kind === "key" && this.lastInput.isRepeat
        ? { ...event, at, isRepeat: true }
        : { ...event, at };
    });
  }

  private enqueue(events: InputEvent[]): void {
    const wasHeld = this.held !== undefined;
    for (const key of this.stamp(events)) {
      this.waiting.push(this.rejoin(key));
      if (wasHeld && key.kind === "key" && key.name === "ctrl+c") this.consumer.interrupt();
    }
    if (wasHeld) this.passReports();
    else this.drain();
  }

  /** If a reply was cut and its start is waiting as a key, takes that back and returns the whole reply. */
  private rejoin(key: Key): Key {
    if (key.bytes[0] === ESC) this.sequenceStart = key;
    const start = isReport(key) && this.sequenceStart ? this.waiting.lastIndexOf(this.sequenceStart) : -1;
    if (start < 0) return key;
    return { ...key, bytes: Buffer.concat([...this.waiting.splice(start), key].map(({ bytes }) => bytes)) };
  }

  /** Replies do not wait behind a held key, since the shell may read nothing else until it has one. */
  private passReports(): void {
    for (const { bytes } of this.waiting.filter(isReport)) this.shell.addReply(bytes);
    this.waiting = this.waiting.filter((key) => !isReport(key));
    this.shell.flush();
  }

  private drain(): void {
    const { consumer, waiting } = this;
    let done = 0;
    try {
      for (; !this.held && done < waiting.length; done++) {
        this.offered = waiting[done] as Key;
        consumer.take("key", this.offered);
      }
    } finally {
      this.offered = undefined;
      this.waiting = waiting.slice(done);
      this.passReports();
    }
    consumer.rest();
  }
}
