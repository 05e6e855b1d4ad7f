import type { ShellLine } from "../parser/marks.ts";

/** Only the end of a run of typing is ever compared. */
const REMEMBERED_CHARACTERS = 256;
/** A key that has drawn nothing by then did nothing, as End does at the end of the line. */
export const ECHO_MS = 1000;

export function sameLine(a: ShellLine | undefined, b: ShellLine | undefined): boolean {
  return a?.before === b?.before && a?.after === b?.after && a?.earlier === b?.earlier;
}

/** The text that was put in before the cursor to make `next` of `previous`, if that is all that happened. */
function insertion(previous: ShellLine, next: ShellLine): string {
  const whole = previous.before + previous.after;
  const length = next.before.length + next.after.length - whole.length;
  return length > 0 && next.before.slice(0, -length) + next.after === whole ? next.before.slice(-length) : "";
}

/** Follows how far the shell has got with the keys sent to it. */
export class Typing {
  /** What the line will be once the shell has read what was typed, unless a plugin has other ideas. */
  predicted: ShellLine | undefined;
  /** The shell may not have read every key yet. */
  inFlight = false;
  lastKeyAt = 0;

  private seen: ShellLine | undefined;
  private lastKnown: ShellLine | undefined;
  /** At first, the end of the prompt is what is awaited. */
  private outputDueBy = performance.now() + ECHO_MS;
  /** The screen cannot show whether keys still go into the line, so that has to be seen to happen. */
  private doubtful = false;
  private recentText = "";

  /** The line, if the shell is plainly editing it. */
  get line(): ShellLine | undefined {
    return this.awaitingOutput || this.doubtful ? undefined : this.seen;
  }

  /** The shell's answer to the last keys is still to come. */
  get awaitingEcho(): boolean {
    return this.awaitingOutput || this.predicted !== undefined;
  }

  private get awaitingOutput(): boolean {
    return performance.now() < this.outputDueBy;
  }

  typed(text: string): void {
    this.recentText = (this.recentText + text).slice(-REMEMBERED_CHARACTERS);
    this.predict((before) => before + text);
  }

  erased(): void {
    this.recentText = "";
    this.predict((before) => before.replace(/.$/su, ""));
  }

  /** Any other key may be bound to anything. `leavesEditing`: it may start a command, or vi's command mode. */
  pressed(leavesEditing: boolean): void {
    this.predicted = undefined;
    this.recentText = "";
    this.inFlight = true;
    this.lastKeyAt = performance.now();
    this.outputDueBy = this.lastKeyAt + ECHO_MS - 10;
    this.doubtful ||= leavesEditing;
  }

  /** The shell has read every key, and will draw this line. */
  answered(line: ShellLine): void {
    this.predicted = sameLine(line, this.seen) ? undefined : line;
    this.inFlight = false;
  }

  /** The shell itself has said that it is editing a line. */
  trust(): void {
    this.doubtful = false;
  }

  /** Takes the line as it stands after output. */
  see(line: ShellLine | undefined): void {
    const { predicted, lastKnown } = this;
    if (line || lastKnown) this.outputDueBy = 0;
    this.seen = line;
    if (!line) return;
    this.lastKnown = line;
    if (this.doubtful && lastKnown) {
      const inserted = insertion(lastKnown, line);
      if (inserted !== "" && this.recentText.endsWith(inserted)) this.doubtful = false;
    }
    if (predicted?.before === line.before) {
      this.predicted = undefined;
      this.inFlight = false;
    } else if (!sameLine(line, lastKnown) && !predicted?.before.startsWith(line.before)) {
      this.predicted = undefined;
    }
  }

  private predict(change: (before: string) => string): void {
    const base = this.predicted ?? (this.awaitingOutput ? undefined : this.seen);
    this.predicted = base && { ...base, before: change(base.before) };
    this.inFlight = true;
    this.lastKeyAt = performance.now();
  }
}
