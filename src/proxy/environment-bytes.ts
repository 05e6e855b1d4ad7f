// Reads and quotes variables whose bytes may not be UTF-8.
import type { Environment } from "../base/paths.ts";
import { decodeBytes } from "../base/raw-bytes.ts";

/** `block` holds NAME=VALUE pairs that each end in NUL. */
export function decodeEnvironment(block: Buffer): Environment {
  const env: Record<string, string> = Object.create(null);
  // In /proc, glibc may have cut its own variable at each colon.
  for (const raw of block.toString("latin1").replaceAll("\0glibc.", ":glibc.").split("\0")) {
    const pair = decodeBytes(Buffer.from(raw, "latin1"));
    const equals = pair.indexOf("=");
    if (equals > 0) env[pair.slice(0, equals)] ??= pair.slice(equals + 1);
  }
  return env;
}

/** A word that bash reads as this text's bytes. */
export function quoteBytes(text: string): string {
  const inOctal = (unit: string): string => `\\${(unit.charCodeAt(0) & 0xff).toString(8).padStart(3, "0")}`;
  return `$'${text.replace(/[\\'\udc80-\udcff]/gu, inOctal)}'`;
}
