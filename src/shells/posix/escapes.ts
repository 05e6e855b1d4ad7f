import { matchAt } from "../../base/text.ts";

const LETTERS: Record<string, string> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const BYTES = /(?:\\[xX][0-9a-fA-F]{1,2})+/y;
const CODE_POINT = /\\(?:u([0-9a-fA-F]{1,4})|U([0-9a-fA-F]{1,8})|([0-7]{1,3}))/y;
const LAST_CODE_POINT = 0x10ffff;

/** Reads the C-style escape at `offset`, as `$'…'` and unquoted fish have them: its text and its length. */
export function readEscape(line: string, offset: number): [text: string, length: number] {
  const bytes = matchAt(BYTES, line, offset)?.[0];
  if (bytes) {
    const values = bytes.split(/\\[xX]/).slice(1);
    return [Buffer.from(values.map((hex) => Number.parseInt(hex, 16))).toString(), bytes.length];
  }
  const number = matchAt(CODE_POINT, line, offset);
  if (number) {
    const value = Number.parseInt(number[1] ?? number[2] ?? number[3] ?? "", number[3] ? 8 : 16);
    return [String.fromCodePoint(Math.min(value, LAST_CODE_POINT)), number[0].length];
  }
  const next = line[offset + 1] ?? "";
  return [LETTERS[next] ?? next, 2];
}
