import type { Machine } from "../machine/machine.ts";
import { expandAliases } from "../shells/aliases.ts";
import { historyFileOf } from "../shells/history-formats.ts";
import { parseLine } from "../shells/language.ts";
import type { ShellState } from "../shells/state.ts";
import { HistoryFile } from "./file.ts";
import { ENTRY_START, MAX_ENTRY_LENGTH, MAX_HITS } from "./packed.ts";
import { editsHistory, filtersHistory } from "./privacy.ts";
import { type Run, Runs } from "./runs.ts";

/** Only the lines of this tab have more than their text. */
export interface LoggedLine {
  text: string;
  cwd?: string;
  status?: number;
  /** When it started, in milliseconds since 1970. */
  at?: number;
  isThisTab?: boolean;
}

const logged = ({ text, cwd, status, at }: Run): LoggedLine => ({ text, cwd, status, at, isThisTab: true });

/** The shell's history files and this tab's lines, as one. It holds only what the shell keeps, secrets included. */
export class HistoryLog {
  private files: HistoryFile[] = [];
  private runs = new Runs();
  private state: ShellState | undefined;
  private enabled = false;
  private hasBeenRead = false;
  private reading: Promise<unknown> = Promise.resolve();
  private lastRun: Run | undefined;

  constructor(private readonly machine: Machine) {}

  /** Reads what the files have gained since the last prompt. `last` is up to date as soon as this is called. */
  follow(state: ShellState, enabled: boolean): Promise<void> {
    this.state = state;
    this.enabled = enabled;
    this.runs.ended(state.status);
    const reading = this.reading.then(() => this.read(state, enabled));
    this.reading = reading.catch(() => {});
    return reading;
  }

  /** Takes every line that starts to run, private or not. */
  ran(commandLine: string, cwd: string): void {
    const { state } = this;
    this.lastRun = undefined;
    if (!state || commandLine.length > MAX_ENTRY_LENGTH) return;
    const aliases = new Map(state.aliases);
    const isEdit = parseLine(`${commandLine}\n`, state.shell).commands.some((words) =>
      editsHistory(expandAliases(words, aliases, state.shell).map(({ text }) => text)),
    );
    if (isEdit) this.runs = new Runs();
    if (isEdit || commandLine.startsWith(" ") || filtersHistory(state)) return;
    this.lastRun = this.runs.add(commandLine.replaceAll(ENTRY_START, "").trimEnd(), cwd);
  }

  /** The line that has just run in this tab, if the shell kept it. */
  get last(): LoggedLine | undefined {
    return this.lastRun && logged(this.lastRun);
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
    const lines = this.runs.unwritten().map(logged);
    const written = new Map<string, Run[]>();
    for (const run of this.runs.written()) written.set(run.text, [...(written.get(run.text) ?? []), run]);
    for (const text of this.saved(ENTRY_START)) {
      if (lines.length >= count) break;
      const run = written.get(text)?.shift();
      lines.push(run ? logged(run) : { text });
    }
    return lines.slice(0, count);
  }

  /** The lines of the whole history that hold this text: newest first, with repeats, up to `MAX_HITS` of them. */
  *holding(text: string): Generator<string> {
    if (!this.enabled) return;
    for (const run of this.runs.unwritten()) if ((ENTRY_START + run.text).includes(text)) yield run.text;
    let hits = 0;
    for (const line of this.saved(text)) {
      yield line;
      if (++hits === MAX_HITS) return;
    }
  }

  /** As `holding`, for the lines that start with this text. */
  startingWith(text: string): Generator<string> {
    return this.holding(ENTRY_START + text);
  }

  private *saved(text: string): Generator<string> {
    for (const file of this.files) yield* file.lines.holding(text);
  }

  private newestSaved(): string[] {
    const lines: string[] = [];
    for (const line of this.saved(ENTRY_START)) if (lines.push(line) === MAX_HITS) break;
    return lines;
  }

  private async read(state: ShellState, enabled: boolean): Promise<void> {
    const { shell, sharedHistoryFile } = state;
    const paths = enabled ? [historyFileOf(state), sharedHistoryFile ?? ""].filter(Boolean) : [];
    const had = this.newestSaved();
    this.files = [...new Set(paths)].map(
      (path) =>
        this.files.find((file) => file.path === path && file.shell === shell) ??
        new HistoryFile(path, shell, this.machine),
    );
    const changes = await Promise.all(this.files.map((file) => file.refresh()));
    if (changes.some(({ lost }) => lost)) {
      const has = this.newestSaved();
      this.runs.forgetDeleted(new Set(had), new Set(has));
      // On the first read nothing is new: a line there that this tab has run too is from another day.
      if (this.hasBeenRead) this.runs.markWritten(has.reverse());
    }
    this.runs.markWritten(changes.flatMap(({ added }) => added));
    this.hasBeenRead = true;
  }
}
