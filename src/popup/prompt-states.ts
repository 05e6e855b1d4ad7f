import type { PromptMark } from "../parser/marks.ts";
import type { ShellState } from "../shells/state.ts";
import type { StateDump } from "../shells/state-dump.ts";
import type { PromptState } from "./link.ts";

/** Shells are seldom nested deeper. */
const MAX_COPIES = 4;

/** One of bash's entries, as `history` lists it. */
function parseEntry(listed = ""): { number: number; text?: string } {
  const [, number = 0, text] = /^ *(\d+)[ *] (.*)\n$/s.exec(listed) ?? [];
  return { number: Number(number), text };
}

function addedLine(previous: StateDump, dump: StateDump): string | undefined {
  const [before, now] = [parseEntry(previous.lastHistoryEntry), parseEntry(dump.lastHistoryEntry)];
  const hasLostSome = dump.copiedWith !== previous.copiedWith;
  // With erasedups, a new line may take the number of the last.
  return now.number > before.number || (!hasLostSome && now.text !== before.text) ? now.text : undefined;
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
    const { viMode, lastHistoryEntry, copiedWith, ...rest } = dump;
    const historyCopy = copiedWith ? this.copies.get(pid) : undefined;
    return {
      state: { ...rest, ...known, status, historyCopy },
      viMode,
      ran: previous && addedLine(previous, dump),
      newestEntry: parseEntry(lastHistoryEntry).text,
    };
  }
}
