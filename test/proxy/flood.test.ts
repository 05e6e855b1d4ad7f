import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Flood } from "../../src/proxy/flood.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function watchedFlood() {
  const batches = [];
  return { batches, flood: new Flood((bytes) => batches.push(bytes.toString())) };
}

test("every byte is looked at once, in order, and in few batches", () => {
  const { batches, flood } = watchedFlood();
  const chunks = Array.from({ length: 100 }, (_, at) => String(at % 10).repeat(4095));
  const reused = Buffer.alloc(4095);
  for (const chunk of chunks) flood.add(reused.fill(chunk));
  flood.catchUp();
  flood.catchUp();
  expect(batches.join("")).toBe(chunks.join(""));
  expect(batches).toHaveLength(7);
});

test("the end of a flood is looked at soon, though nothing follows, and then no timer is left", () => {
  const { batches, flood } = watchedFlood();
  for (const text of ["first", "second"]) {
    flood.add(Buffer.from(text));
    vi.advanceTimersByTime(20);
  }
  expect(batches).toEqual(["first", "second"]);
  expect(vi.getTimerCount()).toBe(0);
});
