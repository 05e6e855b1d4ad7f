import { expect, test } from "vitest";
import { Pacer } from "../../src/remote/channel/pacer.ts";

/** Fetches a megabyte over a model of a link, a millisecond at a time. */
function transfer(bytesPerMs: number, roundTripMs: number) {
  const pacer = new Pacer();
  pacer.noteRoundTrip(roundTripMs);
  const inFlight = [];
  let [left, freeAt, longestQueueMs, now] = [1 << 20, 0, 0, 0];
  for (; left > 0 || inFlight.length > 0; now++) {
    while (inFlight[0]?.arrivesAt <= now) {
      const { askedAt, arrivesAt, bytes } = inFlight.shift();
      pacer.noteRoundTrip(arrivesAt - askedAt, bytes);
    }
    if (left <= 0 || now < pacer.nextPieceAt || inFlight.length >= pacer.maxPiecesInFlight) continue;
    const bytes = pacer.pieceBytes;
    freeAt = Math.max(freeAt, now) + bytes / bytesPerMs;
    longestQueueMs = Math.max(longestQueueMs, freeAt - now);
    inFlight.push({ askedAt: now, arrivesAt: freeAt + roundTripMs, bytes });
    pacer.noteSent(bytes, now);
    left -= bytes;
  }
  return { longestQueueMs, seconds: now / 1000 };
}

test.each([
  { megabits: 1, roundTripMs: 100, queueMs: 11, seconds: 14 },
  { megabits: 10, roundTripMs: 100, queueMs: 11, seconds: 3 },
  { megabits: 1000, roundTripMs: 1, queueMs: 1, seconds: 0.5 },
  { megabits: 0.25, roundTripMs: 100, queueMs: 300, seconds: 35 },
])("at $megabits Mbit/s, an echo waits under $queueMs ms behind a transfer", (link) => {
  const { longestQueueMs, seconds } = transfer(link.megabits * 125, link.roundTripMs);
  expect(longestQueueMs).toBeLessThan(link.queueMs);
  expect(seconds).toBeLessThan(link.seconds);
});
