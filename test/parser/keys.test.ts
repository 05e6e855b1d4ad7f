import { expect, test } from "vitest";
import { KeyDecoder } from "../../src/parser/key-decoder.ts";

function meanings(...chunks: string[]) {
  const decoder = new KeyDecoder();
  const events = [...chunks.flatMap((chunk) => decoder.decode(Buffer.from(chunk))), ...decoder.release()];
  return events.map((event) => event.name ?? event.text ?? event.kind);
}

test.each([
  ["tab", "\t", "\x1b[9u", "\x1b[9;1:1u", "\x1b[27;1;9~"],
  ["shift+tab", "\x1b[Z", "\x1b[9;2u", "\x1b[27;2;9~"],
  ["enter", "\r", "\x1b[13u", "\x1bOM", "\x1b[57414u"],
  ["escape", "\x1b", "\x1b[27u"],
  ["down", "\x1b[B", "\x1bOB", "\x1b[1;129B"],
  ["pagedown", "\x1b[6~"],
  ["ctrl+/", "\x1f", "\x1b[47;5u", "\x1b[27;5;47~"],
  ["ctrl+n", "\x0e", "\x1b[110;5u", "\x1b[110;69u"],
  ["alt+b", "\x1bb", "\x1b[98;3u"],
  ["A", "A", "\x1b[97;2u", "\x1b[97:65;2u"],
  [
    "report",
    "\x1b[3;4R",
    "\x1b[?62c",
    "\x1b[<0;1;2M",
    "\x1b[M !!",
    "\x1b[I",
    "\x1b[9;1:3u",
    "\x1b]11;rgb:0/0/0\x07",
  ],
])("%s", (meaning, ...forms) => {
  for (const form of forms) expect(meanings(form), JSON.stringify(form)).toEqual([meaning]);
});

test("a Tab or Enter inside a paste is not a key", () => {
  expect(new Set(meanings("\x1b[200~a\t", "\r\x1b[2", "01~"))).toEqual(new Set(["paste"]));
  expect(meanings("\x1b[200~\x1b[201~\t").at(-1)).toBe("tab");
});

test("an endless sequence is let go", () => {
  const decoder = new KeyDecoder();
  const endless = Buffer.from(`\x1b]11;${"a".repeat(10_000)}`);
  expect(Buffer.concat(decoder.decode(endless).map(({ bytes }) => bytes))).toEqual(endless);
});
