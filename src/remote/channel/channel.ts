import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import type { Call, Reply } from "../../machine/remote.ts";
import { FrameReader } from "./frames.ts";
import { bytesOf, callOf } from "./quote.ts";

/** A start-up file may print before our greeting, but not more than this. */
const MAX_BEFORE_GREETING = 256 << 10;
/** A long PATH and a few generators. A host that never answers must not make the queue grow for ever. */
const MAX_PENDING = 256;
/** Calls that have no reply are dropped while the host leaves this much unread. */
const MAX_UNSENT = 1 << 20;
/** For the host to remove its folder, on a slow link. */
const CLOSE_WAIT_MS = 1500;
/** The id of the reply that `serve` sends unasked. */
const READY = 0;

interface Waiting<T> {
  resolve(value: T): void;
  reject(error: Error): void;
}

/** The side channel: a second command on the host, with no terminal, which answers calls. */
export class Channel {
  /** Resolves with what followed the greeting on its line. Nothing is sent before it: it may be no sh that listens. */
  readonly greeted: Promise<string>;
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly ended: Promise<void>;
  private readonly pending = new Map<number, Waiting<Reply>>();
  private readonly frames = new FrameReader(
    (id) => this.pending.has(id),
    (id, reply) => this.settle(id, reply),
  );
  private state:
    | ({ kind: "greeting"; text: string } & Waiting<string>)
    | { kind: "open" }
    | { kind: "closed"; error: Error } = { kind: "open" };
  private lastId = READY;

  constructor(
    [program = "", ...args]: string[],
    private readonly greeting: string,
  ) {
    this.greeted = new Promise((resolve, reject) => {
      this.state = { kind: "greeting", text: "", resolve, reject };
    });
    // In a session of its own, so that it cannot read the terminal and Ctrl-C does not reach it.
    this.child = spawn(program, args, { stdio: ["pipe", "pipe", "ignore"], detached: true });
    this.ended = new Promise<void>((resolve) =>
      this.child.on("exit", () => resolve()).on("error", () => resolve()),
    );
    this.child.on("error", (error) => this.fail(error));
    this.child.stdin.on("error", (error) => this.fail(error));
    this.child.stdout.on("data", (chunk: Buffer) => this.receive(chunk));
    this.child.stdout.on("close", () => this.fail(new Error("the side channel closed")));
  }

  /** Sends the script that ends in `serve`, and resolves with its first reply. */
  serve(script: string): Promise<Reply> {
    return this.request(READY, script);
  }

  /** Runs beside other calls. */
  readonly job: Call = async (words, signal) => {
    signal?.throwIfAborted();
    const id = ++this.lastId;
    const cancel = (): void => {
      this.pending.get(id)?.reject(signal?.reason);
      this.tell(["cancel", String(id)]);
    };
    signal?.addEventListener("abort", cancel);
    try {
      return await this.request(id, callOf(["job", String(id), ...words]));
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
  };

  /** Ends before any later call begins. */
  readonly step: Call = async (words) => {
    const id = ++this.lastId;
    return this.request(id, callOf(["step", String(id), ...words]));
  };

  /** A call that has no reply. */
  tell(words: readonly string[]): void {
    const { stdin } = this.child;
    if (this.state.kind === "open" && stdin.writableLength < MAX_UNSENT) stdin.write(bytesOf(callOf(words)));
  }

  /** The end of its input makes the host clean up. */
  async close(): Promise<void> {
    this.fail(new Error("the side channel was closed"));
    const timer = setTimeout(() => this.child.kill("SIGKILL"), CLOSE_WAIT_MS);
    await this.ended;
    clearTimeout(timer);
    this.child.stdout.destroy();
  }

  private request(id: number, text: string): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.state.kind === "closed") throw this.state.error;
      if (this.pending.size >= MAX_PENDING) throw new Error("the host does not answer");
      this.pending.set(id, { resolve, reject });
      this.child.stdin.write(bytesOf(text));
    });
  }

  private settle(id: number, reply: Reply): void {
    this.pending.get(id)?.resolve(reply);
    this.pending.delete(id);
  }

  private receive(chunk: Buffer): void {
    const { state } = this;
    try {
      if (state.kind === "open") this.frames.push(chunk);
      if (state.kind !== "greeting") return;
      state.text += chunk.toString("latin1");
      const rest = new RegExp(`${this.greeting} (.*)\n`).exec(state.text)?.[1];
      if (rest !== undefined) {
        this.state = { kind: "open" };
        state.resolve(rest);
      } else if (state.text.length > MAX_BEFORE_GREETING) throw new Error("the host printed too much");
    } catch (error) {
      this.fail(error as Error);
    }
  }

  private fail(error: Error): void {
    const { state } = this;
    if (state.kind === "closed") return;
    this.state = { kind: "closed", error };
    this.child.stdin.end();
    if (state.kind === "greeting") state.reject(error);
    for (const { reject } of this.pending.values()) reject(error);
    this.pending.clear();
  }
}
