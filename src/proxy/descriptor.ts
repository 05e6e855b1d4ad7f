import { writeSync } from "node:fs";
import type { SocketConstructorOpts } from "node:net";
import { ReadStream } from "node:tty";

/** A PTY hands over 4 kB at a time on Linux, and less on macOS. */
const READ_SIZE = 16 * 1024;

/**
 * Reads a terminal into one buffer, so that a flood allocates nothing. What `onData` keeps, it must copy.
 * The stream starts paused.
 */
export function readTerminal(descriptor: number, onData: (chunk: Buffer) => void): ReadStream {
  const buffer = Buffer.allocUnsafeSlow(READ_SIZE);
  const onread = { buffer, callback: (length: number): void => onData(buffer.subarray(0, length)) };
  return new ReadStream(descriptor, { onread, allowHalfOpen: true } as SocketConstructorOpts);
}

/** Writes what fits now and returns the rest. Nothing is left if the reader has gone. */
export function writeWhatFits(descriptor: number, bytes: Buffer): Buffer {
  try {
    return bytes.subarray(writeSync(descriptor, bytes));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === "EAGAIN" || code === "EINTR" ? bytes : bytes.subarray(bytes.length);
  }
}
