import { setImmediate as nextTurn } from "node:timers/promises";
import type { Machine } from "../machine/machine.ts";
import { historyFileOf } from "../shells/history-formats.ts";
import { hasUnprintable } from "../shells/quoting.ts";
import type { ShellState } from "../shells/state.ts";
import { Model, type PastLine } from "../suggest/predict/model.ts";
import { type Sentence, sentenceOf } from "../suggest/predict/sentence.ts";
import { HistoryFile } from "./file.ts";
import { ENTRY_START, MAX_HITS } from "./packed.ts";
import { type Run, Runs } from "./runs.ts";
import { holdsSecret } from "./secrets.ts";

/** The newest lines that the model learns from: some weeks of work. Older ones are still found by their text. */
const MODEL_LINES = 2000;
/** Bounds the model's memory and the time for each word, where the lines are long. */
const MODEL_WORDS = 12_000;
/** Splitting this many new lines takes about two milliseconds. Keys are answered between such slices. */
const SLICE_LINES = 100;
/** The newest uses that seed the ranking of one command. */
const SEED_COMMANDS = 200;

const mayShow = (line: string): boolean => !hasUnprintable(line) && !holdsSecret(line);

/** The shell's history and this tab's own lines, as one. Nothing that it gives out holds a secret. */
export class History {
  /** Undefined until this prompt's history has been read. */
  model: Model | undefined;
  /** Pending while the history is being read. */
  reading: Promise<void> | undefined;
  hasBeenRead = false;
  private files: HistoryFile[] = [];
  private runs = new Runs();
  private typos = new Set<string>();
  /** The newest lines of the files, newest first, and how each line of the model splits. Undefined if it may not show. */
  private saved: string[] = [];
  private sentences = new Map<string, Sentence | undefined>();
  /** All the lines that start with `typed`. A longer line is looked for among those, and not in the whole history. */
  private narrowed: { typed: string; lines: string[] } | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly log: (error: unknown) => void,
  ) {}

  /** Starts to read what the files have gained since the last prompt. */
  follow(state: ShellState, enabled: boolean): void {
    this.runs.ended(state.status);
    this.model = undefined;
    const reading: Promise<void> = Promise.resolve(this.reading)
      // A later prompt has overtaken this one.
      .then(() => (this.reading === reading ? this.read(state, enabled) : undefined))
      .catch(this.log)
      .then((model) => {
        if (this.reading !== reading) return;
        this.model = model ?? undefined;
        this.reading = this.narrowed = undefined;
      });
    this.reading = reading;
  }

  ran(commandLine: string, folder: string): void {
    this.runs.add(commandLine.replaceAll(ENTRY_START, "").trimEnd(), folder);
  }

  /** Whether a recent line starts this program. */
  async hasRun(program: string): Promise<boolean> {
    await this.reading;
    return this.model?.programs().includes(program) ?? false;
  }

  forgetRuns(): void {
    this.model = undefined;
    this.runs = new Runs();
  }

  get journal(): Run[] {
    return this.runs.all;
  }

  set journal(runs: Run[]) {
    this.runs = new Runs(runs);
  }

  /** Distinct lines that go on from `typed`, newest first. */
  *startingWith(typed: string): Generator<string> {
    const { narrowed } = this;
    const isNarrowed = narrowed !== undefined && typed.startsWith(narrowed.typed);
    const lines = new Set<string>();
    let hits = 0;
    for (const line of isNarrowed ? narrowed.lines : this.holding(ENTRY_START + typed, { repeats: true })) {
      hits++;
      if (!line.startsWith(typed) || lines.has(line)) continue;
      lines.add(line);
      if (line.length > typed.length && mayShow(line)) yield line;
    }
    if (!isNarrowed && hits < MAX_HITS) this.narrowed = { typed, lines: [...lines] };
  }

  /** Distinct lines that hold each of these texts, newest first. */
  *holdingAll(texts: string[]): Generator<string> {
    const [longest = ENTRY_START] = texts.toSorted((a, b) => b.length - a.length);
    for (const line of this.holding(longest))
      if (texts.every((text) => line.includes(text)) && mayShow(line)) yield line;
  }

  /** The plain words of the newest uses of a command. A rough split is enough to rank by, and far quicker. */
  commands(name: string): string[][] {
    const commands: string[][] = [];
    for (const line of this.holding(`${name} `, { repeats: true })) {
      const isFit = this.sentences.has(line) ? this.sentences.get(line) : mayShow(line);
      for (const part of isFit ? line.split(/[;|&()`]/) : []) {
        const words: string[] = part.match(/(?:"[^"]*"|'[^']*'|\\.|\S)+/g) ?? [];
        const at = words.indexOf(name);
        if (at >= 0) commands.push(words.slice(at).map((word) => word.replace(/\\(.)|["']/g, "$1")));
      }
      if (commands.length >= SEED_COMMANDS) break;
    }
    return commands;
  }

  private *holding(text: string, { repeats = false } = {}): Generator<string> {
    if (!this.model) return;
    const own = this.runs.unwritten().filter((line) => (ENTRY_START + line).includes(text));
    const seen = new Set(this.typos);
    for (const lines of [own, ...this.files.map((file) => file.lines.holding(text))]) {
      for (const line of lines) {
        if (!seen.has(line)) yield line;
        if (!repeats) seen.add(line);
      }
    }
  }

  private async read(state: ShellState, enabled: boolean): Promise<Model | undefined> {
    const { shell, sharedHistoryFile } = state;
    const paths = enabled ? [historyFileOf(state), sharedHistoryFile ?? ""].filter(Boolean) : [];
    this.files = [...new Set(paths)].map(
      (path) =>
        this.files.find((file) => file.path === path && file.shell === shell) ??
        new HistoryFile(path, shell, this.machine),
    );
    const changes = await Promise.all(this.files.map((file) => file.refresh()));
    const had = new Set(this.saved);
    this.saved = this.files.flatMap((file) => [...file.lines.holding(ENTRY_START)]).slice(0, MODEL_LINES);
    const has = new Set(this.saved);
    // On the first read nothing is new: a line there that this tab has run too is from another day.
    const gained = changes.flatMap(({ added, lost }) =>
      lost && this.hasBeenRead ? this.saved.toReversed() : added,
    );
    if (changes.some(({ lost }) => lost)) this.runs.forgetDeleted(had, has);
    this.runs.markWritten(gained);
    this.hasBeenRead = true;
    this.typos = this.runs.typos();
    return enabled ? this.learn(state) : undefined;
  }

  private async learn(state: ShellState): Promise<Model> {
    const known = this.sentences;
    const sentences = new Map<string, Sentence | undefined>();
    const runs = this.runs.all.filter(({ text }) => !this.typos.has(text));
    const folders = new Map<string, string[]>();
    for (const { text, folder } of runs) folders.set(text, [...(folders.get(text) ?? []), folder]);
    const lines: PastLine[] = [];
    let [words, split] = [0, 0];
    const texts = [...this.runs.unwritten(), ...this.saved].filter((text) => !this.typos.has(text));
    for (const text of texts) {
      if (!sentences.has(text)) {
        sentences.set(text, known.has(text) ? known.get(text) : mayShow(text) ? sentenceOf(text) : undefined);
        if (!known.has(text) && ++split % SLICE_LINES === 0) await nextTurn();
      }
      const sentence = sentences.get(text);
      lines.push({ sentence, folder: folders.get(text)?.pop() });
      words += sentence?.slots.length ?? 0;
      if (words > MODEL_WORDS) break;
    }
    this.sentences = sentences;
    // Other tabs write to the same file, but the next line follows from this tab's last ones.
    const lastRun = runs.at(-1);
    const at = lastRun ? texts.indexOf(lastRun.text) : 0;
    const previous = [texts[at], runs.at(-2)?.text ?? texts[at + 1]].map((text) => sentences.get(text ?? ""));
    return new Model(lines, { previous, folder: state.cwd, home: state.env.HOME });
  }
}
