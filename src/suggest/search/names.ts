// The search in a popup: the names and descriptions of all that could stand at the cursor, whatever is typed there.
import { type Candidate, type Group, insertedName } from "../candidate.ts";
import type { Context } from "../context.ts";
import type { Slot } from "../locate/slot.ts";
import { type Match, Tier, traitsOf } from "../match/match.ts";
import { nameRow } from "../rows.ts";
import { type Collected, collect } from "../sources/index.ts";
import type { Suggestion } from "../types.ts";
import { newTextIndex, type TextIndex } from "./text-index.ts";

/** Indexing this many takes about 50 ms. Only a huge folder has more. */
const MAX_CANDIDATES = 20_000;
/** The cloud CLIs' descriptions run to pages, in which any words could be found. */
const MAX_DESCRIPTION = 400;
const MAX_ROWS = 100;
const MAX_COMPARED = 500;
const TIMEOUT_MS = 10_000;

interface Entry {
  candidate: Candidate;
  group: Group;
}

/** Words from old lines are left out: the search on an empty line is for those. */
function entriesOf({ groups, judges }: Collected, typed: string): Entry[] {
  const [starting, others]: [Entry[], Entry[]] = [[], []];
  const seen = new Set<Candidate>();
  for (const group of groups.filter(({ holds }) => holds !== "history")) {
    for (const index of group.list.keys.slice(0, MAX_CANDIDATES).keys()) {
      const candidate = group.list.at(index);
      if (seen.has(candidate) || candidate.hidden || !traitsOf(candidate, group, judges)) continue;
      seen.add(candidate);
      const starts = candidate.names.some((name) => name.startsWith(typed.slice(group.from)));
      (starts ? starting : others).push({ candidate, group });
    }
  }
  return [...starting, ...others];
}

const namesOf = ({ names, displayName = "" }: Candidate): string => `${names.join(" ")} ${displayName}`;

async function indexEntries(entries: Entry[]): Promise<{ entries: Entry[]; index: TextIndex }> {
  const index = await newTextIndex();
  for (const { candidate } of entries)
    index.add(`${namesOf(candidate)} ${candidate.description?.slice(0, MAX_DESCRIPTION) ?? ""}`);
  return { entries, index };
}

/** The name that was asked for, or else the longest, which says most. */
function matchOf({ candidate, group }: Entry, query: string, { word }: Slot): Match {
  const longest = candidate.names.reduce((a, b) => (b.length > a.length ? b : a));
  const key = candidate.names.find((name) => query.split(" ").includes(name)) ?? longest;
  const unscored = {
    tier: Tier.typo,
    traits: [],
    closeness: 0,
    length: 0,
    score: 0,
    chance: 0,
    isUsed: false,
  };
  return {
    ...unscored,
    candidate,
    group,
    key,
    word: word.text.slice(0, group.from) + insertedName({ candidate, key }),
  };
}

export function searchNames(query: string, slot: Slot, context: Context): Suggestion[] {
  const collected = collect(slot, context);
  const { value, error } = context.loads.use(`search ${slot.line.before}`, {
    load: () => indexEntries(entriesOf(collected, slot.word.text)),
    // Slow sources add their candidates later.
    version: collected.groups.map(({ list }) => list.keys.length).join(),
    forPrompt: true,
    timeoutMs: TIMEOUT_MS,
  });
  if (error) throw error;
  if (!value) return [];
  const { entries, index } = value;
  const phrase = query.trim().toLowerCase();
  // Among equal matches a name leads, then the words as a phrase, and then the text that says least else.
  const distance = (id: number): number => {
    const text = index.texts[id] as string;
    const isName = index
      .matchesIn(namesOf((entries[id] as Entry).candidate))
      .every((letters) => letters.length > 0);
    return (isName ? 0 : text.toLowerCase().includes(phrase) ? 1 : 2) + 1 - 1 / text.length;
  };
  const rows = new Map<string, Suggestion>();
  for (const group of index.find(query)) {
    const ids = group
      .slice(0, MAX_COMPARED)
      .map((id) => ({ id, distance: phrase === "" ? 0 : distance(id) }));
    for (const { id } of ids.sort((a, b) => a.distance - b.distance)) {
      const match = matchOf(entries[id] as Entry, query, slot);
      if (rows.has(match.word)) continue;
      const row = nameRow(match, slot, collected.shellTab, context.prompt).item;
      rows.set(match.word, { ...row, matches: index.matchesIn(row.label).flat() });
      if (rows.size === MAX_ROWS) return [...rows.values()];
    }
  }
  return [...rows.values()];
}
