import type { Settings } from "../../config/settings.ts";
import type { RemoteHost } from "../../machine/remote.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Line, Suggestions } from "../types.ts";
import { compactHeap } from "./compact.ts";
import type { FromWorker, ToWorker } from "./protocol.ts";
import { Supervisor, type WorkerKind } from "./supervisor.ts";

export interface SuggestOptions {
  refresh?: boolean;
  /** Fills in `explanation`. */
  explain?: boolean;
  /** Asks for `prediction` alone, as on an empty prompt: no rows are worked out. Only git may run, to check a branch. */
  predictOnly?: boolean;
  /** The person pressed Tab on this line, so what the bare shell would run for it may run. */
  asked?: boolean;
  /** Asks for what these words find: entries of the history on an empty line, and otherwise names for the word. */
  search?: string;
  /** The line is only expected, and not yet typed, so nothing but local files may be read for it. */
  isEarly?: boolean;
}

/** The engine as its callers see it: a worker that is started on demand, watched, and stopped when idle. */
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
  /** The person ran this line. Feeds the history, and ends per-prompt caches. */
  ran(commandLine: string): void;
  /**
   * Kills every child process before it returns. Resolves when the worker has ended, which one inside a call to a
   * dead mount never does.
   */
  close(): Promise<void>;
}

/**
 * The worker and the second shell are over half of a tab's memory, so they are stopped once it has been idle this long.
 * A shorter time would end them while the person reads some output, and starting again takes some 50 ms.
 */
export const REST_AFTER_MS = 120_000;

interface Pending {
  message: Extract<ToWorker, { type: "suggest" }>;
  onResult(result: Suggestions): void;
  latest?: Suggestions;
  shown?: boolean;
  hold?: NodeJS.Timeout;
  retried?: boolean;
}

class WorkerClient implements SuggestClient {
  private worker: Supervisor | undefined;
  private kind: WorkerKind = "thread";
  private lastUpdate: ToWorker | undefined;
  private pending: Pending | undefined;
  private closed = false;
  private nextId = 0;
  /** Loading leaves some 3 MB of garbage in this thread. Collecting it stalls the relay, so it awaits a new prompt. */
  private compaction: "not yet" | "at the next prompt" | "done" = "not yet";
  private idleTimer: NodeJS.Timeout | undefined;
  /** The idle worker has been asked for its journal. Any later message calls the stop off. */
  private stopRequested = false;
  /** What only this tab's engine knows, saved from the last worker for the next one. */
  private journal: string | undefined;
  /** The command whose spec took the last worker down. Its code stays off until the next prompt. */
  private muted: string | undefined;

  constructor(
    private readonly log: (message: string) => void,
    private readonly host: RemoteHost | undefined,
  ) {}

  update(state: ShellState, settings: Settings): void {
    this.lastUpdate = { type: "update", state, settings };
    this.muted = undefined;
    if (this.worker) this.send(this.lastUpdate);
    else this.start();
    if (this.compaction !== "at the next prompt") return;
    this.compaction = "done";
    setImmediate(compactHeap);
  }

  suggest(line: Line, onResult: (result: Suggestions) => void, options: SuggestOptions = {}): void {
    this.dropPending();
    if (options.refresh) this.muted = undefined;
    this.pending = { message: { type: "suggest", id: this.nextId++, line, ...options }, onResult };
    this.ask(this.pending);
  }

  cancel(): void {
    if (this.pending) this.send({ type: "cancel" });
    this.dropPending();
  }

  ran(commandLine: string): void {
    this.dropPending();
    if (this.compaction === "not yet") this.compaction = "at the next prompt";
    this.start();
    this.send({ type: "ran", commandLine });
  }

  close(): Promise<void> {
    this.dropPending();
    this.closed = true;
    return this.stop();
  }

  private send(message: ToWorker): void {
    this.worker?.send(message);
    this.resetIdleTimer();
  }

  private resetIdleTimer(): void {
    this.stopRequested = false;
    clearTimeout(this.idleTimer);
    this.idleTimer = this.worker && setTimeout(() => this.requestStop(), REST_AFTER_MS).unref();
  }

  private requestStop(): void {
    if (this.pending) {
      this.resetIdleTimer();
      return;
    }
    this.stopRequested = true;
    this.worker?.send({ type: "get-journal" });
    this.worker?.watch();
  }

  private async stopIdle(journal: string): Promise<void> {
    this.journal = journal;
    if (!this.stopRequested) return;
    await this.stop();
    if (!this.worker && !this.closed) await compactHeap();
  }

  private dropPending(): void {
    clearTimeout(this.pending?.hold);
    this.pending = undefined;
  }

  private ask(pending: Pending): void {
    this.start();
    if (!this.worker) {
      queueMicrotask(() => this.giveUp(pending));
      return;
    }
    this.send({ ...pending.message, muted: this.muted });
    this.worker.watch();
  }

  start(): void {
    if (this.worker || this.closed) return;
    try {
      this.worker = new Supervisor(
        this.kind,
        {
          message: (message) => this.receive(message),
          lost: (reason, command) => this.recover(reason, command),
          isAwaited: () => this.pending !== undefined || this.stopRequested,
        },
        this.host,
      );
      if (this.journal) this.send({ type: "restore", journal: this.journal });
      if (this.lastUpdate) this.send(this.lastUpdate);
    } catch (error) {
      this.log(`the suggestion worker did not start: ${error}`);
    }
  }

  private async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    this.resetIdleTimer();
    await worker?.stop();
  }

  private receive(message: FromWorker): void {
    const { pending } = this;
    if (message.type === "log") this.log(message.message);
    if (message.type === "journal") void this.stopIdle(message.journal);
    if (message.type === "needs-process") this.moveToProcess(message.journal);
    if (message.type !== "result" || message.id !== pending?.message.id) return;
    pending.latest = message.result;
    if (!message.result.loading || pending.shown || message.holdMs <= 0) this.show(pending);
    else pending.hold ??= setTimeout(() => this.show(pending), message.holdMs);
  }

  private moveToProcess(journal: string): void {
    this.journal = journal;
    this.kind = "process";
    void this.stop();
    if (this.pending) this.ask(this.pending);
  }

  private show(pending: Pending): void {
    const result = pending.latest as Suggestions;
    clearTimeout(pending.hold);
    pending.shown = true;
    if (!result.loading) this.dropPending();
    pending.onResult(result);
  }

  /** Asks a new worker once more, without the code of the spec that ran last. */
  private recover(reason: string, command: string | undefined): void {
    this.worker = undefined;
    this.resetIdleTimer();
    this.muted = command;
    this.kind = "thread";
    this.log(`the suggestion worker ${reason}${this.muted ? ` (last spec: ${this.muted})` : ""}`);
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

/** `host`: the machine that the shell runs on, if it is not this one. */
export function createSuggestClient(log: (message: string) => void, host?: RemoteHost): SuggestClient {
  return new WorkerClient(log, host);
}
