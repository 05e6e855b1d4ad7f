import { isUtf8 } from "node:buffer";

/** A text file as its editor meant it, without the byte order mark. */
export function decodeText(bytes: Buffer): string {
  // Windows editors save "Unicode" as UTF-16.
  const mark = bytes.subarray(0, 2).toString("hex");
  const even = bytes.subarray(0, bytes.length - (bytes.length % 2));
  if (mark === "fffe") return even.toString("utf16le", 2);
  if (mark === "feff") return Buffer.from(even).swap16().toString("utf16le", 2);
  const utf8 = bytes.toString();
  // A file with no valid UTF-8 beyond ASCII comes from an editor set to a Western code page.
  if (!isUtf8(bytes) && !/[^\0-\x7f\ufffd]/.test(utf8)) return new TextDecoder("windows-1252").decode(bytes);
  return utf8.replace(/^\ufeff/, "");
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** The match of a sticky pattern at this offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
