/**
 * What the recent lines say about the next one: counts for the scorer, and nothing else.
 *
 * A count is of uses that fade with age, so one use just now counts 1, and one 400 lines ago a half. Most are counted
 * again for the lines that followed something like the last line: after `git add`, how often did `commit` come?
 * Nothing here is stored, so a line that leaves the history leaves no trace.
 */
import { type Entry, entryOf, keyOf, type Spot, type Token } from "./entry.ts";

export interface PastLine {
  entry: Entry;
  /** Where it ran, if this tab ran it. */
  cwd?: string;
}

const HALF_LIFE = 400;
/** What the person is busy with fades much sooner than their habits. */
const SHORT_HALF_LIFE = 12;
/** `make test` in one project says little about another. */
const IN_OTHER_FOLDER = 0.3;
/** Old lines that get the last line's value. Each has to be parsed at every prompt. */
const MAX_ADAPTED = 12;

/** Uses of a word or a line, by what had run before them. */
export class Uses {
  count = 0;
  /** With the short half-life. */
  lately = 0;
  /** In lines, of the newest use. */
  age = Number.POSITIVE_INFINITY;
  afterCommand = 0;
  ageAfterCommand = Number.POSITIVE_INFINITY;
  afterGist = 0;
  afterLine = 0;
  /** Where the line before last was the same, and where both were. */
  afterLineBeforeLast = 0;
  afterBoth = 0;

  add(use: Uses): void {
    this.count += use.count;
    this.lately += use.lately;
    this.age = Math.min(this.age, use.age);
    this.afterCommand += use.afterCommand;
    this.ageAfterCommand = Math.min(this.ageAfterCommand, use.ageAfterCommand);
    this.afterGist += use.afterGist;
    this.afterLine += use.afterLine;
    this.afterLineBeforeLast += use.afterLineBeforeLast;
    this.afterBoth += use.afterBoth;
  }
}

/** One distinct line. After `vim a.c`, `cc a.c` and `vim b.c`, there is one for `cc b.c` too, which has never run. */
export class LineUses extends Uses {
  /** How often it has run, without fading. */
  times = 0;
  /** Uses of lines like it that took a value from the line before them, as this one takes the last line's. */
  asCarried = 0;

  constructor(readonly entry: Entry) {
    super();
  }
}

/** One word, as it bears on one spot. */
export class WordUses {
  /** After the very same start of a line. */
  readonly afterStart = new Uses();
  /** How many other words have followed that start since this one did. */
  rank = Number.POSITIVE_INFINITY;
  readonly inCommand = new Uses();
  /** In the command, after the same word, and at the same position. */
  afterPrevious = 0;
  atPosition = 0;
  /** Of longer words that it starts, as `src/` starts `src/a.c` and `--color` starts `--color=auto`. */
  asStart = 0;
  /** Its closest use, which spells it. */
  example: { entry: Entry; token: Token } | undefined;
}

export interface SpotUses {
  words: Map<string, WordUses>;
  /** Of all the words together. */
  total: WordUses;
  /** The share of the uses here, from 0 to 1, whose word was used only once, looked like a path, or stood in the line before. */
  oneOffShare: number;
  pathShare: number;
  carriedShare: number;
}

/** A value, wherever it was used. */
export class ValueUses extends Uses {
  constructor(readonly example: { entry: Entry; token: Token }) {
    super();
  }
}

const looksLikePath = (key: string): boolean => /\/|\.[a-z]\w*$|^\./i.test(key);

const extensionOf = (key: string): string | undefined => /\.\w+$/.exec(key)?.[0];

/** An old line, with one value replaced by the last line's word at `at`, if that is of the same kind. */
function withValueOf(last: Entry, at: number, old: Entry, replaced: Token): string | undefined {
  const value = last.tokens[at];
  if (value?.role !== "value" || old.isCut || extensionOf(value.key) !== extensionOf(replaced.key))
    return undefined;
  return (
    old.text.slice(0, replaced.start) + last.text.slice(value.start, value.end) + old.text.slice(replaced.end)
  );
}

export class HistoryCounts {
  /** Newest first. */
  readonly lines: LineUses[];
  readonly values = new Map<string, ValueUses>();
  /** How often a line is the same as the one before it. */
  readonly repeatShare: number;
  /** The share of the lines, lately, that had never run before. */
  readonly newShare: number;
  /** For each value, its uses where the line before had it too. */
  private readonly carried = new Map<Token, number>();
  private readonly spots = new Map<string, SpotUses>();

