/**
 * Keeps our reads from delaying the person's bytes.
 *
 * The terminal and the side channel share one TCP stream, so an echo waits behind whatever was sent before it:
 * eight seconds, for a megabyte at 1 Mbit/s. Bytes that are on their way cannot be called back. So we never ask for
 * much. A long reply is fetched in pieces, each of which fills the link for about half of the time until the next,
 * and only while the terminal is quiet. An echo then waits for one piece at most.
 *
 * The size of a piece follows the delay, as in LEDBAT (RFC 6817): what a piece takes beyond the shortest round
 * trip is the time that it spent in the link. On a fast link the pieces soon grow large.
 */

const PIECE_INTERVAL_MS = 16;
const TARGET_DELAY_MS = 8;
/** 10 ms at 1 Mbit/s. A busy host or a jittery link looks slow too, and must still make progress. */
const MIN_PIECE_BYTES = 1250;
/** A link that suddenly slows down has several of these on their way. */
const MAX_PIECE_BYTES = 64 << 10;

export class Pacer {
  pieceBytes = MIN_PIECE_BYTES;
  private shortestTripMs = Infinity;
  /** When the link will have carried what we have asked for. */
  private freeAt = 0;
  private terminalActiveAt = -Infinity;

  /** Enough to keep a long link busy. If the link stalls, no more pile up. */
  get maxPiecesInFlight(): number {
    return Math.ceil(this.shortestTripMs / PIECE_INTERVAL_MS) + 2;
  }

  /** Someone waits for a new call, so a few may go at once, and even while the person types. */
  get nextCallAt(): number {
    return this.freeAt - 2 * PIECE_INTERVAL_MS;
  }

  /** A key's answer comes a round trip later, so the terminal is not quiet until then. */
  get nextPieceAt(): number {
    return Math.max(this.freeAt, this.terminalActiveAt + this.shortestTripMs + PIECE_INTERVAL_MS);
  }

  /** How much of its reply a new call may bring unasked. Most replies are shorter, and so take one round trip. */
  firstPieceBytes(now: number): number {
    return now >= this.freeAt ? this.pieceBytes : this.pieceBytes >> 2;
  }

  noteTerminalActivity(now: number): void {
    this.terminalActiveAt = now;
  }

  noteSent(bytes: number, now: number): void {
    this.freeAt = Math.max(now, this.freeAt) + (bytes / this.pieceBytes) * PIECE_INTERVAL_MS;
  }

  /** `pieceBytes`: the length of a piece that was asked for by itself. A call's time includes its own work. */
  noteRoundTrip(milliseconds: number, pieceBytes = 0): void {
    this.shortestTripMs = Math.min(this.shortestTripMs, milliseconds);
    if (pieceBytes < MIN_PIECE_BYTES) return;
    const growth = Math.min(2, TARGET_DELAY_MS / (milliseconds - this.shortestTripMs));
    this.pieceBytes = Math.round(Math.min(Math.max(pieceBytes * growth, MIN_PIECE_BYTES), MAX_PIECE_BYTES));
  }
}
