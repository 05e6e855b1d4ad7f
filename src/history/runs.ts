import { editDistance } from "../base/edit-distance.ts";
import { MAX_ENTRY_LENGTH } from "./packed.ts";

/** A line that ran in this tab. */
export interface Run {
  text: string;
  folder: string;
  /** Its exit status, once the next prompt has told. */
  status?: number;
  /** The shell has put it in the history file. From then on it counts only while the file has it. */
  written?: boolean;
}

/** A long day's lines. It bounds the journal that an idle tab keeps. */
const MAX_CHARACTERS = 40_000;
/** What a run takes in the journal besides its text and folder. */
const OVERHEAD = 50;
/** The shell found no such command. */
const NOT_FOUND = 127;
/** From here on, a status says that a signal ended the program, as after Ctrl+C. */
const SIGNALLED = 130;

/** What this tab knows and the history file does not: lines not yet written, and each line's folder and status. */
export class Runs {
  /** Oldest first. */
  constructor(public all: Run[] = []) {}

  add(text: string, folder: string): void {
    if (text === "" || text.length > MAX_ENTRY_LENGTH) return;
    this.all.push({ text, folder });
    let room = MAX_CHARACTERS;
    const tooOld = this.all.findLastIndex((run) => {
      room -= run.text.length + run.folder.length + OVERHEAD;
      return room < 0;
    });
    this.all.splice(0, tooOld + 1);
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
  unwritten(): string[] {
    return this.all.flatMap(({ text, written }) => (written ? [] : text)).reverse();
  }

  /** The lines that last ended in "command not found", or that failed and were put right by the very next line. */
  typos(): Set<string> {
    const typos = new Set<string>();
    for (const [at, { text, status = 0 }] of this.all.entries()) {
      const next = this.all[at + 1];
      const wasCorrected = status > 0 && status < SIGNALLED && next?.status === 0 && isSlip(text, next.text);
      if (status === NOT_FOUND || wasCorrected) typos.add(text);
      else if (status === 0) typos.delete(text);
    }
    return typos;
  }
}

/** The lines differ in one word, by a letter or two. Another digit is another name. */
function isSlip(failed: string, worked: string): boolean {
  const [wrong, right] = [failed.split(" "), worked.split(" ")];
  const changed = wrong.flatMap((word, at) => (word === right[at] ? [] : [[word, right[at] ?? ""] as const]));
  if (wrong.length !== right.length || changed.length !== 1) return false;
  return changed.every(
    ([a, b]) => a.replace(/\D/g, "") === b.replace(/\D/g, "") && editDistance(a, b) <= (b.length < 6 ? 1 : 2),
  );
}
