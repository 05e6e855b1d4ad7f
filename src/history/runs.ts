import { MAX_ENTRY_LENGTH } from "./packed.ts";

/** A line that ran in this tab. */
export interface Run {
  text: string;
  cwd: string;
  at: number;
  /** The history file of its shell. A nested shell, or zsh after `fc -p`, has another history. */
  file: string;
  /** Its exit status, once the next prompt has told. */
  status?: number;
  /** The shell has saved it. From then on it counts only while the saved history has it. */
  written?: boolean;
}

/** A long day's lines. It bounds the journal that an idle tab keeps. */
const MAX_CHARACTERS = 60_000;
/** What a run takes in the journal besides its text and folder. The hooks list as many lines as could fit. */
const OVERHEAD = 120;

/** What this tab knows and the history file does not: lines not yet written, and each line's folder and status. */
export class Runs {
  /** The history file of the shell that is at the prompt. The methods see only its runs. */
  file = "";

  /** Oldest first. */
  constructor(public all: Run[] = []) {}

  add(text: string, cwd: string): Run | undefined {
    if (text === "" || text.length > MAX_ENTRY_LENGTH) return undefined;
    this.all.push({ text, cwd, at: Date.now(), file: this.file });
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

  /** `lines` are what the saved history has gained, oldest first. */
  markWritten(lines: string[]): void {
    // A shell that writes each line as it runs has passed over the earlier ones for good, as it does with repeats.
    const isUpToDate = lines.length > 0 && lines.at(-1) === this.all.at(-1)?.text;
    const gained = new Set(lines);
    for (const run of this.newestFirst()) if (isUpToDate || gained.has(run.text)) run.written = true;
  }

  forget(isGone: (run: Run) => boolean): void {
    this.all = this.all.filter((run) => run.file !== this.file || !isGone(run));
  }

  newestFirst(): Run[] {
    return this.all.filter(({ file }) => file === this.file).reverse();
  }
}
