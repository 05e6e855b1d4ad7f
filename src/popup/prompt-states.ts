import type { PromptMark } from "../parser/marks.ts";
import type { ShellState } from "../shells/state.ts";
import { parseStateDump, type StateDump } from "../shells/state-dump.ts";
import type { PromptState } from "./link.ts";

/** Reads what the hooks write at each prompt. */
export class PromptStates {
  private dump: StateDump | undefined;
  private pid = 0;

  /** Returns nothing for a state that is missing or cut short. The last one may name another cluster or history. */
  next(
    text: string | undefined,
    { pid, status }: PromptMark,
    known: Pick<ShellState, "shell" | "executable" | "cwd">,
  ): Omit<PromptState, "ownEnvironment"> | undefined {
    const dump = parseStateDump(text ?? "");
    if (!dump) return undefined;
    const previousEntry = pid === this.pid ? this.dump?.lastHistoryEntry : undefined;
    this.pid = pid;
    this.dump = dump;
    const { viMode, lastHistoryEntry, ...rest } = dump;
    const isNew = previousEntry !== undefined && lastHistoryEntry !== previousEntry;
    // Clearing the history leaves no entry, not even its own.
    const entry =
      lastHistoryEntry === "" ? "history -c" : /^ *\d+[ *] (.*)\n$/s.exec(lastHistoryEntry ?? "")?.[1];
    return { state: { ...rest, ...known, status }, viMode, ran: isNew ? entry : undefined };
  }
}
