/**
 * Finds the texts that hold every word of a query, in any order and with typos forgiven.
 *
 * Fuzzy matching takes some microseconds for each string, which is a second for a long history. But texts repeat
 * their words. So each word of the query is matched once against the distinct words of all texts, and the texts are
 * then scanned as arrays of numbers. `kubctl lgos` gives a cost to the words `kubectl` and `logs`, and a text's cost
 * is the sum of its cheapest match for each.
 */
import type Fuse from "fuse.js/basic";

const WORD = /[\p{L}\p{N}\p{M}]+/gu;
const Cost = { start: 0, inside: 1, swapped: 2, typo: 3, none: 255 } as const;
/** In a shorter word, one typo matches nearly anything. */
const SHORTEST_FOR_SWAP = 3;
const SHORTEST_FOR_TYPO = 4;
const SHORTEST_FOR_TWO_TYPOS = 8;
/** Fuse takes about 10 ms for this many words. Those of the earliest texts are kept. */
const MAX_NEAR_WORDS = 1500;
/** Nobody types more, and a paste must not stall the search. */
const MAX_TERMS = 12;
const MAX_TERM_LENGTH = 32;

const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];

/** One bit for each letter or digit. Some share a bit. */
function lettersOf(word: string): number {
  let bits = 0;
  for (let at = 0; at < word.length; at++) bits |= 1 << (word.charCodeAt(at) % 32);
  return bits;
}

function countBits(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Fuse counts two letters that have changed places as two typos, though it is the commonest one. */
const swapsOf = (term: string): string[] =>
  Array.from(
    { length: term.length - 1 },
    (_, at) => term.slice(0, at) + term[at + 1] + term[at] + term.slice(at + 2),
  );

export class TextIndex {
  readonly texts: string[] = [];
  private readonly words: string[] = [];
  private readonly letters: number[] = [];
  private readonly ids = new Map<string, number>();
  /** The words of all texts as ids, one text after another, and where each text's end. */
  private readonly wordIds: number[] = [];
  private readonly ends: number[] = [];
  /** The cost of each word, for the terms of the last query. The next key changes only one of them. */
  private costs = new Map<string, Uint8Array>();

  constructor(private readonly fuse: typeof Fuse) {}

  add(text: string): void {
    for (const word of wordsOf(text)) {
      let id = this.ids.get(word);
      if (id === undefined) {
        id = this.words.push(word) - 1;
        this.ids.set(word, id);
        this.letters.push(lettersOf(word));
      }
      this.wordIds.push(id);
    }
    this.texts.push(text);
    this.ends.push(this.wordIds.length);
  }

  /** The numbers of the texts that match, in groups from the best match to the worst, and in order within each. */
  find(query: string): number[][] {
    const terms = wordsOf(query)
      .slice(0, MAX_TERMS)
      .map((term) => term.slice(0, MAX_TERM_LENGTH));
    this.costs = new Map(terms.map((term) => [term, this.costsOf(term)]));
    const costs = [...this.costs.values()];
    // `-f` is nearer to a text that has it as typed, and `|` matches nothing else.
    const literals = query
      .split(" ")
      .filter((word) => word !== "" && wordsOf(word)[0] !== word.toLowerCase());
    const penalties = literals.map((word) => (wordsOf(word).length > 0 ? Cost.inside : Cost.none));
    const groups: number[][] = [];
    for (let id = 0; id < this.texts.length; id++) {
      let total = 0;
      for (let at = 0; at < costs.length && total < Cost.none; at++)
        total += this.cheapest(id, costs[at] as Uint8Array);
      for (let at = 0; at < literals.length && total < Cost.none; at++)
        if (!this.texts[id]?.includes(literals[at] as string)) total += penalties[at] as number;
      if (total >= Cost.none) continue;
      groups[total] ??= [];
      groups[total]?.push(id);
    }
    return groups.filter(Boolean);
  }

  /** For each term of the last query, the offsets of the letters that match it in this part of a text. */
  matchesIn(text: string): number[][] {
    const words = [...text.matchAll(WORD)].map(({ 0: word, index }) => ({ word: word.toLowerCase(), index }));
    return [...this.costs].map(([term, costs]) => {
      const costOf = ({ word }: { word: string }): number =>
        word.startsWith(term) ? Cost.start : (costs[this.ids.get(word) ?? -1] ?? Cost.none);
      const [best] = words.filter((word) => costOf(word) < Cost.none).sort((a, b) => costOf(a) - costOf(b));
      if (!best) return [];
      const at = best.word.indexOf(term);
      const [start, length] = at < 0 ? [best.index, best.word.length] : [best.index + at, term.length];
      return Array.from({ length }, (_, letter) => start + letter);
    });
  }

  private cheapest(id: number, costs: Uint8Array): number {
    const { wordIds, ends } = this;
    let best: number = Cost.none;
    for (let at = ends[id - 1] ?? 0; at < (ends[id] as number); at++)
      best = Math.min(best, costs[wordIds[at] as number] as number);
    return best;
  }

  private costsOf(term: string): Uint8Array {
    const { words, letters } = this;
    const known = this.costs.get(term);
    if (known?.length === words.length) return known;
    const costs = new Uint8Array(words.length).fill(Cost.none);
    // Another digit is another number.
    const length = /^\d+$/.test(term) ? 0 : term.length;
    const typos = length >= SHORTEST_FOR_TWO_TYPOS ? 2 : length >= SHORTEST_FOR_TYPO ? 1 : 0;
    const swaps = length >= SHORTEST_FOR_SWAP ? swapsOf(term) : [];
    // With n typos, one of n + 1 parts of the term is intact.
    const parts = Array.from({ length: typos + 1 }, (_, part) =>
      term.slice((part * term.length) / (typos + 1), ((part + 1) * term.length) / (typos + 1)),
    );
    const wanted = lettersOf(term);
    const near: number[] = [];
    for (let id = 0; id < words.length; id++) {
      const word = words[id] as string;
      const missing = countBits(wanted & ~(letters[id] as number));
      if (missing > typos || word.length < term.length - typos) continue;
      const at = missing === 0 ? word.indexOf(term) : -1;
      if (at >= 0) costs[id] = at === 0 ? Cost.start : Cost.inside;
      else if (missing === 0 && swaps.some((swap) => word.startsWith(swap))) costs[id] = Cost.swapped;
      else if (typos > 0 && near.length < MAX_NEAR_WORDS && parts.some((part) => word.includes(part)))
        near.push(id);
    }
    const options = {
      threshold: (typos + 0.5) / term.length,
      // Each letter that the match starts into the word costs as much as a typo.
      distance: term.length,
      ignoreFieldNorm: true,
      includeScore: true,
    };
    for (const { item, refIndex, score = 1 } of new this.fuse(
      near.map((id) => words[id] as string),
      options,
    ).search(term)) {
      const isWholeWord = item.length <= term.length + typos;
      costs[near[refIndex] as number] = Cost.typo + Math.round(score * term.length) - (isWholeWord ? 1 : 0);
    }
    return costs;
  }
}

/** Fuse is loaded only here, so a tab that never searches never pays for it. */
export async function newTextIndex(): Promise<TextIndex> {
  return new TextIndex((await import("fuse.js/basic")).default);
}
