import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { remoteMachine } from "../../src/machine/remote.ts";
import { decodeReply, FrameReader, MAX_REPLY_BYTES, ProtocolError } from "../../src/remote/channel/frames.ts";
import { fuzz } from "../support/fuzz.ts";

const bytes = fc.uint8Array({ maxLength: 60 }).map((array) => Buffer.from(array));
const reply = fc.record({ status: fc.nat(255), total: fc.nat(999), bytes });
const cuts = fc.array(fc.nat(400), { maxLength: 12 });
const frame = (id, { status, total, bytes }) =>
  Buffer.concat([Buffer.from(`${id} ${status} ${total} ${bytes.length}\n`), bytes]);
const START = Buffer.from("a start-up file's text, with no newline<ghostline replies>\n");

/** Ids below `awaited` are answered once each. */
function read(frames: Buffer, at: number[], awaited: number) {
  const replies = new Map();
  const reader = new FrameReader(
    (id) => (id < awaited && !replies.has(id) ? 60 : undefined),
    ({ id, ...reply }) => replies.set(id, reply),
  );
  const stream = Buffer.concat([START, frames]);
  const ends = [0, ...at.toSorted((a, b) => a - b), Infinity];
  try {
    for (let index = 1; index < ends.length; index++)
      reader.push(stream.subarray(ends[index - 1], ends[index]));
    return { replies };
  } catch (error) {
    return { replies, error };
  }
}

test("replies come out whole, wherever the stream is cut", () => {
  fc.assert(
    fc.property(fc.array(reply, { maxLength: 6 }), cuts, (sent, at) => {
      const stream = Buffer.concat(sent.map((reply, id) => frame(id, reply)));
      expect(read(stream, at, sent.length)).toEqual({ replies: new Map(sent.entries()) });
    }),
    fuzz(),
  );
});

test("any other stream gives only replies that were asked for, or a protocol error", () => {
  const number = fc.oneof(fc.nat(5), fc.nat(), fc.constantFrom(-1, 1e21, "0x10", ""));
  const header = fc
    .array(number, { minLength: 3, maxLength: 5 })
    .map((fields) => Buffer.from(`${fields.join(" ")}\n`));
  const piece = fc.oneof(
    bytes,
    header,
    fc.tuple(fc.nat(5), reply).map(([id, reply]) => frame(id, reply)),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 8 }), cuts, (pieces, at) => {
      const { replies, error } = read(Buffer.concat(pieces), at, 3);
      expect([...replies.keys()].filter((id) => id >= 3)).toEqual([]);
      expect(error === undefined || error instanceof ProtocolError).toBe(true);
      expect(replies).toEqual(read(Buffer.concat(pieces), [], 3).replies);
    }),
    fuzz(),
  );
});

test.each([
  ["too long a reply", `0 0 ${MAX_REPLY_BYTES + 1} 0\n`, "too long"],
  ["more than was asked for", "0 0 100 61\n", "not asked for"],
  ["an endless header", "1".repeat(100), "too long"],
  ["an unknown id", "7 0 0 0\n", "not asked for"],
  ["a second answer", "0 0 0 0\n0 0 0 0\n", "not asked for"],
])("%s is refused", (_, stream, message) => {
  expect(read(Buffer.from(stream), [], 1).error.message).toContain(message);
});

test("a reply that unpacks to too much is refused", () => {
  expect(decodeReply(0, gzipSync("3\nbadgood"))).toEqual({
    status: 0,
    stderr: Buffer.from("bad"),
    stdout: Buffer.from("good"),
  });
  expect(() => decodeReply(0, gzipSync(Buffer.alloc(MAX_REPLY_BYTES + 1)))).toThrow(RangeError);
});

test("whatever a reply holds, the machine gives values of the right shape", async () => {
  const field = fc.constantFrom(
    "./",
    "../",
    "a",
    "/",
    "\0",
    "\n",
    "f",
    "d",
    "x",
    "1 2 3 4",
    "-",
    "9".repeat(30),
    ".",
  );
  const text = fc.oneof(
    bytes,
    fc.array(field, { maxLength: 30 }).map((fields) => Buffer.from(fields.join(""))),
  );
  await fc.assert(
    fc.asyncProperty(text, text, async (stdout, stderr) => {
      const machine = remoteMachine({ call: async () => ({ status: 0, stdout, stderr }), facts: {} });
      for (const name of (await machine.list("/a")).names) expect(name).toMatch(/^(?!\.\.?\/?$)[^/]+\/?$/);
      const infos = await machine.stat(["/a", "/b"]);
      expect(infos.map((info) => Number.isSafeInteger(info?.size ?? 0))).toEqual([true, true]);
      expect((await machine.realPaths(["/a"])).map((path) => (path ?? "/")[0])).toEqual(["/"]);
      expect((await machine.read("/a", { maxBytes: 5 }))?.bytes.length ?? 0).toBeLessThanOrEqual(5);
    }),
    fuzz(),
  );
});
