import { spawn } from "node:child_process";
import { closeSync } from "node:fs";
import { constants } from "node:os";
import type { Size } from "../parser/size.ts";
import type { Program } from "../shells/program.ts";
import { inBash } from "./inner-terminal.ts";
import type { NativePty } from "./native.ts";

export interface Exit {
  code: number;
  signal: number;
}

type Child = ReturnType<NativePty["fork"]>;

/** node-pty's fork closes every other descriptor, so a program that is to inherit some is started by Node. */
function spawnWithDescriptors(
  native: NativePty,
  { file, args, env, cwd, descriptors = [] }: Program,
  { columns, rows }: Size,
  onExit: (exit: Exit) => void,
): Child {
  const { master, slave, pty } = native.open(columns, rows);
  // The first terminal that the leader of a session opens becomes its controlling one.
  const bash = inBash(`exec "$@" <>"$0" >&0 2>&0 ${master}<&- ${slave}<&-`, [pty, file, ...args]);
  const stdio = Array.from({ length: Math.max(...descriptors) + 1 }, (_, descriptor) =>
    descriptors.includes(descriptor) ? descriptor : descriptor === 0 ? slave : ("ignore" as const),
  );
  const child = spawn(bash.file, bash.args, { env, cwd, stdio, detached: true });
  if (child.pid === undefined) throw new Error(`cannot run ${bash.file}`);
  // A reader sees the end of a pipe only when every copy is closed.
  for (const descriptor of descriptors) closeSync(descriptor);
  child.on("exit", (code, signal) => {
    // Until now it has kept the terminal from hanging up while the child reopened it.
    closeSync(slave);
    onExit({ code: code ?? 0, signal: signal ? constants.signals[signal] : 0 });
  });
  return { fd: master, pid: child.pid };
}

export function startOnNewTerminal(
  { native, helper }: { native: NativePty; helper: string },
  program: Program,
  size: Size,
  onExit: (exit: Exit) => void,
): Child {
  const { file, args, env, cwd = "", descriptors } = program;
  if (descriptors?.length) return spawnWithDescriptors(native, program, size, onExit);
  const pairs = Object.entries(env).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${value}`,
  );
  return native.fork(file, args, pairs, cwd, size.columns, size.rows, -1, -1, true, helper, (code, signal) =>
    onExit({ code, signal }),
  );
}
