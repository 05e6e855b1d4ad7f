/** A longer entry is a paste, not a habit. */
export const MAX_ENTRY_LENGTH = 2000;
/** Bounds a search among thousands of copies of one line. */
export const MAX_HITS = 2000;
/** New lines join the newest part until it is this large, so that there are few parts and little to copy. */
const PART_BYTES = 64 << 10;

/** Goes before each entry, so that a search for it and some text finds the entries that start with the text. */
export const ENTRY_START = "\0";

const pack = (entries: string[]): Buffer =>
  Buffer.from(entries.map((entry) => (entry.length > MAX_ENTRY_LENGTH ? "" : ENTRY_START + entry)).join(""));

/** Many lines of text, kept as bytes: a third of the size of as many strings, and searched at the speed of memory. */
export class PackedLines {
  /** Newest first. Within a part, the oldest entry is first. */
  private readonly parts: Buffer[] = [];

  /** Oldest first. */
  add(entries: string[]): void {
    const joined = (this.parts[0]?.length ?? 0) < PART_BYTES ? this.parts.splice(0, 1) : [];
    this.parts.unshift(Buffer.concat([...joined, pack(entries)]));
  }

  /** The entries that hold this text, newest first. */
  *holding(text: string): Generator<string> {
    const needle = Buffer.from(text);
    for (const part of this.parts) {
      for (let start = part.length; start > 0; ) {
        const at = part.lastIndexOf(needle, start - 1);
        start = at < 0 ? at : part.lastIndexOf(0, at);
        if (start < 0) break;
        const end = part.indexOf(0, start + 1);
        yield part.toString("utf8", start + 1, end < 0 ? part.length : end);
      }
    }
  }
}
