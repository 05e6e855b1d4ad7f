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
  // On a German layout in kitty's form and in xterm's, and then as Ctrl+_.
  ["ctrl+/", "\x1b[55:47;6u", "\x1b[27;6;47~", "\x1b[45:95;6u", "\x1b[27;6;95~"],
  // Russian and Greek, and Dvorak, whose own letters count.
  ["ctrl+c", "\x1b[1089::99;5u", "\x1b[968::99;5u", "\x1b[99::105;5u"],
  ["alt+f", "\x1b[1072::102;3u"],
  ["ctrl+shift+c", "\x1b[99:67;6u", "\x1b[1089:1057:99;6u", "\x1b[27;6;67~"],
  ["alt+.", "\x1b.", "\x1b[1102::46;3u", "\x1b[59:46;4u"],
  ["с", "\x1b[1089::99u"],
  ["right", "\x1b[C", "\x1b[57418u"],
  ["end", "\x1b[F", "\x1bOF", "\x1b[4~", "\x1b[57424u"],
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

test("a chord keeps the name of the keys that were pressed, for whoever has bound that", () => {
  const events = new KeyDecoder().decode(Buffer.from("\x1b[55:47;6u\x1b[1089::99;5u"));
  expect(events.map(({ onLayout }) => onLayout)).toEqual(["ctrl+shift+7", "ctrl+с"]);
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
