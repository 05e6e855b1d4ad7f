// The samples are what each shell wrote after each key, on a terminal of 30 columns with the hooks' token `T`.
// Beside each is the line that the person then had: `‸` is the cursor, and null means that it must be unknown.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MarkScanner } from "../../src/parser/mark-scanner.ts";
import { LineTracker } from "../../src/shells/line-tracker.ts";
import { ROOT } from "../support/scratch.ts";

const mark = (...fields) => `\x1b]7707;T;${fields.join(";")}\x07`;
const promptOf = (shell, abilities = "") =>
  `${mark("prompt", shell, 1, 0, "/", "1.1", abilities, 2)}$ ${mark("input")}`;

/** What `read` gives after each step, with the output arriving in chunks of this many bytes. */
function replay(steps, chunkSize: number, read) {
  const tracker = new LineTracker(30, 24);
  const scanner = new MarkScanner("T", {
    bytes: (bytes) => tracker.output(bytes),
    mark: (mark) => tracker.mark(mark),
  });
  return steps.map(({ keys, output }) => {
    if (keys) tracker.keySent(/[\x00-\x1f]/.test(keys) ? "other" : "typing");
    const bytes = Buffer.from(output);
    for (let at = 0; at < bytes.length; at += chunkSize) scanner.push(bytes.subarray(at, at + chunkSize));
    return read(tracker, keys);
  });
}

const linesAfter = (steps, chunkSize: number) =>
  replay(steps, chunkSize, ({ line }, keys) => [
    keys,
    line ? `${line.earlier}${line.before}‸${line.after}` : null,
  ]);

describe.each(["zsh", "bash", "fish-3", "fish-4", "nu", "elvish"])("%s", (name) => {
  const steps = JSON.parse(readFileSync(join(ROOT, `test/samples/streams/${name}.json`), "utf8"));

  test.each([4096, 7, 1])("a recorded session gives each line, in chunks of %d bytes", (size) => {
    expect(linesAfter(steps, size)).toEqual(steps.map(({ keys, line }) => [keys, line]));
  });
});

test("fish 4's report is dropped when it goes on to draw later keys", () => {
  const prompt = promptOf("fish", "marked%2Csignal");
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

describe("what is awaited while a report and the screen differ", () => {
  const report = (kind, before) => mark(kind, encodeURIComponent(before), "");
  const elvishDraw = (text) => `\x1b[?25l${text}\x1b[?25h`;

  test.each(
    Object.entries({
      "zsh, after an edit": [
        { output: `${promptOf("zsh")}${report("line", "cd o")}cd o` },
        { output: report("answer", "cd old/"), awaited: "draw" },
        { output: report("line", "cd old/"), awaited: "draw" },
        { output: "ld/" },
      ],
      "zsh, on a later row": [
        { output: `${promptOf("zsh")}${report("line", "ls\ncd o")}ls\r\ncd o` },
        { output: report("answer", "ls\ncd old/"), awaited: "draw" },
        { output: "ld/" },
      ],
      "zsh, when a plugin has drawn first": [
        { output: `${promptOf("zsh")}${report("line", "c")}c` },
        { keys: "d", output: `d${report("line", "cd")}` },
      ],
      "zsh, when the screen cannot tell": [
        { output: `${promptOf("zsh")}${report("line", "\x01c")}^Ac` },
        { keys: "d", output: report("line", "\x01cd"), awaited: "maybe-draw" },
        { output: "d" },
      ],
      "fish 4, after an edit on a later row": [
        { output: `${promptOf("fish", "marked%2Csignal")}cd \\\r\n    o${report("line", "cd \\\no")}` },
        { output: report("answer", "cd \\\no") },
        { output: report("answer", "cd \\\nold/"), awaited: "draw" },
        { output: "ld/" },
      ],
      "elvish, after an edit": [
        { output: `${promptOf("elvish")}${report("line", "cd o")}${elvishDraw("cd o")}` },
        { output: report("answer", "cd old/"), awaited: "draw" },
        { output: report("line", "cd old/"), awaited: "draw" },
        { output: elvishDraw("ld/") },
      ],
      "elvish, when it draws a key before it reports": [
        { output: `${promptOf("elvish")}${report("line", "cd o")}${elvishDraw("cd o")}` },
        { keys: "\x15", output: elvishDraw("\r$ \x1b[K"), awaited: "report" },
        { output: report("line", ""), awaited: "draw" },
        { output: elvishDraw("") },
      ],
    }),
  )("%s", (_, steps) => {
    expect(replay(steps, 4096, ({ awaited }) => awaited)).toEqual(steps.map(({ awaited }) => awaited));
  });
});
