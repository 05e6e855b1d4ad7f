import { readFileSync, statSync } from "node:fs";
import { isSettled, stampOf } from "../../base/stamp.ts";
import { decodeText } from "../../base/text.ts";

// The largest source in Fig's repository is under 6 MB.
const MAX_FILE_BYTES = 16 * 1024 * 1024;

let onOwnCode = (): void => {};

/** `listener` is called before a person's JavaScript is read, and may throw to keep it from running. */
export function beforeOwnCode(listener: () => void): void {
  onOwnCode = listener;
}

/** The files that one spec was made from, and those that it looked for and did not find. */
export class SourceFiles {
  /** The bytes are kept only until the stamp can be relied on. */
  private readonly seen = new Map<string, { stamp: string | undefined; bytes?: Buffer }>();

  isFile(file: string): boolean {
    const stamp = stampOf(file);
    if (!this.seen.has(file)) this.seen.set(file, { stamp });
    return stamp !== undefined && statSync(file).isFile();
  }

  read(file: string): string {
    if (!/\.jsonc?$/.test(file)) onOwnCode();
    if (!this.isFile(file))
      throw new Error("is not a file that can be read. If it is a link, check where it points");
    if (statSync(file).size > MAX_FILE_BYTES) throw new Error("is over 16 MB. Split it with loadSpec");
    const bytes = readFileSync(file);
    const entry = this.seen.get(file);
    if (entry?.stamp && !isSettled(entry.stamp)) entry.bytes = bytes;
    return decodeText(bytes);
  }

  areCurrent(): boolean {
    for (const [file, entry] of this.seen) {
      if (stampOf(file) !== entry.stamp) return false;
      if (!entry.bytes || !entry.stamp) continue;
      const settled = isSettled(entry.stamp);
      try {
        if (!readFileSync(file).equals(entry.bytes)) return false;
      } catch {
        return false;
      }
      if (settled) entry.bytes = undefined;
    }
    return true;
  }
}
