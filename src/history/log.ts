/**
 * The shell's history is the only record of what was typed: what the shell would not keep, or has forgotten, is not
 * here either. Nothing is guessed from a line's text. Three things tell what the shell keeps:
 *
 * - Its history files, which are read again as they change.
 * - A copy of its memory, which stands in for the files once the hooks have made one: after `history -c` or
 *   `history -d N`, and in a shell whose history is a database.
 * - Its list of unsaved lines, where a rule of the person's may refuse a line. A line of this tab stays only if that
 *   list or the saved history has it.
 */
import type { Machine } from "../machine/machine.ts";
import { historyFileOf, parseHistoryCopy } from "../shells/history-formats.ts";
import type { ShellState } from "../shells/state.ts";
import { type Change, HistoryFile } from "./file.ts";
import { ENTRY_START, MAX_HITS, PackedLines } from "./packed.ts";
import { type Run, Runs } from "./runs.ts";

/** Only the lines of this tab have more than their text. */
export interface LoggedLine {
  text: string;
  cwd?: string;
  status?: number;
  /** When it started, in milliseconds since 1970. */
  at?: number;
}

const logged = ({ text, cwd, status, at }: Run): LoggedLine => ({ text, cwd, status, at });

/** The saved history and this tab's lines, as one. It leaves secrets in. */
export class HistoryLog {
  private files: HistoryFile[] = [];
  private copy: { name: string; text: string; lines: PackedLines } | undefined;
  private runs = new Runs();
  private enabled = false;
  private hasBeenRead = false;
  private reading: Promise<unknown> = Promise.resolve();
  private lastRun: Run | undefined;
  /** Only the saved history can tell whether the shell kept `lastRun`, and that is still being read. */
  private isLastInDoubt = false;

  constructor(private readonly machine: Machine) {}

  /** Reads what has changed since the last prompt. */
  follow(state: ShellState, enabled: boolean): Promise<void> {
    const { lastRun } = this;
    this.enabled = enabled;
    this.runs.file = historyFileOf(state);
    this.runs.ended(state.status);
    const isUnlisted = lastRun && !lastRun.written && state.unsavedHistory?.includes(lastRun.text) === false;
    this.isLastInDoubt = isUnlisted || state.historyCopy?.name !== this.copy?.name;
    // A line may start before the reading does, and this state says nothing about that one.
    const judged = new Set(this.runs.all);
    const reading = this.reading.then(async () => {
      await this.read(state, enabled, judged);
      if (this.lastRun === lastRun) this.isLastInDoubt = false;
    });
    this.reading = reading.catch(() => {});
    return reading;
  }

  /** Resolves once all that `follow` has been asked to read is in. */
  get settled(): Promise<unknown> {
    return this.reading;
  }

  /** Takes every line that starts to run, private or not. "" stands for one whose text is not known. */
  ran(commandLine: string, cwd: string): void {
    const text = commandLine.replaceAll(ENTRY_START, "").trimEnd();
    this.lastRun = text.startsWith(" ") ? undefined : this.runs.add(text, cwd);
    this.isLastInDoubt = false;
  }

  /** The line that has just run in this tab, if the shell kept it. That may be known only once `follow` has ended. */
  get last(): LoggedLine | undefined {
    const { lastRun: run, runs } = this;
    return run && !this.isLastInDoubt && runs.all.at(-1) === run ? logged(run) : undefined;
  }

  /** This tab's lines, oldest first, as plain data for the worker that takes over after a rest. */
  get journal(): Run[] {
    return this.runs.all;
  }

  set journal(runs: Run[]) {
    this.runs = new Runs(runs);
  }

  /** Newest first, with repeats. */
  newest(count: number): LoggedLine[] {
    if (!this.enabled) return [];
    const lines: LoggedLine[] = [];
    const written = new Map<string, Run[]>();
    for (const run of this.runs.newestFirst()) {
      if (run.written) written.set(run.text, [...(written.get(run.text) ?? []), run]);
      else lines.push(logged(run));
    }
    for (const text of this.saved(ENTRY_START, count)) {
      const run = written.get(text)?.shift();
      lines.push(run ? logged(run) : { text });
    }
    return lines.slice(0, count);
  }

  /** The lines of the whole history that hold this text: newest first, with repeats, up to `limit` saved ones. */
  *holding(text: string, limit = MAX_HITS): Generator<string> {
    if (!this.enabled) return;
    for (const run of this.runs.newestFirst())
      if (!run.written && (ENTRY_START + run.text).includes(text)) yield run.text;
    yield* this.saved(text, limit);
  }

  /** As `holding`, for the lines that start with this text. */
  startingWith(text: string, limit = MAX_HITS): Generator<string> {
    return this.holding(ENTRY_START + text, limit);
  }

  private *saved(text: string, limit = MAX_HITS): Generator<string> {
    let hits = 0;
    for (const { lines } of this.copy ? [this.copy] : this.files) {
      for (const line of lines.holding(text)) {
        if (hits++ === limit) return;
        yield line;
      }
    }
  }

  private async read(state: ShellState, enabled: boolean, judged: Set<Run>): Promise<void> {
    const { unsavedHistory } = state;
    const forget = (isGone: (run: Run) => boolean): void =>
      this.runs.forget((run) => judged.has(run) && isGone(run));
    const newestSaved = (): string[] => [...this.saved(ENTRY_START)];
    const had = newestSaved();
    const isNewCopy = this.takeCopy(state);
    const changes = await this.refreshFiles(state, enabled);
    // On the first read nothing is new: a line there that this tab has run too is from another day.
    if (this.hasBeenRead && (isNewCopy || changes.some(({ lost }) => lost))) {
      const lines = newestSaved();
      const [before, after] = [new Set(had), new Set([...lines, ...(unsavedHistory ?? [])])];
      forget(({ text, written }) => !after.has(text) && (isNewCopy || written || before.has(text)));
      this.runs.markWritten(lines.reverse());
    }
    this.runs.markWritten(changes.flatMap(({ added }) => added));
    if (unsavedHistory) {
      const kept = new Set([...unsavedHistory, ...newestSaved()]);
      forget(({ text, written }) => !written && !kept.has(text));
    }
    this.hasBeenRead = true;
  }

  /** Returns whether there is a copy that was not there before. */
  private takeCopy({ historyCopy: copy, shell }: ShellState): boolean {
    if (copy?.name === this.copy?.name && copy?.text === this.copy?.text) return false;
    this.copy = copy && { ...copy, lines: new PackedLines() };
    this.copy?.lines.add(parseHistoryCopy(this.copy.text, shell));
    return this.copy !== undefined;
  }

  private refreshFiles(state: ShellState, enabled: boolean): Promise<Change[]> {
    const { shell, sharedHistoryFile } = state;
    const paths =
      enabled && !this.copy ? [historyFileOf(state), sharedHistoryFile ?? ""].filter(Boolean) : [];
    this.files = [...new Set(paths)].map(
      (path) =>
        this.files.find((file) => file.path === path && file.shell === shell) ??
        new HistoryFile(path, shell, this.machine),
    );
    return Promise.all(this.files.map((file) => file.refresh()));
  }
}
