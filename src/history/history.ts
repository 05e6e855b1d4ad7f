import { setImmediate as nextTurn } from "node:timers/promises";
import type { Machine } from "../machine/machine.ts";
import { hasUnprintable } from "../shells/quoting.ts";
import type { ShellState } from "../shells/state.ts";
import { Model, type PastLine } from "../suggest/predict/model.ts";
import { type Sentence, sentenceOf } from "../suggest/predict/sentence.ts";
import { HistoryLog } from "./log.ts";
import { ENTRY_START, MAX_HITS } from "./packed.ts";
import { holdsSecret } from "./secrets.ts";
import { typosIn } from "./typos.ts";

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
  readonly log: HistoryLog;
  private typos = new Set<string>();
  /** How each line of the model splits. Undefined if it may not show. */
  private sentences = new Map<string, Sentence | undefined>();
  /** All the lines that start with `typed`. A longer line is looked for among those, and not in the whole history. */
  private narrowed: { typed: string; lines: string[] } | undefined;

  constructor(
    machine: Machine,
    private readonly onError: (error: unknown) => void,
  ) {
    this.log = new HistoryLog(machine);
  }

  /** Starts to read what the files have gained since the last prompt. */
  follow(state: ShellState, enabled: boolean): void {
    this.model = undefined;
    const reading: Promise<void> = this.log
      .follow(state, enabled)
      .then(() => {
        this.hasBeenRead = true;
        // A later prompt may have overtaken this one.
        return enabled && this.reading === reading ? this.learn(state) : undefined;
      })
      .catch(this.onError)
      .then((model) => {
        if (this.reading !== reading) return;
        this.model = model ?? undefined;
        this.reading = this.narrowed = undefined;
      });
    this.reading = reading;
  }

  /** Whether a recent line starts this program. */
  async hasRun(program: string): Promise<boolean> {
    await this.reading;
    return this.model?.programs().includes(program) ?? false;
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
    const seen = new Set(this.typos);
    for (const line of this.log.holding(text)) {
      if (!seen.has(line)) yield line;
      if (!repeats) seen.add(line);
    }
  }

  private async learn(state: ShellState): Promise<Model> {
    const known = this.sentences;
    const sentences = new Map<string, Sentence | undefined>();
    this.typos = typosIn(this.log.journal);
    const runs = this.log.journal.filter(({ text }) => !this.typos.has(text));
    const lines: PastLine[] = [];
    let [words, split] = [0, 0];
    const newest = this.log.newest(MODEL_LINES).filter(({ text }) => !this.typos.has(text));
    const texts = newest.map(({ text }) => text);
    for (const { text, cwd } of newest) {
      if (!sentences.has(text)) {
        sentences.set(text, known.has(text) ? known.get(text) : mayShow(text) ? sentenceOf(text) : undefined);
        if (!known.has(text) && ++split % SLICE_LINES === 0) await nextTurn();
      }
      const sentence = sentences.get(text);
      lines.push({ sentence, folder: cwd });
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
