// The order and spacing of what the shell reads at a prompt.
//
// A shell tells Esc from the start of a sequence by what follows it in the same read. If a terminal's reply does,
// nushell and fish take the two ESC bytes for a key, and put the rest of the reply on the line: `git status [2;5R`.
// Holding keys makes that likely, because they are let go just as the shell redraws and asks where its cursor is.
import { Alarm, type Clock } from "./clock.ts";

export const ESC = 0x1b;

/** While fish 4 awaits a reply, it joins ESC with what comes in the next 300 ms. A shell waits seconds for a reply. */
const AFTER_ESCAPE_MS = 450;

/** Collects bytes into one write, and keeps a reply apart from an Esc that the shell may not have read yet. */
export class ShellInput {
  /** A pause lies between one batch and the next. */
  private batches: Buffer[][] = [[]];
  private last: "key" | "reply" | "escape" | "escape after a reply" = "key";
  private readonly pause: Alarm;

  constructor(
    private readonly write: (bytes: Buffer) => void,
    private readonly clock: Clock,
  ) {
    this.pause = new Alarm(clock, () => this.flush());
  }

  /** Whether other input could go straight to the shell. */
  get isIdle(): boolean {
    return !this.pause.isSet && this.last !== "escape";
  }

  addKey(bytes: Buffer): void {
    this.batches.at(-1)?.push(bytes);
    if (bytes.at(-1) !== ESC) this.last = "key";
    else this.last = this.last === "reply" ? "escape after a reply" : "escape";
  }

  addReply(bytes: Buffer): void {
    // A shell that has had its reply is waiting for a key. If it asks again, it has read the Esc, and needs no pause.
    const isUnsent = this.batches.at(-1)?.length !== 0;
    const isUnread = this.last === "escape" || (this.last === "escape after a reply" && isUnsent);
    // Without an ESC of its own, this is the rest of a reply that was cut after its first byte.
    if (isUnread && bytes[0] === ESC) this.batches.push([]);
    this.batches.at(-1)?.push(bytes);
    this.last = "reply";
  }

  flush(): void {
    if (this.pause.isSet) return;
    const batch = this.batches.shift() ?? [];
    if (this.batches.length > 0) this.pause.set(this.clock.now() + AFTER_ESCAPE_MS);
    else this.batches.push([]);
    if (batch.length > 0) this.write(Buffer.concat(batch));
  }

  /** Writes what is left at once. */
  end(): void {
    this.pause.set(undefined);
    this.batches = [this.batches.flat()];
    this.flush();
  }
}
