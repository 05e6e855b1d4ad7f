import { openSync, writeFileSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { log } from "../base/log.ts";
import type { Size } from "../parser/size.ts";

/** Saves what the terminal is sent as asciicast v2. Keys are left out, since they hold passwords. */
export class Recorder {
  private descriptor: number | undefined;
  private readonly decoder = new StringDecoder();
  private readonly started = Date.now();

  constructor(file: string, { columns, rows }: Size, shell: string) {
    try {
      this.descriptor = openSync(file, "w", 0o600);
    } catch (error) {
      throw new Error(`cannot record to ${file}: ${(error as NodeJS.ErrnoException).code}`);
    }
    const env = { SHELL: shell, TERM: process.env.TERM };
    this.append({
      version: 2,
      width: columns,
      height: rows,
      timestamp: Math.floor(this.started / 1000),
      env,
    });
  }

  output(bytes: Buffer): void {
    this.event("o", this.decoder.write(bytes));
  }

  resize({ columns, rows }: Size): void {
    this.event("r", `${columns}x${rows}`);
  }

  private event(code: string, data: string): void {
    if (data) this.append([(Date.now() - this.started) / 1000, code, data]);
  }

  private append(record: object): void {
    try {
      if (this.descriptor !== undefined) writeFileSync(this.descriptor, `${JSON.stringify(record)}\n`);
    } catch (error) {
      this.descriptor = undefined;
      log(`the recording stopped: ${error}`);
    }
  }
}
