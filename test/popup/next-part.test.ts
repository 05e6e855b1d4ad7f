import { expect, test } from "vitest";
import { nextPart } from "../../src/popup/next-part.ts";

test.each([
  ["git commit -m 'two words'", ["git ", "commit ", "-m ", "'two ", "words'"]],
  [" src/cart/total.ts", [" src/", "cart/", "total.ts"]],
  ["/etc/ssh ~/a/b ./c/d ../e", ["/etc/", "ssh ", "~/a/", "b ", "./c/", "d ", "../", "e"]],
  ["--color=auto two\\ words/x", ["--color=", "auto ", "two\\ words/", "x"]],
  ["https://example.test/a", ["https://", "example.test/", "a"]],
  ["😀 = \\", ["😀 ", "= ", "\\"]],
])("%j is taken as %j", (prediction, parts) => {
  const taken = [];
  for (let rest = prediction; rest !== ""; rest = rest.slice(taken.at(-1).length)) taken.push(nextPart(rest));
  expect(taken).toEqual(parts);
});
