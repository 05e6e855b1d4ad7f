import { setImmediate as nextTurn } from "node:timers/promises";
import type { Contents, Machine } from "../machine/machine.ts";
import { parseHistory } from "../shells/history-formats.ts";
import type { ShellName } from "../shells/name.ts";
import { PackedLines } from "./packed.ts";

/** From another machine, the newest 1,500 lines or so come first. The rest may take seconds, and nothing waits for it. */
const FIRST_REMOTE_BYTES = 64 << 10;
/** Parsed in one go, which takes about two milliseconds. Keys are answered between slices. */
const SLICE_BYTES = 64 << 10;
/** If this much of the old end is still in its place, the file has only grown. */
const SEAM_BYTES = 1024;

/** `lost` is set when the file may have lost entries too. Then `added` is unknown. */
export interface Change {
  added: string[];
  lost: boolean;
}

/** One of the shell's history files, as of the last `refresh`. */
export class HistoryFile {
  lines = new PackedLines();
  private last: { identity: string; stamp: string; size: number; seam: Buffer } | undefined;
  /** While the older lines are on their way: the lines that they will join, and what those have gained since. */
  private backfill: { lines: PackedLines; added: string[] } | undefined;

  constructor(
    readonly path: string,
    readonly shell: ShellName,
    private readonly machine: Machine,
  ) {}

  /** Takes one round trip, or two if the file was rewritten. */
  async refresh(): Promise<Change> {
    const { last, machine, path, shell } = this;
    if (last) {
      const from = last.size - last.seam.length;
      const end = await machine.read(path, { from, maxBytes: SEAM_BYTES + SLICE_BYTES });
      if (end?.info.stamp === last.stamp) return { added: [], lost: false };
      const hasSeam = end?.start === from && last.seam.equals(end.bytes.subarray(0, last.seam.length));
      if (hasSeam && end.info.identity === last.identity && end.bytes.length > last.seam.length) {
        const added = parseHistory(end.bytes.subarray(last.seam.length), shell);
        this.lines.add(added);
        this.backfill?.added.push(...added);
        this.last = { ...end.info, ...endOf(end) };
        return { added, lost: false };
      }
    }
    const isRemote = machine.host !== "";
    const whole = await machine.read(path, isRemote ? { maxBytes: FIRST_REMOTE_BYTES } : {});
    this.lines = whole ? await parseInSlices(whole.bytes, shell, whole.start > 0) : new PackedLines();
    this.last = whole && { ...whole.info, ...endOf(whole) };
    if (isRemote && whole?.start && !this.backfill) void this.readOlderLines(whole);
    return { added: [], lost: true };
  }

  private async readOlderLines(newest: Contents): Promise<void> {
    const backfill = { lines: this.lines, added: [] };
    this.backfill = backfill;
    const all = await this.machine.read(this.path);
    const bytes = all?.bytes.subarray(0, Math.max(0, newest.info.size - all.start));
    if (all && bytes?.subarray(-newest.bytes.length).equals(newest.bytes)) {
      const lines = await parseInSlices(bytes, this.shell, all.start > 0);
      lines.add(backfill.added);
      // Otherwise the file was rewritten meanwhile, and may have lost some of these.
      if (this.lines === backfill.lines) this.lines = lines;
    }
    this.backfill = undefined;
  }
}

/** The seam is copied, so that the bytes around it can be freed. */
const endOf = ({ start, bytes }: { start: number; bytes: Buffer }): { size: number; seam: Buffer } => ({
  size: start + bytes.length,
  seam: Buffer.from(bytes.subarray(-SEAM_BYTES)),
});

/** With `isCut`, the bytes start in the middle of an entry. */
async function parseInSlices(bytes: Buffer, shell: ShellName, isCut: boolean): Promise<PackedLines> {
  const lines = new PackedLines();
  for (let start = isCut ? entryAfter(bytes, 0) : 0; start < bytes.length; await nextTurn()) {
    const end = entryAfter(bytes, start + SLICE_BYTES);
    lines.add(parseHistory(bytes.subarray(start, end), shell));
    start = end;
  }
  return lines;
}

/** Where the next entry starts: at a timestamp if the file has them, or else after a line that does not go on. */
function entryAfter(bytes: Buffer, from: number): number {
  const text = bytes.toString("latin1", from, from + SLICE_BYTES);
  const end = /\n(?=#\d{9,}\r?\n)/.exec(text) ?? /(?<=[^\\])\n/.exec(text);
  return from + (end ? end.index + 1 : SLICE_BYTES);
}
