import { setImmediate as nextTurn } from "node:timers/promises";
import type { Machine } from "../machine/machine.ts";
import type { ShellName } from "../shells/name.ts";
import type { ShellState } from "../shells/state.ts";
import { HistoryCounts, LineUses, type PastLine } from "./counts.ts";
import { type Entry, entryOf } from "./entry.ts";
import { HistoryLog } from "./log.ts";
import { MAX_HITS } from "./packed.ts";
import { StoredRanking } from "./stored-ranking.ts";
import { typosIn } from "./typos.ts";

/** The newest lines that are counted: some weeks of work. Older ones are still found by how they start. */
const COUNTED_LINES = 2000;
/** Bounds the memory, and the time for each word, where the lines are long. */
const COUNTED_WORDS = 12_000;
/** Parsing this many new lines takes about two milliseconds. Keys are answered between such slices. */
const SLICE_LINES = 50;
/** The status with which a shell says that it found no such command. */
const NOT_FOUND = 127;

/** The lines that the shell has kept, parsed and counted. Nothing that it gives out holds a known secret. */
export class History {
  /** Undefined until this prompt's history has been read. */
  counts: HistoryCounts | undefined;
  /** Pending while the history is being read. */
  reading: Promise<void> | undefined;
  hasBeenRead = false;
  readonly log: HistoryLog;
  readonly ranking = new StoredRanking();
  private shell: ShellName | undefined;
  private typos = new Set<string>();
  private entries = new Map<string, Entry>();
  /** All the old lines that start with `typed`. A longer line is looked for among those. */
  private narrowed: { typed: string; lines: string[] } | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly onError: (error: unknown) => void,
  ) {
    this.log = new HistoryLog(machine);
  }

  /** Starts to read what the files have gained since the last prompt. */
  follow(state: ShellState, enabled: boolean): void {
    this.counts = undefined;
    if (!enabled) this.entries.clear();
    this.ranking.follow(enabled ? this.machine.ownEnvironment(state.env) : undefined, this.machine.host);
    const reading: Promise<void> = this.log
      .follow(state, enabled)
      .then(() => {
        this.hasBeenRead = true;
        // A later prompt may have overtaken this one.
        return enabled && this.reading === reading ? this.count(state) : undefined;
      })
      .catch(this.onError)
      .then((counts) => {
        if (this.reading !== reading) return;
        this.counts = counts ?? undefined;
        this.reading = this.narrowed = undefined;
      });
    this.reading = reading;
  }

  /** Whether a recent line starts this program. */
  async hasRun(name: string): Promise<boolean> {
    await this.reading;
    const runsIt = ({ entry }: LineUses): boolean =>
      entry.tokens.some(({ program, key }) => program === "" && key === name);
    return this.counts?.lines.some(runsIt) ?? false;
  }

  /** Whether a line of this tab that starts with this word has ended as a missing command does. */
  wasNotFound(name: string): boolean {
    return this.log.journal.some(
      ({ text, status }) => status === NOT_FOUND && `${text} `.startsWith(`${name} `),
    );
  }

  /** The newest few lines that go on from `typed`, of those that are too old to be counted. */
  olderLines(typed: string, limit: number): LineUses[] {
    const { narrowed, shell } = this;
    if (!shell || !this.counts) return [];
    const isNarrowed = narrowed !== undefined && typed.startsWith(narrowed.typed);
    const hits = isNarrowed ? narrowed.lines : [...this.log.startingWith(typed)];
    const lines = [...new Set(hits)].filter((line) => line.startsWith(typed));
    if (isNarrowed || hits.length < MAX_HITS) this.narrowed = { typed, lines };
    return lines
      .filter((line) => !this.typos.has(line))
      .slice(0, limit)
      .map((line, nth) =>
        Object.assign(new LineUses(this.entry(line, shell)), { age: COUNTED_LINES + nth, times: 1 }),
      )
      .filter(({ entry }) => entry.text.startsWith(typed));
  }

  /** Parses a line, once for as long as it is in use. */
  entry(line: string, shell: ShellName, known = this.entries): Entry {
    const entry = this.entries.get(line) ?? known.get(line) ?? entryOf(line, shell);
    this.entries.set(line, entry);
    return entry;
  }

  private async count({ shell, cwd }: ShellState): Promise<HistoryCounts> {
    // Only what is asked for again is kept, so that a deleted line is forgotten.
    const known = shell === this.shell ? this.entries : new Map<string, Entry>();
    this.shell = shell;
    this.entries = new Map();
    this.typos = typosIn(this.log.journal);
    const isMeant = ({ text }: { text: string }): boolean => !this.typos.has(text);
    const parse = (line: string): Entry => this.entry(line, shell, known);
    const past: PastLine[] = [];
    let [words, parsed] = [0, 0];
    const newest = this.log.newest(COUNTED_LINES).filter(isMeant);
    for (const line of newest) {
      if (!known.has(line.text) && !this.entries.has(line.text) && ++parsed % SLICE_LINES === 0)
        await nextTurn();
      const entry = parse(line.text);
      past.push({ entry, cwd: line.cwd });
      words += entry.tokens.length;
      if (words > COUNTED_WORDS) break;
    }
    // Other tabs write to the same file, but the next line follows from this tab's last ones.
    const own = this.log.journal.filter(isMeant).slice(-2).reverse();
    const from = own[0] ? newest.findIndex(({ text }) => text === own[0]?.text) : 0;
    const previous = [0, 1]
      .map((back) => own[back] ?? newest[from + back])
      .map((line) => line && parse(line.text));
    return new HistoryCounts(past, previous, cwd, parse);
  }
}
