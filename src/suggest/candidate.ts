import type { Trait } from "./score/traits.ts";
import type { SuggestionKind } from "./types.ts";

export const DEFAULT_PRIORITY = 50;

/** One thing that could go at the cursor. */
export interface Candidate {
  names: string[];
  kind: SuggestionKind;
  description?: string;
  /** Shown, and matched, beside the names. */
  displayName?: string;
  /** Text whose words find it too, such as a commit's subject. */
  keywords?: string;
  hint?: string;
  /** 0 to 100: how likely it is wherever it is offered. */
  priority?: number;
  /** Offered only when typed in full. */
  hidden?: boolean;
  dangerous?: boolean;
  needsArgument?: boolean;
  /** Inserted, quoted, in place of the name. */
  value?: string;
  /** Shell text from a spec's author, inserted as it is. It may hold `{cursor}`. */
  snippet?: string;
  /** Follows the name in place of a space, as the word goes on. */
  suffix?: string;
  /** The cursor stays inside an open quote, as the next step of a jq filter needs. */
  staysInQuote?: boolean;
  /** Offsets of the letters that matched, where the source did its own matching. */
  letters?: readonly number[];
  option?: Fig.Option;
  /** Something speaks against this word from history, though it may not know enough. */
  isDoubtful?: boolean;
}

/** Text as it is compared: without case, and with accents apart from their letters, as macOS stores them. */
export const fold = (text: string): string =>
  /[^\0-\x7f]/.test(text) ? text.normalize("NFD").toLowerCase() : text.toLowerCase();

/** The name that a match puts on the line, unquoted. `key` is the name that matched. */
export const insertedName = ({ candidate, key }: { candidate: Candidate; key: string }): string =>
  candidate.value ?? (candidate.names.includes(key) ? key : (candidate.names[0] as string));

/** The last query, and the indexes of the keys that it left. */
export interface Narrowed {
  query: string;
  indexes: Uint32Array;
}

/** Candidates in a form that is quick to search. Built once for each source's result. */
export class CandidateList {
  readonly foldedKeys: string[];
  private keySet: Set<string> | undefined;
  /** What match/narrow.ts found for the last query. */
  starting?: Narrowed;
  holding?: Narrowed;

  /** `at` is called only for keys that match, so a huge folder costs no object for each file. */
  constructor(
    readonly keys: string[],
    readonly at: (index: number) => Candidate,
    /** The index of each candidate that has keywords, and those, folded. */
    readonly keywords: [index: number, text: string][] = [],
  ) {
    this.foldedKeys = keys.map(fold);
  }

  has(key: string): boolean {
    this.keySet ??= new Set(this.keys);
    return this.keySet.has(key);
  }

  /** Keeps the order within a priority. */
  static of(candidates: Candidate[]): CandidateList {
    const keys: string[] = [];
    const owners: Candidate[] = [];
    const keywords: [number, string][] = [];
    const priority = (candidate: Candidate): number => candidate.priority ?? DEFAULT_PRIORITY;
    for (const candidate of candidates.toSorted((a, b) => priority(b) - priority(a))) {
      if (candidate.keywords) keywords.push([keys.length, fold(candidate.keywords)]);
      for (const key of candidate.displayName
        ? [...candidate.names, candidate.displayName]
        : candidate.names) {
        keys.push(key);
        owners.push(candidate);
      }
    }
    return new CandidateList(keys, (index) => owners[index] as Candidate, keywords);
  }
}

export const NO_CANDIDATES: CandidateList = CandidateList.of([]);

/** Says what is special about a candidate in this slot. score/traits.ts says what that is worth. */
export type Judge = (candidate: Candidate, group: Group) => Trait | "left out" | undefined;

/** A source's candidates, placed in the word at the cursor. */
export interface Group {
  list: CandidateList;
  /** Offset in the word's text of the part that these candidates match and replace. */
  from: number;
  /** The registry fills this in. */
  source?: string;
  /** `files` are a folder's entries, `history` words that only old lines have, and `output` what was just printed. */
  holds?: "options" | "shortcuts" | "files" | "history" | "output";
  /** These files are here only because nothing says what else the command takes. */
  isDefault?: boolean;
  /** Holds for every candidate of the group. */
  trait?: Trait;
  judge?: Judge;
  /** More is on its way. */
  pending?: boolean;
  /** Nothing says that these are right here. They do not count against a real name when Tab decides. */
  guess?: boolean;
  /**
   * `prefix`: no abbreviations or typos. `own`: the source has
   * matched them already, loosely, and gives them best first.
   */
  matching?: "prefix" | "own";
  dangerous?: boolean;
  /** For the candidates that have none of their own. */
  suffix?: string;
  /** Its snippets go in as they are, even inside a quote, which stays open. */
  verbatim?: boolean;
}
