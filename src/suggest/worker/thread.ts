import { basename } from "node:path";
import { Worker } from "node:worker_threads";
import { codeCachePath } from "../../base/bundle.ts";
import { packageFile } from "../../base/paths.ts";
import { heldFiles, holdShipped, readShipped } from "../../base/shipped.ts";
import { killGroup } from "../../machine/process.ts";
import type { RemoteHost } from "../../machine/remote.ts";
import type { FromWorker, ToWorker, WorkerData } from "./protocol.ts";
import { serveCalls } from "./remote-calls.ts";
import { allowCodeCaches, saveMemory } from "./v8-flags.ts";

const PING_MS = 250;
/** Three seconds of silence. The largest spec loads in a twentieth of that, which leaves room for a busy machine. */
const MAX_MISSED_PINGS = 12;
/** Only a spec that loops keeps the thread from its messages for this long. */
const END_PATIENCE_MS = 1000;
/** A small young generation keeps a tab small. The old one holds a folder of 200,000 files several times over. */
const HEAP = { maxYoungGenerationSizeMb: 3, maxOldGenerationSizeMb: 384 };
/** Four generators, the shell bridge, and those that are being killed. */
const MAX_GROUPS = 64;
const MAX_COMMAND_BYTES = 256;
const FIRST_FILE = "dist/worker-start.cjs";

export interface ThreadEvents {
  message(message: FromWorker): void;
  /** It died or fell silent. `command` is the one whose spec ran last. */
  lost(reason: string, command: string | undefined): void;
  /** Whether an answer is still awaited, so that the worker must be watched. */
  isAwaited(): boolean;
}

/** Everything that the tab may still load. */
function holdLateFiles(): void {
  if (FIRST_FILE in heldFiles()) return;
  holdShipped("dist", (name) => name.endsWith(".cjs"));
  holdShipped("dist/code", (name) => name.endsWith(basename(codeCachePath(""))));
  holdShipped("dist/corpus");
  holdShipped("dist/custom", (name) => name.endsWith(".cjs"));
}

/** One worker thread, from its start to its end, with the programs that it runs. */
export class WorkerThread {
  private readonly worker: Worker;
  private readonly groups = new Int32Array(new SharedArrayBuffer(MAX_GROUPS * Int32Array.BYTES_PER_ELEMENT));
  private readonly command = new Uint8Array(new SharedArrayBuffer(MAX_COMMAND_BYTES));
  private readonly exited: Promise<unknown>;
  private watchdog: NodeJS.Timeout | undefined;
  private missedPings = 0;
  private ended = false;

  constructor(
    private readonly events: ThreadEvents,
    host?: RemoteHost,
  ) {
    holdLateFiles();
    allowCodeCaches();
    const { groups, command } = this;
    const remote = host && { facts: host.facts, port: serveCalls(host.call) };
    const workerData: WorkerData = { files: heldFiles(), groups, command, remote };
    const source = `var __dirname=${JSON.stringify(packageFile("dist"))};${readShipped(FIRST_FILE)}`;
    // `stdout` and `stderr` keep what a spec prints from the terminal.
    const options = { eval: true, execArgv: [], env: {}, stdout: true, stderr: true, resourceLimits: HEAP };
    this.worker = new Worker(source, { ...options, workerData, transferList: remote && [remote.port] });
    this.worker.on("message", (json: string) => this.receive(json));
    this.worker.on("error", (error) => this.lose(`failed: ${error?.stack ?? error}`));
    this.worker.on("exit", (code) => this.lose(`exited with status ${code}`));
    this.exited = new Promise((resolve) => this.worker.once("exit", resolve));
    this.worker.unref();
  }

  send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  /** Pings the worker until no answer is awaited. */
  watch(): void {
    this.watchdog ??= setInterval(() => {
      if (this.missedPings++ >= MAX_MISSED_PINGS) this.lose("stopped answering");
      else if (this.missedPings === 1) this.send({ type: "ping" });
    }, PING_MS);
  }

  /**
   * Kills every child process before it returns. Resolves when the thread has ended. The thread is asked to end
   * itself: cutting it off inside Node's own code, such as zlib's, can abort the whole process.
   */
  async end(patienceMs = END_PATIENCE_MS): Promise<void> {
    this.ended = true;
    clearInterval(this.watchdog);
    this.worker.ref();
    this.send({ type: "end" });
    const cutOff = setTimeout(() => void this.worker.terminate(), patienceMs);
    this.killChildren();
    await this.exited;
    clearTimeout(cutOff);
    // It may have been starting one.
    this.killChildren();
  }

  private killChildren(): void {
    for (let slot = 0; slot < MAX_GROUPS; slot++) {
      const pid = Atomics.exchange(this.groups, slot, 0);
      if (pid > 0) killGroup(pid);
    }
  }

  private receive(json: string): void {
    if (this.ended) return;
    const message = JSON.parse(json) as FromWorker;
    this.missedPings = 0;
    saveMemory();
    if (message.type !== "pong") this.events.message(message);
    else if (!this.events.isAwaited()) {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
    }
  }

  private lose(reason: string): void {
    if (this.ended) return;
    void this.end(0);
    this.events.lost(reason, Buffer.from(this.command).toString().split("\0")[0] || undefined);
  }
}
