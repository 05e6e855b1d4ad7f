import type { Settings } from "../config/settings.ts";
import type { Machine } from "../machine/machine.ts";
import type { Trust } from "../machine/trust.ts";
import type { ShellState } from "../shells/state.ts";

/** What the second shell needs in order to answer one question. */
export interface AskContext {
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
