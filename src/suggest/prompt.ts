import type { Settings } from "../config/settings.ts";
import { Executor } from "../machine/executor.ts";
import { localMachine } from "../machine/local.ts";
import type { Machine } from "../machine/machine.ts";
import type { ShellState } from "../shells/state.ts";

let nextId = 0;

/** What holds from one prompt to the next command, or to a refresh. */
export class Prompt {
  readonly id = nextId++;
  readonly aliases: ReadonlyMap<string, string>;
  readonly executor: Executor;
  /** Words on this line that were names on offer, and so are no secrets. */
  readonly recognised = new Set<string>();

  constructor(
    readonly state: ShellState,
    readonly settings: Settings,
    trackProcessGroup: (pid: number) => () => void,
    readonly machine: Machine = localMachine(trackProcessGroup),
  ) {
    this.aliases = new Map(state.aliases);
    this.executor = new Executor(state, settings, trackProcessGroup, machine);
  }
}
