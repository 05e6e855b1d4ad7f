import type { Settings } from "../config/settings.ts";
import type { Machine } from "../machine/machine.ts";
import type { ShellState } from "../shells/state.ts";
import type { Context } from "./context.ts";

/** What a source outside the spec engine may use. */
export interface SourceContext {
  state: ShellState;
  settings: Settings;
  machine: Machine;
  signal: AbortSignal;
  /** The executor's verdict on letting this command line's program, or its completion script, run here. */
  mayRun(words: readonly string[]): boolean;
  /** Whether a directory lies under one given to `ghostline trust`. */
  isTrusted(directory: string): boolean;
  /** Registers a process group that must die with the worker. Call the result once it has ended. */
  trackProcessGroup(pid: number): () => void;
}

export function sourceContext({ prompt }: Context, signal: AbortSignal): SourceContext {
  const { state, settings, machine, executor } = prompt;
  const { mayRun, isTrusted, trackProcessGroup } = executor;
  return {
    state,
    settings,
    machine,
    mayRun,
    isTrusted,
    trackProcessGroup,
    signal,
  };
}
