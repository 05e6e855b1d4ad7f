import { statSync } from "node:fs";
import { readTail } from "../../machine/tail.ts";
import { historyFileOf, parseHistory } from "../../shells/history-formats.ts";
import type { ShellState } from "../../shells/state.ts";

/** The newest part of the file that is read: about 150,000 lines. */
const MAX_FILE_BYTES = 8 << 20;
/** Lines run in this tab, which the shell may not write until it ends. */
const MAX_SESSION_BYTES = 128 << 10;
/** A longer entry is a paste, not a habit. */
const MAX_ENTRY_LENGTH = 2000;
/** Bounds a search among thousands of copies of one line. */
const MAX_HITS = 2000;
/** The newest lines that seed the ranking of one command, and of first words. */
const SEED_COMMANDS = 200;
const SEED_BYTES = 48 << 10;
const SEPARATOR = "\0";
const EMPTY: Buffer = Buffer.alloc(0);

const pack = (entries: string[]): Buffer =>
  Buffer.from(
    entries
      .filter((entry) => entry.length <= MAX_ENTRY_LENGTH)
      .map((entry) => SEPARATOR + entry)
      .join(""),
  );

const joinNewest = (older: Buffer, newer: Buffer, maxBytes: number): Buffer =>
  (older.length === 0 ? newer : Buffer.concat([older, newer])).subarray(-maxBytes);

/** The shell's history, kept as bytes with a NUL before each entry: small, and searched at the speed of memory. */
export class History {
  private saved = EMPTY;
  private session = EMPTY;
  private read: { file: string; inode: number; size: number; modified: number } | undefined;
  private enabled = false;
  /** Nothing starts with this, so nothing starts with a longer line either. */
  private missed: string | undefined;

  /** Reads what the file has gained since the last prompt. */
  follow(state: ShellState, enabled: boolean): void {
    this.enabled = enabled;
    this.missed = undefined;
    const file = enabled ? historyFileOf(state) : "";
    try {
      const stats = statSync(file);
      if (!stats.isFile()) throw new Error("not a file");
      const { read } = this;
      const isSame = read?.file === file && read.inode === stats.ino;
      if (isSame && read.size === stats.size && read.modified === stats.mtimeMs) return;
      // A file that was rewritten in place has no line end where the last read stopped.
      const added =
        isSame && stats.size > read.size
          ? readTail(file, Math.max(read.size - 1, stats.size - MAX_FILE_BYTES))
          : EMPTY;
      const grew = added[0] === "\n".charCodeAt(0);
      const entries = parseHistory(grew ? added : readTail(file, stats.size - MAX_FILE_BYTES), state.shell);
      // The cut falls inside the first entry.
      if (!grew && stats.size > MAX_FILE_BYTES) entries.shift();
      this.saved = joinNewest(grew ? this.saved : EMPTY, pack(entries), MAX_FILE_BYTES);
      this.read = { file, inode: stats.ino, size: stats.size, modified: stats.mtimeMs };
    } catch {
      this.saved = EMPTY;
      this.read = undefined;
    }
  }

  add(commandLine: string): void {
    this.missed = undefined;
    this.session = joinNewest(
      this.session,
      pack([commandLine.replaceAll(SEPARATOR, "").trimEnd()]),
      MAX_SESSION_BYTES,
    );
  }

  forgetSession(): void {
    this.session = EMPTY;
  }

  /** Distinct lines that go on from `typed`, newest first. */
  startingWith(typed: string, limit: number, isWanted: (entry: string) => boolean): string[] {
    if (limit === 0 || (this.missed && typed.startsWith(this.missed))) return [];
    const found = new Set<string>();
    let isMissed = true;
    for (const entry of this.holding(SEPARATOR + typed)) {
      isMissed = false;
      if (entry.length > typed.length && isWanted(entry) && found.add(entry).size === limit) break;
    }
    if (isMissed) this.missed = typed;
    return [...found];
  }

  /** The rest of the newest line that goes on from `typed`. */
  restOf(typed: string): string | undefined {
    return this.startingWith(typed, 1, (entry) => !/\p{C}/u.test(entry))[0]?.slice(typed.length);
  }

  /** The plain words of the newest uses of a command. A rough split is enough to rank by, and far quicker. */
  commands(name: string): string[][] {
    const commands: string[][] = [];
    for (const entry of this.holding(`${name} `)) {
      for (const part of entry.split(/[;|&()`\n]/)) {
        const words: string[] = part.match(/(?:"[^"]*"|'[^']*'|\\.|\S)+/g) ?? [];
        const at = words.indexOf(name);
        if (at >= 0) commands.push(words.slice(at).map((word) => word.replace(/\\(.)|["']/g, "$1")));
      }
      if (commands.length >= SEED_COMMANDS) break;
    }
    return commands;
  }

  firstWords(): string[] {
    const text = this.parts().map((part) => part.subarray(-SEED_BYTES).toString());
    return Array.from(text.join("").matchAll(/[\0|;&] *(?:sudo )?([^\s\0|;&]+)/g), ([, word = ""]) => word);
  }

  private parts(): Buffer[] {
    return this.enabled ? [this.session, this.saved] : [];
  }

  /** The entries that hold this text, newest first. */
  private *holding(text: string): Generator<string> {
    const needle = Buffer.from(text);
    let hits = 0;
    for (const part of this.parts()) {
      for (let start = part.length; start > 0 && hits++ < MAX_HITS; ) {
        const at = part.lastIndexOf(needle, start - 1);
        start = at < 0 ? at : part.lastIndexOf(0, at);
        if (start < 0) break;
        const end = part.indexOf(0, start + 1);
        yield part.toString("utf8", start + 1, end < 0 ? part.length : end);
      }
    }
  }
}
