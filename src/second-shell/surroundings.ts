import type { Settings } from "../config/settings.ts";
import type { Machine } from "../machine/machine.ts";
import type { Trust } from "../machine/trust.ts";
import type { ShellState } from "../shells/state.ts";
import type { Context } from "../suggest/context.ts";

/** What the second shell needs of a pass, for a question that may outlive it. */
export interface SourceContext {
  state: ShellState;
  settings: Settings;
  machine: Machine;
  signal: AbortSignal;
  trust: Pick<Trust, "covers">;
  /** The person pressed Tab. */
  asked?: boolean;
  /** Registers a process group that must die with the worker. Call the result once it has ended. */
  trackProcessGroup(pid: number): () => void;
}

export function sourceContext({ prompt, question }: Context, signal: AbortSignal): SourceContext {
  const { state, settings, machine, executor, lasting } = prompt;
  const { trackProcessGroup } = lasting;
  return {
    state,
    settings,
    machine,
    signal,
    trust: executor.trust,
    asked: question.asked,
    trackProcessGroup,
  };
}
