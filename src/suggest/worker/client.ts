import type { Settings } from "../../config/settings.ts";
import type { RemoteHost } from "../../machine/remote.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Line, Suggestion, Suggestions } from "../types.ts";
import { compactHeap } from "./compact.ts";
import type { FromWorker, ToWorker } from "./protocol.ts";
import { WorkerThread } from "./thread.ts";

export interface SuggestOptions {
  refresh?: boolean;
  /** Fills in `explanation`. */
  explain?: boolean;
  /** Asks for `prediction` alone, as on an empty prompt: no rows are worked out. Only git may run, to check a branch. */
  predictOnly?: boolean;
  /** The person pressed Tab on this line, so what the bare shell would run for it may run. */
  asked?: boolean;
}

/** The engine as its callers see it: a worker that is started, watched, ended for a rest, and started again. */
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
  /**
   * Kills every child process before it returns. Resolves when the worker has ended, which one inside a call to a
   * dead mount never does.
   */
  close(): Promise<void>;
}

/**
 * The worker and the bridge's shell are over half of a tab's memory, so they end when the tab has rested this long.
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
  private thread: WorkerThread | undefined;
  private current: ToWorker | undefined;
  private pending: Pending | undefined;
  private closed = false;
  private nextId = 0;
  /** Loading leaves some 3 MB of garbage in this thread. Collecting it stalls the relay, so it awaits a new prompt. */
  private tidying: "not yet" | "at the next prompt" | "done" = "not yet";
  private restTimer: NodeJS.Timeout | undefined;
  /** The journal has been asked for, and the worker has been sent nothing since. */
  private dozing = false;
  /** What the last worker to rest had learnt in this tab. */
  private journal: string | undefined;
  /** The command whose spec took the last worker down. Its code stays off until the next prompt. */
  private muted: string | undefined;

  constructor(
    private readonly log: (message: string) => void,
    private readonly host: RemoteHost | undefined,
  ) {}

  update(state: ShellState, settings: Settings): void {
    this.current = { type: "update", state, settings };
    this.muted = undefined;
    if (this.thread) this.send(this.current);
    else this.start();
    if (this.tidying !== "at the next prompt") return;
    this.tidying = "done";
    setImmediate(compactHeap);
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
    if (kind === "history" || !names[0]) return;
    this.start();
    this.send({ type: "accepted", line, name: names[0] });
  }

  ran(commandLine: string): void {
    this.drop();
    if (this.tidying === "not yet") this.tidying = "at the next prompt";
    this.start();
    this.send({ type: "ran", commandLine });
  }

  close(): Promise<void> {
    this.drop();
    this.closed = true;
    return this.stop();
  }

  private send(message: ToWorker): void {
    this.thread?.send(message);
    this.putOffRest();
  }

  private putOffRest(): void {
    this.dozing = false;
    clearTimeout(this.restTimer);
    this.restTimer = this.thread && setTimeout(() => this.doze(), REST_AFTER_MS).unref();
  }

  private doze(): void {
    if (this.pending) {
      this.putOffRest();
      return;
    }
    this.dozing = true;
    this.thread?.send({ type: "rest" });
    this.thread?.watch();
  }

  private async rest(journal: string): Promise<void> {
    this.journal = journal;
    if (!this.dozing) return;
    await this.stop();
    if (!this.thread && !this.closed) await compactHeap();
  }

  private drop(): void {
    clearTimeout(this.pending?.hold);
    this.pending = undefined;
  }

  private ask(pending: Pending): void {
    this.start();
    if (!this.thread) {
      queueMicrotask(() => this.giveUp(pending));
      return;
    }
    this.send({ ...pending.message, muted: this.muted });
    this.thread.watch();
  }

  start(): void {
    if (this.thread || this.closed) return;
    try {
      this.thread = new WorkerThread(
        {
          message: (message) => this.receive(message),
          lost: (reason, command) => this.recover(reason, command),
          isAwaited: () => this.pending !== undefined || this.dozing,
        },
        this.host,
      );
      if (this.journal) this.send({ type: "restore", journal: this.journal });
      if (this.current) this.send(this.current);
    } catch (error) {
      this.log(`the suggestion worker did not start: ${error}`);
    }
  }

  private async stop(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    this.putOffRest();
    await thread?.end();
  }

  private receive(message: FromWorker): void {
    const { pending } = this;
    if (message.type === "log") this.log(message.message);
    if (message.type === "journal") void this.rest(message.journal);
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

  /** Asks a new worker once more, without the code of the spec that ran last. */
  private recover(reason: string, command: string | undefined): void {
    this.thread = undefined;
    this.putOffRest();
    this.muted = command;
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
