import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Background } from "../../src/proxy/background.ts";
import { TerminalQueries } from "../../src/proxy/queries.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function setUp({ atPrompt = false } = {}) {
  const seen = { sent: "", keys: "", answers: [] };
  const queries = new TerminalQueries(
    (text) => {
      seen.sent += text;
    },
    (chunk) => {
      seen.keys += chunk.toString("latin1");
    },
    () => atPrompt,
  );
  const ask = (query) => queries.ask(query, (answer) => seen.answers.push(answer));
  const type = (text) => queries.input(Buffer.from(text, "latin1"));
  return { seen, queries, ask, type };
}

const REPLIES = [
  ["background", "\x1b]11;rgb:ffff/ffff/dddd\x1b\\", "rgb:ffff/ffff/dddd"],
  ["background", "\x1b]11;rgb:00/00/00\x07", "rgb:00/00/00"],
  ["identity", "\x1b[>0;276;0c", "0;276;0"],
  ["cursor", "\x1b[24;3R", "24;3"],
];

test.each(REPLIES)(
  "a reply about the %s is taken from among the keys, wherever it is cut",
  (query, reply, answer) => {
    const input = `a\xff\x1b[A${reply}\x1b[Bz`;
    for (let cut = 1; cut < input.length; cut++) {
      const { seen, ask, type } = setUp();
      ask(query);
      type(input.slice(0, cut));
      vi.advanceTimersByTime(60);
      type(input.slice(cut));
      expect([seen.keys, seen.answers], `cut at ${cut}`).toEqual(["a\xff\x1b[A\x1b[Bz", [answer]]);
    }
  },
);

test.each(REPLIES)(
  "a late reply about the %s is ours, and the next is a program's",
  (query, reply, answer) => {
    const { seen, ask, type } = setUp();
    ask(query);
    vi.advanceTimersByTime(20_000);
    type(reply.slice(0, 5));
    vi.advanceTimersByTime(500);
    type(reply.slice(5) + reply);
    expect([seen.keys, seen.answers]).toEqual([reply, [answer]]);
  },
);

test("a terminal that does not answer is asked once, and Esc is not held for long", () => {
  const { seen, ask, type } = setUp();
  expect([ask("cursor"), ask("cursor")]).toEqual([true, false]);
  expect(seen.sent).toBe("\x1b[6n");
  type("\x1b");
  vi.advanceTimersByTime(100);
  expect(seen.keys).toBe("\x1b");
  vi.advanceTimersByTime(3000);
  type("\x1b");
  expect(seen.keys).toBe("\x1b\x1b");
});

test("a program that asks the same gets one reply, whether or not ours comes", () => {
  const { seen, queries, ask, type } = setUp();
  ask("cursor");
  queries.output(Buffer.from("menu\x1b[6n"));
  type("\x1b[5;1R");
  expect(seen.keys).toBe("\x1b[5;1R");
  type("\x1b[6;1R");
  expect(seen.keys).toBe("\x1b[5;1R");
});

test("once the terminal is known to answer, each reply goes to whoever asked", () => {
  const { seen, queries, ask, type } = setUp();
  ask("cursor");
  type("\x1b[1;1R");
  ask("cursor");
  queries.output(Buffer.from("\x1b[6n"));
  type("\x1b[2;1R\x1b[3;1R");
  expect([seen.answers, seen.keys]).toEqual([["1;1", "2;1"], "\x1b[3;1R"]);
});

test("a program's query that is still on its way when we ask goes first, wherever the replies are cut", () => {
  const theirs = "\x1b]11;rgb:0/0/0\x07\x1b[1;1R\x1b[?62c";
  const input = `${theirs}\x1b[1;3Rx`;
  for (let cut = 1; cut < input.length; cut++) {
    const { seen, queries, ask, type } = setUp();
    queries.output(Buffer.from(`${"flood".repeat(9000)}\x1b]11;?\x07\x1b[6n\x1b[0c$ `));
    ask("cursor");
    type(input.slice(0, cut));
    type(input.slice(cut));
    expect([seen.keys, seen.answers], `cut at ${cut}`).toEqual([`${theirs}x`, ["1;3"]]);
  }
});

test("while only a program is owed a reply, no byte is held, and a cut reply still counts", () => {
  const { seen, queries, ask, type } = setUp();
  queries.output(Buffer.from("\x1b[6n"));
  for (const piece of ["\x1b", "[2;", "1R"]) {
    type(piece);
    expect(seen.keys.endsWith(piece)).toBe(true);
  }
  ask("cursor");
  type("\x1b[3;1R");
  expect([seen.keys, seen.answers]).toEqual(["\x1b[2;1R", ["3;1"]]);
});

test("what only looks like a reply reaches the program, if the terminal has ignored the query", () => {
  const { seen, ask, type } = setUp();
  const lookalike = "\x1b]11;rgb:0/0/0\x07";
  ask("background");
  const transfer = `${"data".repeat(99)}${lookalike}\x1b[2;2R`;
  type(transfer);
  type("\x1b[1;1R");
  type(`a${lookalike}`);
  type("\x1b");
  expect([seen.keys, seen.answers]).toEqual([`${transfer}a${lookalike}\x1b`, []]);
  // Alone in its read, it can only be the terminal answering out of turn.
  type("b");
  type(lookalike);
  expect(seen.answers).toEqual(["rgb:0/0/0"]);
});

test("a tab that ends waits for a reply that is on its way", async () => {
  const { queries, ask, type } = setUp();
  const ended = vi.fn();
  ask("identity");
  queries.allAnswered().then(ended);
  await vi.advanceTimersByTimeAsync(200);
  expect(ended).not.toHaveBeenCalled();
  type("\x1b[>1;2;3c");
  await vi.advanceTimersByTimeAsync(0);
  expect(ended).toHaveBeenCalled();
});

test("the background follows the terminal, but not while a colour of ours covers it", () => {
  const { seen, queries, type } = setUp();
  const background = new Background(queries, { COLORFGBG: "0;15" });
  expect(background.shade).toBe("light");
  background.check();
  type("\x1b]11;rgb:0000/0000/ffff\x1b\\");
  expect([background.shade, background.color]).toEqual(["dark", [0, 0, 1]]);
  vi.advanceTimersByTime(10_000);
  background.covered = true;
  background.check();
  expect(seen.sent).toBe("\x1b]11;?\x1b\\\x1b[6n");
  background.covered = false;
  background.check();
  type("\x1b]11;rgb:ee/ee/ee\x07");
  expect(background.shade).toBe("light");
});

test.each(REPLIES)(
  "at a prompt, a first reply about the %s is taken from behind a paste",
  (query, reply, answer) => {
    const { seen, ask, type } = setUp({ atPrompt: true });
    const paste = `\x1b[200~${"text ".repeat(200)}\x1b[201~`;
    ask(query);
    type(`${paste}${reply}\r`);
    expect([seen.keys, seen.answers]).toEqual([`${paste}\r`, [answer]]);
  },
);
