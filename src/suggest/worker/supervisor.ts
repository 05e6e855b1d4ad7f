import { killGroup } from "../../machine/process.ts";
import type { RemoteHost } from "../../machine/remote.ts";
import type { FromWorker, ToWorker } from "./protocol.ts";
import { CallServer } from "./remote-calls.ts";
import { startChildProcess, startThread, type Transport } from "./transport.ts";
import { setLowMemoryFlags } from "./v8-flags.ts";

const PING_MS = 250;
/**
 * How long a worker may be silent. A person's spec may well loop, so its process gets little time. A thread is more
 * likely to be sorting a huge folder on a busy machine, and the next thread would only begin that again.
 */
const SILENCE_MS = { process: 3000, thread: 20_000 };
/** A worker that is asked to exit gets this long, which only a loop outlasts. */
const EXIT_WAIT_MS = 1000;

export type WorkerKind = keyof typeof SILENCE_MS;

export interface SupervisorEvents {
  message(message: FromWorker): void;
  /** The worker died or fell silent. `command` is the one whose spec ran last. */
  lost(reason: string, command: string | undefined): void;
  /** Whether an answer is still awaited, so that the worker must be watched. */
  isAwaited(): boolean;
}

/** Looks after one worker from its start to its exit, and ends the programs that it leaves behind. */
export class Supervisor {
  private readonly transport: Transport;
  private readonly calls: CallServer | undefined;
  private readonly processGroups = new Set<number>();
  private readonly exited: Promise<unknown>;
  private lastSpec: string | undefined;
  private watchdog: NodeJS.Timeout | undefined;
  private missedPings = 0;
  private stopped = false;

  constructor(
    private readonly kind: WorkerKind,
    private readonly events: SupervisorEvents,
    host?: RemoteHost,
  ) {
    this.transport = kind === "thread" ? startThread() : startChildProcess();
    this.calls = host && new CallServer(host.call, (reply) => this.send(reply));
    const { events: worker, files } = this.transport;
    worker.on("message", (json: string) => this.receive(JSON.parse(json)));
    worker.prependListener("error", (error) => this.lose(`failed: ${error?.stack ?? error}`));
    worker.on("exit", (code, signal) => this.lose(`exited with ${signal ?? `status ${code}`}`));
    this.exited = new Promise((resolve) => worker.once("exit", resolve));
    this.transport.send({ files, facts: host?.facts });
  }

  send(message: ToWorker): void {
    this.transport.send(message);
  }

  /** Pings the worker until no answer is awaited. */
  watch(): void {
    this.watchdog ??= setInterval(() => {
      if (this.missedPings++ * PING_MS >= SILENCE_MS[this.kind]) this.lose("stopped answering");
      else if (this.missedPings === 1) this.send({ type: "ping" });
    }, PING_MS);
  }

  /**
   * Kills the worker's programs before it returns, and resolves when the worker has exited. The worker is asked to
   * exit: only it can reap those programs, and killing a thread inside Node's own code, such as zlib's, can abort
   * the whole process.
   */
  async stop(waitMs = EXIT_WAIT_MS): Promise<void> {
    this.stopped = true;
    clearInterval(this.watchdog);
    this.calls?.cancelAll();
    this.transport.ref();
    this.send({ type: "exit" });
    for (const pid of this.processGroups) killGroup(pid);
    const deadline = setTimeout(this.transport.kill, waitMs);
    await this.exited;
    clearTimeout(deadline);
  }

  private receive(message: FromWorker): void {
    if (message.type === "group") this.trackGroup(message.pid, message.isRunning);
    if (this.stopped) return;
    this.missedPings = 0;
    setLowMemoryFlags();
    if (message.type === "spec") this.lastSpec = message.command;
    else if (message.type === "call") void this.calls?.serve(message);
    else if (message.type !== "pong") this.events.message(message);
    else if (!this.events.isAwaited()) {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
    }
  }

  private trackGroup(pid: number, isRunning: boolean): void {
    if (!isRunning) this.processGroups.delete(pid);
    else if (this.stopped) killGroup(pid);
    else this.processGroups.add(pid);
  }

  private lose(reason: string): void {
    if (this.stopped) return;
    void this.stop(0);
    this.events.lost(reason, this.lastSpec);
  }
}
