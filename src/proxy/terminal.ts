import { ReadStream, type WriteStream } from "node:tty";
import type { Size } from "../parser/size.ts";
import { readTerminal, writeWhatFits } from "./descriptor.ts";

const STDIN = 0;

type SizedStream = ReadStream & { _handle: { getWindowSize(size: number[]): number } | null };

/** The person's terminal. */
export class Terminal {
  onInput: (chunk: Buffer) => void = () => {};
  /** Called when a backlog of output has been written. */
  onDrain: () => void = () => {};
  onHangUp: () => void = () => {};
  onWrite: ((bytes: Buffer) => void) | undefined;

  private readonly input = readTerminal(STDIN, (chunk) => this.onInput(chunk));
  private readonly output: SizedStream;
  private pendingWrites = 0;

  constructor(private readonly outputDescriptor: number) {
    // Not a WriteStream, which blocks: a terminal that stops reading must not stop Ctrl-C or a signal.
    this.output = new ReadStream(outputDescriptor) as SizedStream;
    for (const stream of [this.input, this.output]) stream.on("error", () => this.onHangUp());
    this.input.on("end", () => this.onHangUp());
  }

  get backedUp(): boolean {
    return this.pendingWrites > 0;
  }

  get size(): Size {
    const size: ReturnType<WriteStream["getWindowSize"]> = [0, 0];
    this.output._handle?.getWindowSize(size);
    return { columns: size[0], rows: size[1] };
  }

  write(data: Buffer | string): void {
    if (data.length === 0) return;
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    if (!this.output.destroyed) this.send(bytes);
    this.onWrite?.(bytes);
  }

  pause(): void {
    this.input.pause();
  }

  resume(): void {
    this.input.resume();
  }

  /** For a system without stty. It leaves output processing on. */
  useNodeRawMode(): void {
    this.input.setRawMode(true);
  }

  private send(bytes: Buffer): void {
    const rest = this.backedUp ? bytes : writeWhatFits(this.outputDescriptor, bytes);
    if (rest.length === 0) return;
    this.pendingWrites++;
    this.output.write(Buffer.from(rest), () => {
      if (--this.pendingWrites === 0) this.onDrain();
    });
  }
}
