import { MAX_ENTRY_LENGTH } from "./packed.ts";

/** A line that ran in this tab. */
export interface Run {
  text: string;
  cwd: string;
  at: number;
  /** Its exit status, once the next prompt has told. */
  status?: number;
  /** The shell has put it in the history file. From then on it counts only while the file has it. */
  written?: boolean;
}

/** A long day's lines. It bounds the journal that an idle tab keeps. */
const MAX_CHARACTERS = 40_000;
/** What a run takes in the journal besides its text and folder. */
const OVERHEAD = 50;

/** What this tab knows and the history file does not: lines not yet written, and each line's folder and status. */
export class Runs {
  /** Oldest first. */
  constructor(public all: Run[] = []) {}

  add(text: string, cwd: string): Run | undefined {
    if (text === "" || text.length > MAX_ENTRY_LENGTH) return undefined;
    this.all.push({ text, cwd, at: Date.now() });
    let room = MAX_CHARACTERS;
    const tooOld = this.all.findLastIndex((run) => {
      room -= run.text.length + run.cwd.length + OVERHEAD;
      return room < 0;
    });
    this.all.splice(0, tooOld + 1);
    return this.all.at(-1);
  }

  /** Only the first status after a line is that line's. */
  ended(status: number | undefined): void {
    const last = this.all.at(-1);
    if (last) last.status ??= status ?? 0;
  }

  /** `lines` are what the file has gained, oldest first. */
  markWritten(lines: string[]): void {
    // A shell that writes each line as it runs has passed over the earlier ones for good, as it does with repeats.
    const isUpToDate = lines.length > 0 && lines.at(-1) === this.all.at(-1)?.text;
    const gained = new Set(lines);
    for (const run of this.all) if (isUpToDate || gained.has(run.text)) run.written = true;
  }

  /** Forgets the lines that the file had and no longer has. */
  forgetDeleted(had: ReadonlySet<string>, has: ReadonlySet<string>): void {
    this.all = this.all.filter(({ text, written }) => has.has(text) || !(written || had.has(text)));
  }

  /** Newest first. */
  unwritten(): Run[] {
    return this.all.filter(({ written }) => !written).reverse();
  }

  /** Newest first. */
  written(): Run[] {
    return this.all.filter(({ written }) => written).reverse();
  }
}
