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
  ["A", "A", "\x1b[97;2u", "\x1b[97:65;2u", "\x1b[97:65;2;65u", "\x1b[97;65;65u", "\x1b[97;65u"],
  // With every key reported, and its text: Shift with Caps Lock, AltGr in two forms, and Option on a Mac.
  ["a", "\x1b[97;;97u", "\x1b[97:65;66;97u", "\x1b[97;129:2;97u"],
  ["@", "\x1b[113;;64u", "\x1b[113;7;64u", "\x1b[108;3;64u", "\x1b[50:64;2;64u"],
  [" ", "\x1b[32;;32u", "\x1b[32;2;32u"],
  // An input method's text has no key.
  ["日本", "\x1b[0;;26085:26412u"],
  // Some terminals add the letter to a chord, or the control character to its key.
  ["alt+d", "\x1b[100;3;100u", "\x1b[100;67;68u"],
  ["ctrl+a", "\x1b[97;5;1u", "\x1b[97;5;97u"],
  ["backspace", "\x7f", "\x1b[127u", "\x1b[127;129;127u"],
  // The keypad.
  ["7", "\x1b[57406u", "\x1b[57406;129;55u"],
  ["-", "\x1b[57412u"],
  [",", "\x1b[57416u", "\x1b[57409;129;44u"],
  ["ctrl+/", "\x1b[57410;5u"],
  ["delete", "\x1b[3~", "\x1b[57426u"],
  ["f3", "\x1bOR", "\x1b[13~"],
  // Hyper, F13, Menu, the keypad's middle, and a number that is no character.
  ["unknown", "\x1b[97;17u", "\x1b[57376u", "\x1b[57363u", "\x1b[E", "\x1b[9999999;;9999999u"],
  // Caps Lock, Num Lock, the volume, Shift and AltGr, each alone.
  ["report", "\x1b[57358;65u", "\x1b[57360u", "\x1b[57439u", "\x1b[57441;2u", "\x1b[57453u"],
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

test("a key that is held down says so, where the terminal does", () => {
  const events = new KeyDecoder().decode(Buffer.from("\x1b[1;1:1C\x1b[1;1:2C\x1b[9;1:2u"));
  expect(events.map(({ isRepeat }) => isRepeat)).toEqual([undefined, true, true]);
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
