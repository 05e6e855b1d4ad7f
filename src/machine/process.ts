// The one place that starts programs on this machine for the engine.
import {
  type ChildProcess,
  type ChildProcessWithoutNullStreams,
  type IOType,
  spawn,
} from "node:child_process";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { attempt } from "../base/attempt.ts";
import { cacheDirectory } from "../base/paths.ts";
import { quietShimVariables } from "./developer-tools.ts";
import type { Command, Output } from "./machine.ts";
import { maskedStdio } from "./private-descriptor.ts";

/** `git branch` with 100,000 branches prints about 4 MB; a flood is cut here. */
const MAX_OUTPUT_BYTES = 8 << 20;
/** Each line becomes an object in some spec's code, so short lines need a limit of their own. */
const MAX_OUTPUT_LINES = 200_000;
/** After a program ends, only a daemon that left its group can still hold the pipes. */
const PIPE_WAIT_MS = 100;
/** An argument rarely has more generators than this, and a laptop should stay quiet. */
const MAX_RUNNING = 4;

/** Registers a process group that must die with the worker. The result is called once the group has ended. */
export type TrackProcessGroup = (pid: number) => () => void;

let running = 0;
const waiting: (() => void)[] = [];

/** Runs a program with no shell and no terminal, in a process group that ends with it or with the signal. */
export async function runProcess(
  command: Command,
  signal: AbortSignal,
  track: TrackProcessGroup,
): Promise<Output> {
  if (running >= MAX_RUNNING) await new Promise<void>((resolve) => waiting.push(resolve));
  else running++;
  let cwd = command.cwd;
  try {
    cwd ??= await makeEmptyFolder(command.env);
    signal.throwIfAborted();
    const child = startProcess({ ...command, cwd }, ["ignore", "pipe", "pipe"], track);
    return await outputOf(child as ChildProcessWithoutNullStreams, command.encoding, signal);
  } finally {
    if (cwd && !command.cwd) await rm(cwd, { recursive: true, force: true }).catch(() => {});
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

/** Tools look for their config in the folders above too, and anyone can write to /tmp. So that is the last resort. */
async function makeEmptyFolder(env: Command["env"]): Promise<string> {
  try {
    await mkdir(cacheDirectory(env), { recursive: true, mode: 0o700 });
    return await mkdtemp(join(cacheDirectory(env), "empty-"));
  } catch {
    return mkdtemp(join(tmpdir(), "ghostline-empty-"));
  }
}

/** Starts a program in a process group of its own, which ends when the program does. */
export function startProcess(
  { argv: [program = "", ...args], cwd, env }: Command & { cwd: string },
  stdio: (IOType | number)[],
  track: TrackProcessGroup,
): ChildProcess {
  const child = spawn(program, args, {
    cwd,
    env: { ...quietShimVariables(), ...env },
    detached: true,
    stdio: maskedStdio(...stdio),
  });
  const { pid } = child;
  if (pid === undefined) return child;
  const untrack = track(pid);
  // What it left in the background would hold the pipes open.
  return child.on("exit", () => {
    killGroup(pid);
    untrack();
  });
}

function outputOf(
  child: ChildProcessWithoutNullStreams,
  encoding: Command["encoding"],
  signal: AbortSignal,
): Promise<Output> {
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    const { pid } = child;
    if (pid === undefined) return;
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
        const text = Buffer.concat(chunks).toString(encoding);
        // The cut may have fallen inside a name.
        return firstLines(size > MAX_OUTPUT_BYTES ? text.slice(0, text.lastIndexOf("\n") + 1) : text);
      };
    }) as [() => string, () => string];
    const abort = (): void => {
      stop();
      reject(signal.reason);
    };
    signal.addEventListener("abort", abort, { once: true });
    child.on("exit", () => {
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

/** The group may have ended already. */
export const killGroup = (pid: number): void => void attempt(() => process.kill(-pid, "SIGKILL"));
