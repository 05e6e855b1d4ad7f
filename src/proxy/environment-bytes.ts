// A variable is any bytes, and Node's strings hold only valid UTF-8. In a variable that is not valid, each byte
// above 127 is kept as the lone surrogate U+DC00 plus its value, which no valid text has.
import { isUtf8 } from "node:buffer";
import type { Environment } from "../base/paths.ts";

const SURROGATE_BASE = 0xdc00;

/** `block` holds NAME=VALUE pairs that each end in NUL. */
export function decodeEnvironment(block: Buffer): Environment {
  const env: Record<string, string> = Object.create(null);
  // In /proc, glibc may have cut its own variable at each colon.
  for (const raw of block.toString("latin1").replaceAll("\0glibc.", ":glibc.").split("\0")) {
    const bytes = Buffer.from(raw, "latin1");
    const pair = isUtf8(bytes)
      ? bytes.toString()
      : raw.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(SURROGATE_BASE + byte.charCodeAt(0)));
    const equals = pair.indexOf("=");
    if (equals > 0) env[pair.slice(0, equals)] ??= pair.slice(equals + 1);
  }
  return env;
}

export const hasRawBytes = (text: string): boolean => /[\udc80-\udcff]/u.test(text);

/** A word that bash reads as this text's bytes. */
export function quoteBytes(text: string): string {
  const inOctal = (unit: string): string => `\\${(unit.charCodeAt(0) & 0xff).toString(8).padStart(3, "0")}`;
  return `$'${text.replace(/[\\'\udc80-\udcff]/gu, inOctal)}'`;
}
