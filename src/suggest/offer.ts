import type { SuggestionKind } from "./types.ts";

export const DEFAULT_PRIORITY = 50;

/** One thing that could go at the cursor. */
export interface Offer {
  names: string[];
  kind: SuggestionKind;
  description?: string;
  /** Shown, and matched, beside the names. */
  displayName?: string;
  hint?: string;
  /** 0 to 100. */
  priority?: number;
  /** Offered only when typed in full. */
  hidden?: boolean;
  /** Never offered: a file on PATH that cannot be run. */
  unusable?: boolean;
  dangerous?: boolean;
  needsArgument?: boolean;
  /** Inserted, quoted, in place of the name. */
  value?: string;
  /** Shell text from a spec's author, inserted as it is. It may hold `{cursor}`. */
  snippet?: string;
  /** Follows the name in place of a space, as the word goes on. */
  suffix?: string;
  option?: Fig.Option;
}

/** Offers in a form that is quick to search. Built once for each source's result. */
export class OfferList {
  readonly lowerKeys: string[];
  /** The last query, and the keys that hold its letters in order. A longer query searches only those. */
  narrowed?: { query: string; indexes: Uint32Array };

  /** `offerAt` is called only for keys that match, so a huge folder costs no object for each file. */
  constructor(
    readonly keys: string[],
    readonly offerAt: (index: number) => Offer,
  ) {
    this.lowerKeys = keys.map((key) => key.toLowerCase());
  }

  /** Keeps the order within a priority. */
  static of(offers: Offer[]): OfferList {
    const keys: string[] = [];
    const owners: Offer[] = [];
    const priority = (offer: Offer): number => offer.priority ?? DEFAULT_PRIORITY;
    for (const offer of offers.toSorted((a, b) => priority(b) - priority(a))) {
      for (const key of offer.displayName ? [...offer.names, offer.displayName] : offer.names) {
        keys.push(key);
        owners.push(offer);
      }
    }
    return new OfferList(keys, (index) => owners[index] as Offer);
  }
}

/** A source's offers, placed in the word at the cursor. */
export interface Group {
  list: OfferList;
  /** Offset in the word's text of the part that these offers match and replace. */
  from: number;
  /** The priority of an offer here, or undefined to leave it out. */
  adjust?: (offer: Offer, priority: number) => number | undefined;
  /** Names that `adjust` may raise, so they are looked at however far down the list they are. */
  favoured?: RegExp;
  /** These match only by prefix, and even a whole name leads no other prefix match. */
  secondary?: boolean;
  dangerous?: boolean;
  /** Its snippets go in as they are, even inside a quote, which stays open. */
  verbatim?: boolean;
}

/** An offer's priority in a group, or undefined if the group leaves it out. */
export const priorityIn = (group: Group, offer: Offer, priority: number): number | undefined =>
  group.adjust ? group.adjust(offer, priority) : priority;
