import type { PromptMark } from "../parser/marks.ts";
import type { ShellState } from "../shells/state.ts";
import type { StateDump } from "../shells/state-dump.ts";
import type { PromptState } from "./link.ts";

/** Shells are seldom nested deeper. */
const MAX_COPIES = 4;

/** The line that bash has added to its history, given its newest entries before and now. Each starts with its number. */
function addedLine(previous: string, entry: string, hasLostSome: boolean): string | undefined {
  const [[, before = "", oldText] = [], [, now = "", text] = []] = [previous, entry].map(
    (numbered) => /^ *(\d+)[ *] (.*)\n$/s.exec(numbered) ?? [],
  );
  // With erasedups, a new line may take the number of the last.
  return Number(now) > Number(before) || (!hasLostSome && text !== oldText) ? text : undefined;
}

/** Makes the shell's state of what the hooks write at each prompt, and of what they wrote at earlier ones. */
export class PromptStates {
  private dump: StateDump | undefined;
  private pid = 0;
  /** Each shell's copy of its history, by pid. It is kept here, so that no line stays on disk. */
  private readonly copies = new Map<number, { name: string; text: string }>();

  /** A copy that is yet to be read and deleted. Call `keep` with its text before `next`. */
  newCopy(
    { copiedWith: name }: StateDump,
    prompt: PromptMark,
  ): { file: string; keep(text?: string): void } | undefined {
    const { copies } = this;
    // After `exec`, a shell has the same pid and counts its states anew.
    if (!name || (copies.get(prompt.pid)?.name === name && name !== prompt.stateFile)) return undefined;
    const copy = { name, text: "" };
    // The first is the tab's own shell's.
    if (copies.size === MAX_COPIES && !copies.has(prompt.pid)) copies.delete([...copies.keys()][1] as number);
    copies.set(prompt.pid, copy);
    return { file: `${name}.history`, keep: (text = "") => Object.assign(copy, { text }) };
  }

  next(
    dump: StateDump,
    { pid, status }: PromptMark,
    known: Pick<ShellState, "shell" | "executable" | "cwd">,
  ): Omit<PromptState, "ownEnvironment"> {
    const previous = pid === this.pid ? this.dump : undefined;
    this.pid = pid;
    this.dump = dump;
    const { viMode, lastHistoryEntry = "", copiedWith, ...rest } = dump;
    const historyCopy = copiedWith ? this.copies.get(pid) : undefined;
    const ran =
      previous &&
      addedLine(previous.lastHistoryEntry ?? "", lastHistoryEntry, copiedWith !== previous.copiedWith);
    return { state: { ...rest, ...known, status, historyCopy }, viMode, ran };
  }
}
