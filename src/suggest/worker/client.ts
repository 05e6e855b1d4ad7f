import { Worker } from "node:worker_threads";
import { packageFile } from "../../base/paths.ts";
import type { Settings } from "../../config/settings.ts";
import { killGroup } from "../../machine/process.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Line, Suggestion, Suggestions } from "../types.ts";
import type { FromWorker, SharedState, ToWorker } from "./protocol.ts";

export interface SuggestOptions {
  refresh?: boolean;
  /** Fills in `explanation`. */
  explain?: boolean;
  /** Asks for `prediction` alone, as on an empty prompt: no rows are worked out and no program runs. */
  predictOnly?: boolean;
}

/** The engine as its callers see it: a worker that is started, watched and restarted. */
export interface SuggestClient {
  /** Starts the worker ahead of the first `update`, which otherwise does. */
  start(): void;
  /** Starts the worker if need be, and warms it for this shell. Call before the first `suggest`. */
  update(state: ShellState, settings: Settings): void;
  /**
   * Supersedes the previous request. `onResult` gets static results first, and last a result with `loading`
   * false, even if the worker dies. `refresh` drops cached generator output.
   */
  suggest(line: Line, onResult: (result: Suggestions) => void, options?: SuggestOptions): void;
  /** The popup closed: ends running generators, and drops the request. */
  cancel(): void;
  /** Feeds the ranking. */
  accepted(line: Line, suggestion: Suggestion): void;
  /** The person ran this line. Feeds the ranking and the history, and ends per-prompt caches. */
  ran(commandLine: string): void;
  /** Kills every child process before it returns. Resolves when the worker has ended. */
  close(): Promise<void>;
}

const PING_MS = 250;
/** Three seconds of silence. The largest spec loads in a twentieth of that, which leaves room for a busy machine. */
const MAX_MISSED_PINGS = 12;
/** A worker inside a call to a dead mount cannot be ended. */
const CLOSE_WAIT_MS = 1000;
/** A small young generation keeps a tab small. The old one holds a folder of 200,000 files several times over. */
const HEAP = { maxYoungGenerationSizeMb: 3, maxOldGenerationSizeMb: 384 };
/** Four generators, the shell bridge, and those that are being killed. */
const MAX_GROUPS = 64;
const MAX_COMMAND_BYTES = 256;

interface Pending {
  message: Extract<ToWorker, { type: "suggest" }>;
  onResult(result: Suggestions): void;
  latest?: Suggestions;
  shown?: boolean;
  hold?: NodeJS.Timeout;
  retried?: boolean;
}

class WorkerClient implements SuggestClient {
  private running: { worker: Worker; shared: SharedState } | undefined;
  private current: ToWorker | undefined;
  private pending: Pending | undefined;
  private closed = false;
  private nextId = 0;
  private watchdog: NodeJS.Timeout | undefined;
  private missedPings = 0;
  /** The command whose spec took the last worker down. Its code stays off until the next prompt. */
  private muted: string | undefined;

  constructor(private readonly log: (message: string) => void) {}

  update(state: ShellState, settings: Settings): void {
    this.current = { type: "update", state, settings };
    this.muted = undefined;
    if (this.running) this.send(this.current);
    else this.start();
  }

  suggest(line: Line, onResult: (result: Suggestions) => void, options: SuggestOptions = {}): void {
    this.drop();
    if (options.refresh) this.muted = undefined;
    this.pending = { message: { type: "suggest", id: this.nextId++, line, ...options }, onResult };
    this.ask(this.pending);
  }

  cancel(): void {
    if (this.pending) this.send({ type: "cancel" });
    this.drop();
  }

  accepted(line: Line, { kind, names }: Suggestion): void {
    if (kind !== "history" && names[0]) this.send({ type: "accepted", line, name: names[0] });
  }

  ran(commandLine: string): void {
    this.drop();
    this.send({ type: "ran", commandLine });
  }

