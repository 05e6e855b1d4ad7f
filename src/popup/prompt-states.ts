import type { PromptMark } from "../parser/marks.ts";
import type { ShellState } from "../shells/state.ts";
import { parseStateDump, type StateDump } from "../shells/state-dump.ts";
import type { PromptState } from "./link.ts";

/** Reads what the hooks write at each prompt. Where that is missing or cut short, the last one stands in. */
export class PromptStates {
  private dump: StateDump;
  private pid = 0;

  /** `env` serves until a state has been read. */
  constructor(env: ShellState["env"]) {
    const lists = { aliases: [], functions: [], builtins: [], variables: [], completionPath: [] };
    this.dump = { ...lists, env, historyFile: "", viMode: false, lastHistoryEntry: undefined };
  }

  next(
    text: string | undefined,
    { pid, status }: PromptMark,
    known: Pick<ShellState, "shell" | "executable" | "cwd">,
  ): Omit<PromptState, "ownEnvironment"> {
    const previousEntry = pid === this.pid ? this.dump.lastHistoryEntry : undefined;
    this.pid = pid;
    this.dump = parseStateDump(text ?? "") ?? this.dump;
    const { viMode, lastHistoryEntry, ...rest } = this.dump;
    const isNew = previousEntry !== undefined && lastHistoryEntry !== previousEntry;
    // Clearing the history leaves no entry, not even its own.
    const entry =
      lastHistoryEntry === "" ? "history -c" : /^ *\d+[ *] (.*)\n$/s.exec(lastHistoryEntry ?? "")?.[1];
    return { state: { ...rest, ...known, status }, viMode, ran: isNew ? entry : undefined };
  }
}
