// The two ways to run the engine. A thread is the cheaper, and serves until a person's own JavaScript is needed. That
// gets a process: one huge allocation makes V8 abort a thread's whole process, which would take the shell with it.
import { spawn } from "node:child_process";
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { Worker } from "node:worker_threads";
import { codeCachePath } from "../../base/bundle.ts";
import { packageFile } from "../../base/paths.ts";
import { type HeldFiles, heldFiles, holdShipped, readShipped } from "../../base/shipped.ts";
import { maskedStdio } from "../../machine/private-descriptor.ts";
import type { Setup, ToWorker } from "./protocol.ts";
import { restoreDefaultFlags } from "./v8-flags.ts";

/** A small young generation keeps a tab small. The old one holds a folder of 200,000 files several times over. */
const HEAP = { maxYoungGenerationSizeMb: 3, maxOldGenerationSizeMb: 384 };
const FIRST_FILE = "dist/worker-start.cjs";

export interface Transport {
  /** Emits `message`, `error` and `exit`. */
  readonly events: NodeJS.EventEmitter;
  /** The package's files, by the descriptors that they have in the worker. */
  readonly files: HeldFiles;
  send(message: Setup | ToWorker): void;
  /** Keeps this process alive until the worker has exited. */
  ref(): void;
  kill(): void;
}

/** Opens all that the tab may still load, so that an upgrade cannot replace it. Returns the worker's first code. */
function prepareSource(): string {
  if (!(FIRST_FILE in heldFiles())) {
    holdShipped("dist", (name) => name.endsWith(".cjs"));
    holdShipped("dist/code", (name) => name.endsWith(basename(codeCachePath(""))));
    holdShipped("dist/corpus");
    holdShipped("dist/custom", (name) => name.endsWith(".cjs"));
  }
  return `var __dirname=${JSON.stringify(packageFile("dist"))};${readShipped(FIRST_FILE)}`;
}

export function startThread(): Transport {
  restoreDefaultFlags();
  try {
    realpathSync.native(".");
  } catch {
    // The shell's folder has been deleted, and a thread cannot start in such a one.
    process.chdir("/");
  }
  // `stdout` and `stderr` keep what a spec prints from the terminal.
  const options = { eval: true, execArgv: [], env: {}, stdout: true, stderr: true, resourceLimits: HEAP };
  const thread = new Worker(prepareSource(), options);
  thread.unref();
  return {
    events: thread,
    files: heldFiles(),
    send: (message) => thread.postMessage(message),
    ref: () => thread.ref(),
    kill: () => void thread.terminate(),
  };
}

export function startChildProcess(): Transport {
  const flags = ["--max-semi-space-size=1", `--max-old-space-size=${HEAP.maxOldGenerationSizeMb}`];
  const source = prepareSource();
  const held = Object.entries(heldFiles());
  const standard = ["ignore", "ignore", "ignore"] as const;
  const [, , , , ...inherited] = maskedStdio(
    ...standard,
    "ignore",
    ...held.map(([, descriptor]) => descriptor),
  );
  const { LD_LIBRARY_PATH, GLIBC_TUNABLES } = process.env;
  const child = spawn(process.execPath, [...flags, "--eval", source], {
    argv0: "ghostline",
    cwd: "/",
    env: { LD_LIBRARY_PATH, GLIBC_TUNABLES },
    stdio: [...standard, "ipc", ...inherited],
    serialization: "advanced",
  });
  const kill = (): void => void child.kill("SIGKILL");
  // One that loops would never notice that the tab has gone.
  process.once("exit", kill);
  child.on("exit", () => process.off("exit", kill));
  // One that could not start has no exit of its own.
  child.on("error", () => child.pid ?? child.emit("exit", 127));
  child.unref();
  child.channel?.unref();
  return {
    events: child,
    files: Object.fromEntries(held.map(([path], index) => [path, standard.length + 1 + index])),
    // A message to a process that has died is lost, and its exit is reported next.
    send: (message) => child.send?.(message, () => {}),
    ref: () => child.ref(),
    kill,
  };
}