  async close(): Promise<void> {
    this.drop();
    this.closed = true;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, CLOSE_WAIT_MS);
      this.stop().then(() => resolve(clearTimeout(timer)));
    });
  }

  private send(message: ToWorker): void {
    this.running?.worker.postMessage(message);
  }

  private drop(): void {
    clearTimeout(this.pending?.hold);
    this.pending = undefined;
  }

  private ask(pending: Pending): void {
    this.start();
    if (!this.running) {
      queueMicrotask(() => this.giveUp(pending));
      return;
    }
    this.send({ ...pending.message, muted: this.muted });
    this.watchdog ??= setInterval(() => this.watch(), PING_MS);
  }

  start(): void {
    if (this.running || this.closed) return;
    const shared: SharedState = {
      groups: new Int32Array(new SharedArrayBuffer(MAX_GROUPS * Int32Array.BYTES_PER_ELEMENT)),
      command: new Uint8Array(new SharedArrayBuffer(MAX_COMMAND_BYTES)),
    };
    try {
      // `stdout` and `stderr` keep what a spec prints from the terminal.
      const options = { execArgv: [], env: {}, stdout: true, stderr: true, resourceLimits: HEAP };
      const worker = new Worker(packageFile("dist/worker-start.cjs"), { ...options, workerData: shared });
      const isCurrent = (): boolean => this.running?.worker === worker;
      worker.on("message", (json: string) => isCurrent() && this.receive(JSON.parse(json)));
      worker.on("error", (error) => isCurrent() && this.recover(`failed: ${error?.stack ?? error}`));
      worker.on("exit", (code) => isCurrent() && this.recover(`exited with status ${code}`));
      worker.unref();
      this.running = { worker, shared };
      if (this.current) this.send(this.current);
    } catch (error) {
      this.log(`the suggestion worker did not start: ${error}`);
    }
  }

  private async stop(): Promise<void> {
    if (!this.running) return;
    const { worker, shared } = this.running;
    const killChildren = (): void => {
      for (let slot = 0; slot < MAX_GROUPS; slot++) {
        const pid = Atomics.exchange(shared.groups, slot, 0);
        if (pid > 0) killGroup(pid);
      }
    };
    clearInterval(this.watchdog);
    this.running = this.watchdog = undefined;
    this.missedPings = 0;
    const ended = worker.terminate();
    killChildren();
    // It may have been starting one.
    await ended.then(killChildren, killChildren);
  }

  private receive(message: FromWorker): void {
    const { pending } = this;
    this.missedPings = 0;
    if (message.type === "log") this.log(message.message);
    if (message.type === "pong" && !pending) {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
    }
    if (message.type !== "result" || message.id !== pending?.message.id) return;
    pending.latest = message.result;
    if (!message.result.loading || pending.shown || message.holdMs <= 0) this.show(pending);
    else pending.hold ??= setTimeout(() => this.show(pending), message.holdMs);
  }

  private show(pending: Pending): void {
    const result = pending.latest as Suggestions;
    clearTimeout(pending.hold);
    pending.shown = true;
    if (!result.loading) this.drop();
    pending.onResult(result);
  }

  private watch(): void {
    if (this.missedPings++ >= MAX_MISSED_PINGS) this.recover("stopped answering");
    else if (this.missedPings === 1) this.send({ type: "ping" });
  }

  /** Asks a new worker once more, without the code of the spec that ran last. */
  private recover(reason: string): void {
    const command = Buffer.from(this.running?.shared.command ?? []).toString();
    this.muted = command.split("\0")[0] || undefined;
    this.log(`the suggestion worker ${reason}${this.muted ? ` (last spec: ${this.muted})` : ""}`);
    void this.stop();
    const { pending } = this;
    if (pending?.retried) {
      this.giveUp(pending);
    } else if (pending) {
      pending.retried = true;
      this.ask(pending);
    }
  }

  private giveUp(pending: Pending): void {
    if (pending !== this.pending) return;
    const anchor = pending.message.line.before.length;
    pending.latest = { items: [], anchor, ...pending.latest, loading: false };
    this.show(pending);
  }
}

export function createSuggestClient(log: (message: string) => void): SuggestClient {
  return new WorkerClient(log);
}
