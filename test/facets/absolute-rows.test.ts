import { expect, test } from "vitest";
import { AbsoluteRows } from "../../src/shells/absolute-rows.ts";

const ASK = "\x1b[6n";
/** A prompt of two rows on the last of ten, with a right prompt on its first, as nushell paints it. */
const PAINT = "\x1b[9;1H\x1b[Jfirst\r\n> \x1b7\x1b[9;18H[r]\x1b8git";
const RELATIVE = "\x1b[1A\x1b[1G\x1b[Jfirst\r\n> \x1b7\x1b[1A\x1b[18G[r]\x1b8git";
const makeRoom = (rows: number) => `${"\x1bD".repeat(rows)}\x1b[${rows}A`;

function painted(paint = PAINT) {
  const rows = new AbsoluteRows(20, 10);
  const out = (text: string) => rows.fromShell(Buffer.from(text)).toString();
  const back = (text: string) => rows.fromTerminal(Buffer.from(text)).toString();
  out(paint);
  return { rows, out, back };
}

test("nothing changes while the popup fits", () => {
  const { rows, out, back } = painted("\x1b[5;1H> ");
  rows.popupWrote(makeRoom(5));
  expect([out(ASK), back("\x1b[5;3R"), out(PAINT)]).toEqual([ASK, "\x1b[5;3R", PAINT]);
});

test("after a scroll, moves are relative and the cursor's report has the old row, wherever either is cut", () => {
  const reply = "a\x1b[7;6Rb";
  for (let cut = 0; cut <= PAINT.length; cut++) {
    const { rows, out, back } = painted();
    rows.popupWrote(makeRoom(3));
    out(ASK);
    // A lone ESC is not held, since it may be the key.
    const at = 3 + (cut % (reply.length - 3));
    expect(back(reply.slice(0, at)) + back(reply.slice(at))).toBe("a\x1b[10;6Rb");
    expect(out(PAINT.slice(0, cut)) + out(PAINT.slice(cut)), `cut at ${cut}`).toBe(RELATIVE);
  }
});

test("a key that looks like a report passes when none is awaited", () => {
  const { rows, back } = painted();
  rows.popupWrote(makeRoom(3));
  expect(back("\x1b[1;2R")).toBe("\x1b[1;2R");
});

test("a full-screen editor keeps its rows, and the prompt is relative again after it", () => {
  const { rows, out } = painted();
  rows.popupWrote(makeRoom(3));
  const editor = "\x1b[?1049h\x1b[2J\x1b[4;4Htext\x1b[?1049l";
  expect([out(editor), out(PAINT)]).toEqual([editor, RELATIVE]);
});

test.each([
  ["clearing the screen", ({ out }) => out("\x1b[2J")],
  ["a resize", ({ rows }) => rows.resize(20, 10)],
  ["a new prompt", ({ rows }) => rows.startAfresh()],
])("%s ends it", (_, event) => {
  const shell = painted();
  shell.rows.popupWrote(makeRoom(3));
  event(shell);
  expect(shell.out(PAINT)).toBe(PAINT);
});
