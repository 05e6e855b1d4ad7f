// A file's name or a variable may be any bytes, but Node's strings hold only valid UTF-8. Where the bytes are not
// valid, each one above 127 is kept as the lone surrogate U+DC00 plus its value, which no valid text has.
import { isUtf8 } from "node:buffer";

const SURROGATE_BASE = 0xdc00;
const RAW_BYTE = /([\udc80-\udcff])/u;

export const hasRawBytes = (text: string): boolean => RAW_BYTE.test(text);

export function decodeBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString("latin1")
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(SURROGATE_BASE + byte.charCodeAt(0)));
}

export function encodeBytes(text: string): Buffer {
  const parts = text.split(RAW_BYTE);
  return Buffer.concat(
    parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - SURROGATE_BASE) : Buffer.from(part))),
  );
}
