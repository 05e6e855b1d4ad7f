import type { Settings } from "../config/settings.ts";
import type { OutputCache } from "../generators/cache.ts";
import type { History } from "../history/history.ts";
import { Executor } from "../machine/executor.ts";
import type { Machine } from "../machine/machine.ts";
import type { SecondShell } from "../second-shell/second-shell.ts";
import type { ShellState } from "../shells/state.ts";
import type { Scorer } from "./score/model.ts";

/** What outlives a prompt. */
export interface TabServices {
  cache: OutputCache;
  history: History;
  scorer: Scorer;
  secondShell: SecondShell;
  trackProcessGroup(pid: number): () => void;
}

/** What holds from one prompt to the next command, or to a refresh. */
export class Prompt {
  readonly aliases: ReadonlyMap<string, string>;
  readonly executor: Executor;
  private readonly made = new Map<unknown, unknown>();

  constructor(
    readonly id: number,
    readonly state: ShellState,
    readonly settings: Settings,
    readonly machine: Machine,
    readonly services: TabServices,
  ) {
    this.aliases = new Map(state.aliases);
    this.executor = new Executor(state, settings, machine);
  }

  /** What `make` returns, made once for this prompt. This is where a source keeps its state. */
  once<T>(make: (prompt: Prompt) => T): T {
    if (!this.made.has(make)) this.made.set(make, make(this));
    return this.made.get(make) as T;
  }
}
