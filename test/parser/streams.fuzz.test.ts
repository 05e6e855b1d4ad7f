import fc from "fast-check";
import { expect, test } from "vitest";
import { KeyDecoder } from "../../src/parser/key-decoder.ts";
import { MarkScanner } from "../../src/parser/mark-scanner.ts";
import { markPrefix, parseMark } from "../../src/parser/marks.ts";
import { columnAfter } from "../../src/parser/row-bound.ts";
import { Screen } from "../../src/parser/screen.ts";
import { LineTracker } from "../../src/shells/line-tracker.ts";
import { parseStateDump } from "../../src/shells/state-dump.ts";
import { fuzz } from "../support/fuzz.ts";

const PREFIX = markPrefix("c0ffee");
const PROMPT_MARK = `${PREFIX}prompt;bash;7;0;/;7.1;\x07`;

const bytesOf = (...pieces: string[]) =>
  fc
    .array(
      fc.oneof(
        { weight: 6, arbitrary: fc.constantFrom(...pieces).map((piece) => Buffer.from(piece)) },
        { weight: 1, arbitrary: fc.uint8Array({ maxLength: 4 }) },
      ),
      { maxLength: 30, size: "max" },
    )
    .map((parts) => Buffer.concat(parts));

const DRAWING = [
  "a",
  "word ",
  "資",
  "\u0301",
  "\b",
  "\r",
  "\x1b[31m",
  "\x1b[K",
  "\x1b[7C",
  "\x1b[D",
  "\x1b(B",
];
const NOISE = [
  "\x1b",
  "\x1b]",
  "\x1b]7707;",
  "\x07",
  "\r\n",
  "\x1b[A",
  "\x1b[?1049h",
  "\x1b]133;A\x07",
  ...DRAWING,
];
const output = bytesOf(PREFIX, PROMPT_MARK, `${PREFIX}input\x07`, `${PREFIX}line;a%3Bb;;\x07`, ...NOISE);
const input = bytesOf(
  ...[
    "a",
    "é",
    "🎉",
    "\t",
    "\r",
    "\x7f",
    "\x1b",
    "\x1b[",
    "\x1b[A",
    "\x1bOB",
    "\x1b[97;5u",
    "\x1b[27;5;47~",
    "\x1bb",
  ],
  ...[
    "\x1b[200~",
    "\x1b[201~",
    "\x1b[<0;1;2M",
    "\x1b[M !!",
    "\x1b]11;rgb:0/0/0\x07",
    "\x1bP>|x\x1b\\",
    "\x1b[3;4R",
  ],
);
const cuts = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });

function cut(bytes: Buffer, sizes: number[]) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

function scan(chunks: Buffer[], impatient = false, skipsAhead = false) {
  const found = [""];
  const scanner = new MarkScanner("c0ffee", {
    bytes: (bytes) => found.push(found.pop() + bytes.toString("latin1")),
    mark: (mark) => found.push(mark, ""),
  });
  for (const chunk of chunks) {
    if (skipsAhead && scanner.passesWhole(chunk)) found.push(found.pop() + chunk.toString("latin1"));
    else scanner.push(chunk);
    if (impatient) scanner.release();
  }
  scanner.release();
  return found;
}

function decode(chunks: Buffer[], impatient = false) {
  const decoder = new KeyDecoder();
  const events = chunks.flatMap((chunk) => [
    ...decoder.decode(chunk),
    ...(impatient ? decoder.release() : []),
  ]);
  return [...events, ...decoder.release()];
}

test("any cut of the output gives the same marks and bytes", () => {
  fc.assert(
    fc.property(output, cuts, (bytes, sizes) => {
      expect(scan(cut(bytes, sizes))).toEqual(scan([bytes]));
    }),
    fuzz(),
  );
});

test("a chunk that passes whole may go round the scanner", () => {
  fc.assert(
    fc.property(output, cuts, fc.boolean(), (bytes, sizes, impatient) => {
      const chunks = cut(bytes, sizes);
      expect(scan(chunks, impatient, true)).toEqual(scan(chunks, impatient));
    }),
    fuzz(),
  );
});

test("output without our token is never changed, however it is cut or delayed", () => {
  fc.assert(
    fc.property(
      bytesOf(...NOISE, "\x1b]7707;c0ffe;input\x07"),
      cuts,
      fc.boolean(),
      (bytes, sizes, impatient) => {
        expect(scan(cut(bytes, sizes), impatient)).toEqual([bytes.toString("latin1")]);
      },
    ),
    fuzz(),
  );
});

test("the bytes of the decoded events are the input, however it is cut or delayed", () => {
  fc.assert(
    fc.property(input, cuts, fc.boolean(), (bytes, sizes, impatient) => {
      expect(Buffer.concat(decode(cut(bytes, sizes), impatient).map((event) => event.bytes))).toEqual(bytes);
    }),
    fuzz(),
  );
});

test("any cut of the input gives the same keys and reports", () => {
  const named = (events) => events.filter(({ kind }) => kind === "key" || kind === "report");
  fc.assert(
    fc.property(input, cuts, (bytes, sizes) => {
      expect(named(decode(cut(bytes, sizes)))).toEqual(named(decode([bytes])));
    }),
    fuzz(),
  );
});

test("any cut of the output gives the same line", () => {
  const lineAfter = (chunks) => {
    const tracker = new LineTracker(20, 5);
    const sink = { bytes: (bytes) => tracker.output(bytes), mark: (mark) => tracker.mark(mark) };
    const scanner = new MarkScanner("c0ffee", sink);
    for (const chunk of [Buffer.from(`${PROMPT_MARK}$ ${PREFIX}input\x07`), ...chunks]) scanner.push(chunk);
    return [tracker.line, tracker.canWrite];
  };
  const wellFormed = fc.array(
    fc.constantFrom(...DRAWING, "\r\n", "\x1b[A", PROMPT_MARK, `${PREFIX}input\x07`),
  );
  fc.assert(
    fc.property(wellFormed, cuts, (pieces, sizes) => {
      const bytes = Buffer.from(pieces.join(""));
      expect(lineAfter(cut(bytes, sizes))).toEqual(lineAfter([bytes]));
    }),
    fuzz(),
  );
});

test("output that is said to keep to its row does", () => {
  const screen = new Screen(30, 5);
  fc.assert(
    fc.property(bytesOf(...NOISE, ...DRAWING, ...DRAWING), fc.nat(29), fc.nat(40), (all, column, length) => {
      const bytes = all.subarray(0, length);
      const bound = columnAfter(bytes, column, 30);
      if (bound === undefined) return;
      screen.clear();
      screen.write(`\x1b[3;${column + 1}H`);
      screen.write(bytes);
      expect([screen.cursorRow, screen.rowsBelowCursor]).toEqual([2, 0]);
      expect(screen.cursorColumn).toBeLessThanOrEqual(bound);
    }),
    fuzz(),
  );
});

test("a damaged mark or state file gives a value or nothing", () => {
  const damaged = bytesOf(
    "prompt",
    "line",
    ";",
    "%",
    "%zz",
    "\0",
    "\x01env",
    "\x01exports",
    "\x01end",
    'export A="',
    "\\",
  );
  fc.assert(
    fc.property(damaged, (bytes) => {
      expect(["undefined", "string"]).toContain(typeof parseMark(bytes)?.kind);
      const env = parseStateDump(bytes.toString())?.env ?? {};
      for (const value of Object.values(env)) expect(value).toBeTypeOf("string");
    }),
    fuzz(),
  );
});
