// The samples are what each shell wrote after each key, on a terminal of 30 columns with the hooks' token `T`.
// Beside each is the line that the person then had: `‸` is the cursor, and null means that it must be unknown.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MarkScanner } from "../../src/parser/mark-scanner.ts";
import { LineTracker } from "../../src/shells/line-tracker.ts";
import { ROOT } from "../support/scratch.ts";

/** The line after each step, with the output arriving in chunks of this many bytes. */
function linesAfter(steps, chunkSize: number) {
  const tracker = new LineTracker(30, 24);
  const scanner = new MarkScanner("T", {
    bytes: (bytes) => tracker.output(bytes),
    mark: (mark) => tracker.mark(mark),
  });
  return steps.map(({ keys, output }) => {
    if (keys) tracker.keySent(/[\x00-\x1f]/.test(keys) ? "other" : "typing");
    const bytes = Buffer.from(output);
    for (let at = 0; at < bytes.length; at += chunkSize) scanner.push(bytes.subarray(at, at + chunkSize));
    const { line } = tracker;
    return [keys, line ? `${line.earlier}${line.before}‸${line.after}` : null];
  });
}

describe.each(["zsh", "bash", "fish-3", "fish-4", "nu", "elvish"])("%s", (name) => {
  const steps = JSON.parse(readFileSync(join(ROOT, `test/samples/streams/${name}.json`), "utf8"));

  test.each([4096, 7, 1])("a recorded session gives each line, in chunks of %d bytes", (size) => {
    expect(linesAfter(steps, size)).toEqual(steps.map(({ keys, line }) => [keys, line]));
  });
});

test("fish 4's report is dropped when it goes on to draw later keys", () => {
  const mark = (...fields) => `\x1b]7707;T;${fields.join(";")}\x07`;
  const prompt = `${mark("prompt", "fish", 1, 0, "/", "1.1", "marked%2Csignal", 2)}$ ${mark("input")}`;
  const steps = [
    { output: `${prompt}git \\\r\n      ` },
    { keys: "ch", output: `c${mark("line", "git%20%5C%0Ac", "")}` },
    { output: "h" },
    { output: mark("line", "git%20%5C%0Ach", "") },
    { keys: "e", output: mark("line", "git%20%5C%0Ache", "") },
    { output: "e" },
  ];
  expect(linesAfter(steps, 4096).map(([, line]) => line)).toEqual([
    null,
    "git \\\nc‸",
    null,
    "git \\\nch‸",
    "git \\\nche‸",
    "git \\\nche‸",
  ]);
});
