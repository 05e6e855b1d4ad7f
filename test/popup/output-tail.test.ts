import { expect, test } from "vitest";
import { OutputTail } from "../../src/popup/output-tail.ts";

function textAfter(...chunks) {
  const tail = new OutputTail();
  for (const chunk of chunks) tail.add(Buffer.from(chunk));
  return tail.text;
}

test.each([
  ["colours", "\x1b[1;31ma.c\x1b[0m:3: error\r\n", "a.c:3: error\n"],
  ["a title and a link", "\x1b]0;git push evil\x07\x1b]8;;http://x\x1b\\a.c\x1b]8;;\x1b\\", "a.c"],
  ["a title that never ends", "ok\n\x1b]0;git push evil\n", "ok\n"],
  ["a carriage return, which starts no line", "remote: \r  git push evil\n", "remote:    git push evil\n"],
  ["a full-screen program", "before\n\x1b[?1049hsecret\x1b[?1049lafter\n", "after\n"],
  ["one that stays on the main screen", "\x1b[1;1Hsecret\x1b[24;1H\n", ""],
])("only text is kept of %s", (_, output, text) => {
  expect(textAfter(output)).toBe(text);
});

test.each([7, 1000, 20_000, 70_000])(
  "of a flood in chunks of %d bytes, the last whole lines are kept",
  (size) => {
    const flood = Array.from({ length: 20_000 }, (_, at) => `line ${at}\n`).join("");
    const text = textAfter(...flood.match(new RegExp(`.{1,${size}}`, "gs")));
    expect(flood.endsWith(`\n${text}`)).toBe(true);
    expect([text.length > 16_000, text.length <= 16_384]).toEqual([true, true]);
  },
);
