import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { maskedStdio } from "./private-descriptor.ts";

/** `git branch` with 100,000 branches prints about 4 MB; a flood is cut here. */
const MAX_OUTPUT_BYTES = 8 << 20;
/** Each line becomes an object in some spec's code, so short lines need a limit of their own. */
const MAX_OUTPUT_LINES = 200_000;
/** After a program ends, only a daemon that left its group can still hold the pipes. */
const PIPE_WAIT_MS = 100;
/** An argument rarely has more generators than this, and a laptop should stay quiet. */
const MAX_RUNNING = 4;

export interface ProcessOptions {
  cwd: string;
  env: Record<string, string>;
  signal: AbortSignal;
  trackProcessGroup(pid: number): () => void;
}

let running = 0;
const waiting: (() => void)[] = [];

/** Runs a program with no shell and no terminal, in a process group that ends with it or with the signal. */
export async function runProcess(argv: string[], options: ProcessOptions): Promise<Fig.ExecuteCommandOutput> {
  if (running >= MAX_RUNNING) await new Promise<void>((resolve) => waiting.push(resolve));
  else running++;
  try {
    options.signal.throwIfAborted();
    return await start(argv, options);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

function firstLines(text: string): string {
  let end = 0;
  for (let line = 0; line < MAX_OUTPUT_LINES; line++) {
    end = text.indexOf("\n", end) + 1;
    if (end === 0) return text;
  }
  return text.slice(0, end);
}

function start(
  [program = "", ...args]: string[],
  options: ProcessOptions,
): Promise<Fig.ExecuteCommandOutput> {
  const { cwd, env, signal } = options;
  return new Promise((resolve, reject) => {
    const stdio = maskedStdio("ignore", "pipe", "pipe");
    const child = spawn(program, args, { cwd, env, detached: true, stdio }) as ChildProcessWithoutNullStreams;
    child.on("error", reject);
    const { pid } = child;
    if (pid === undefined) return;
    const untrack = options.trackProcessGroup(pid);
    let pipeWait: NodeJS.Timeout | undefined;
    const stop = (): void => {
      // Once it has ended, its id may be another process's.
      if (!pipeWait) killGroup(pid);
      child.stdout.destroy();
      child.stderr.destroy();
    };
    let size = 0;
    const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => {
        size += chunk.length;
        if (size > MAX_OUTPUT_BYTES) stop();
        else chunks.push(chunk);
      });
      return (): string => {
        const text = Buffer.concat(chunks).toString();
        // The cut may have fallen inside a name.
        return firstLines(size > MAX_OUTPUT_BYTES ? text.slice(0, text.lastIndexOf("\n") + 1) : text);
      };
    }) as [() => string, () => string];
    const abort = (): void => {
      stop();
      reject(signal.reason);
    };
    signal.addEventListener("abort", abort, { once: true });
    // What it left in the background would hold the pipes open.
    child.on("exit", () => {
      killGroup(pid);
      untrack();
      // The extra turn reads what is already in the pipes.
      pipeWait = setTimeout(() => setImmediate(stop), PIPE_WAIT_MS);
    });
    child.on("close", (status) => {
      clearTimeout(pipeWait);
      signal.removeEventListener("abort", abort);
      if (!signal.aborted) resolve({ stdout: stdout(), stderr: stderr(), status: status ?? 1 });
    });
  });
}

export function killGroup(pid: number): void {
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // It has ended.
  }
}
