// node-pty leaves the PTY's descriptor open across exec, and Node cannot change that. A generator that
// inherited it could type into the shell, and a daemon that it started would keep a closed tab's shell alive.
import type { IOType } from "node:child_process";
import { openSync } from "node:fs";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const KEY = "ghostline.privateDescriptor";

/** Holds for this thread, and for workers started from now on. */
export function keepFromChildren(descriptor: number): void {
  if (!getEnvironmentData(KEY)) setEnvironmentData(KEY, [descriptor, openSync("/dev/null", "r")]);
}

/** A `stdio` option that also puts /dev/null in the place of the private descriptor. */
export function maskedStdio(...stdio: (IOType | number)[]): (IOType | number)[] {
  const [descriptor = 0, nothing = 0] = (getEnvironmentData(KEY) ?? []) as number[];
  if (descriptor < stdio.length) return stdio;
  return [...stdio, ...Array<IOType>(descriptor - stdio.length).fill("ignore"), nothing];
}