  /** `past` is newest first. `previous` holds the last line and the one before it. */
  constructor(
    past: PastLine[] = [],
    readonly previous: (Entry | undefined)[] = [],
    cwd = "",
    parse = (line: string): Entry => entryOf(line, "bash"),
  ) {
    const [last, beforeLast] = previous;
    const lines = new Map<Entry, LineUses>();
    const use = new Uses();
    const adapted = new Map<string, number>();
    let [total, repeats] = [1, 0];
    for (const [age, { entry, cwd: ranIn = cwd }] of past.entries()) {
      const [before, beforeThat] = [past[age + 1]?.entry, past[age + 2]?.entry];
      const weight = ranIn === cwd ? 1 : IN_OTHER_FOLDER;
      const count = weight * 2 ** (-age / HALF_LIFE);
      use.count = count;
      use.lately = weight * 2 ** (-age / SHORT_HALF_LIFE);
      use.age = age;
      use.afterCommand = last && before?.command === last.command ? count : 0;
      use.ageAfterCommand = use.afterCommand > 0 ? age : Number.POSITIVE_INFINITY;
      use.afterGist = last && before?.gist === last.gist ? count : 0;
      use.afterLine = last && before === last ? count : 0;
      use.afterLineBeforeLast = beforeLast && beforeThat === beforeLast ? count : 0;
      use.afterBoth = beforeLast && beforeThat?.gist === beforeLast.gist ? use.afterCommand : 0;
      const line = lines.get(entry) ?? new LineUses(entry);
      lines.set(entry, line);
      line.add(use);
      line.times++;
      total += count;
      if (entry === before) repeats += count;
      for (const token of before && before !== entry ? entry.tokens : []) {
        const at =
          token.role === "value" ? (before as Entry).tokens.findIndex(({ key }) => key === token.key) : -1;
        if (at < 0) continue;
        this.carried.set(token, (this.carried.get(token) ?? 0) + count);
        const text = use.afterCommand > 0 && withValueOf(last as Entry, at, entry, token);
        if (text && (adapted.size < MAX_ADAPTED || adapted.has(text)))
          adapted.set(text, (adapted.get(text) ?? 0) + count);
      }
    }
    for (const [text, count] of adapted) {
      const entry = parse(text);
      const line = lines.get(entry) ?? new LineUses(entry);
      lines.set(entry, line);
      line.asCarried = count;
    }
    this.repeatShare = repeats / total;
    this.lines = [...lines.values()];
    const lately = (uses: LineUses[]): number => uses.reduce((sum, line) => sum + line.lately, 0);
    this.newShare = lately(this.lines.filter(({ times }) => times === 1)) / (lately(this.lines) + 1);
    for (const line of this.lines) {
      for (const token of line.entry.tokens) {
        if (token.role !== "value" || line.times === 0) continue;
        const value = this.values.get(token.key) ?? new ValueUses({ entry: line.entry, token });
        this.values.set(token.key, value);
        value.add(line);
      }
    }
  }

  /** The words that have been used at a spot. `start` is the line up to it. */
  at(start: string, spot: Spot): SpotUses {
    const known = this.spots.get(start) ?? this.count(start, spot);
    this.spots.set(start, known);
    return known;
  }

  private count(start: string, spot: Spot): SpotUses {
    const words = new Map<string, WordUses>();
    const total = new WordUses();
    const usesOf = (key: string): WordUses =>
      words.get(key) ?? (words.set(key, new WordUses()).get(key) as WordUses);
    const times = new Map<WordUses, number>();
    let [ranks, paths, carried] = [0, 0, 0];
    for (const line of this.lines) {
      const { entry, count } = line;
      for (const token of line.times > 0 ? entry.tokens : []) {
        if (token.command !== spot.command) continue;
        const word = usesOf(token.key);
        const isAfterStart = token.start === start.length && entry.text.startsWith(start);
        if (isAfterStart && word.afterStart.count === 0) word.rank = ranks++;
        if (!word.example || (isAfterStart && word.afterStart.count === 0)) word.example = { entry, token };
        for (const uses of [word, total]) {
          uses.inCommand.add(line);
          if (isAfterStart) uses.afterStart.add(line);
          if (token.previous === spot.previous) uses.afterPrevious += count;
          if (token.position === spot.position) uses.atPosition += count;
        }
        if (token.previous === spot.previous) {
          times.set(word, (times.get(word) ?? 0) + line.times);
          if (looksLikePath(token.key)) paths += count;
          carried += this.carried.get(token) ?? 0;
        }
        for (const { index } of token.key.matchAll(/(?<=.)[/=](?=.)/g))
          usesOf(keyOf(token.key.slice(0, index))).asStart += count;
      }
    }
    let oneOffs = 0;
    for (const [word, count] of times) if (count === 1) oneOffs += word.afterPrevious;
    const whole = total.afterPrevious + 1;
    return {
      words,
      total,
      oneOffShare: oneOffs / whole,
      pathShare: paths / whole,
      carriedShare: carried / whole,
    };
  }
}
