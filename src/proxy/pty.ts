import { readSync } from "node:fs";
import type { ReadStream } from "node:tty";
import type { Size } from "../parser/size.ts";
import type { Program } from "../shells/program.ts";
import { readTerminal, writeWhatFits } from "./descriptor.ts";
import { loadNativePty, type NativePty } from "./native.ts";
import { type Exit, startOnNewTerminal } from "./spawn.ts";

/** Node cannot wait for a PTY's master to take more, so a full one is tried again, less and less often. */
const LONGEST_RETRY_MS = 64;
/** Far above what the kernel buffers. A background job that outlives the shell could write for ever. */
const MAX_LAST_BYTES = 1024 * 1024;

/** A program on a new terminal. */
export class Pty {
  readonly pid: number;
  readonly descriptor: number;
  /** Resolves after the last output has been handed over. */
  readonly exited: Promise<Exit>;
  /** Called when a backlog of input has been written. */
  onDrain: () => void = () => {};

  private readonly native: NativePty;
  private readonly stream: ReadStream;
  private readonly backlog: Buffer[] = [];
  private retry: NodeJS.Timeout | undefined;
  private retryMs = 1;

  /** `onData` gets a buffer that is used again: what it keeps, it must copy. */
  constructor(
    program: Program,
    size: Size,
    private readonly onData: (chunk: Buffer) => void,
  ) {
    const module = loadNativePty();
    let resolve: (exit: Exit) => void;
    this.exited = new Promise((settle) => {
      resolve = settle;
    });
    const child = startOnNewTerminal(module, program, size, (exit) => {
      this.readLastBytes();
      resolve(exit);
    });
    this.native = module.native;
    this.pid = child.pid;
    this.descriptor = child.fd;
    this.stream = readTerminal(child.fd, onData);
    // libuv reports the end at a hang-up even if bytes remain. An error is EIO, which comes after them.
    this.stream.on("end", () => this.readLastBytes()).on("error", () => {});
    this.stream.resume();
  }

  get backedUp(): boolean {
    return this.backlog.length > 0;
  }

  write(bytes: Buffer): void {
    if (this.stream.destroyed) return;
    const rest = this.backedUp ? bytes : writeWhatFits(this.descriptor, bytes);
    if (rest.length === 0) return;
    this.backlog.push(Buffer.from(rest));
    this.retry ??= setTimeout(() => this.writeBacklog(), this.retryMs);
  }

  pause(): void {
    this.stream.pause();
  }

  resume(): void {
    this.stream.resume();
  }

  resize({ columns, rows, width = 0, height = 0 }: Size): void {
    if (!this.stream.destroyed) this.native.resize(this.descriptor, columns, rows, width, height);
  }

  /** Hangs up, as closing a terminal's window does. */
  close(): void {
    this.stream.destroy();
  }

  private writeBacklog(): void {
    this.retry = undefined;
    this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
    if (this.stream.destroyed) this.backlog.length = 0;
    for (let first = this.backlog[0]; first; first = this.backlog[0]) {
      const rest = writeWhatFits(this.descriptor, first);
      if (rest.length < first.length) this.retryMs = 1;
      if (rest.length > 0) {
        this.backlog[0] = rest;
        this.retry = setTimeout(() => this.writeBacklog(), this.retryMs);
        return;
      }
      this.backlog.shift();
    }
    this.onDrain();
  }

  private readLastBytes(): void {
    const buffer = Buffer.allocUnsafe(4096);
    for (let total = 0; total < MAX_LAST_BYTES && !this.stream.destroyed; ) {
      let length: number;
      try {
        length = readSync(this.descriptor, buffer);
      } catch {
        return;
      }
      if (length === 0) return;
      total += length;
      this.onData(buffer.subarray(0, length));
    }
  }
}
