// The search on an empty line: every distinct entry of the history, the newest first among equal matches.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { HistoryLog } from "../../history/log.ts";
import { firstSecret, looksRandom } from "../../history/secrets.ts";
import { parseLine } from "../../shells/language.ts";
import type { ShellName } from "../../shells/name.ts";
import { hasUnprintable } from "../../shells/quoting.ts";
import type { Context } from "../context.ts";
import type { LoadContext } from "../loads/loads.ts";
import { wholeLine } from "../rows.ts";
import type { Suggestion } from "../types.ts";
import { newTextIndex, type TextIndex } from "./text-index.ts";

/** Indexing this many lines takes about five milliseconds. Keys are answered between such slices. */
const SLICE_LINES = 2000;
/** Each row is parsed, for its secrets and its danger. Past a few pages, typing is quicker than scrolling. */
const MAX_ROWS = 50;
const MAX_PARSED = 300;
/** Only ends the wait for a file on a dead mount. */
const TIMEOUT_MS = 10_000;

async function indexHistory(
  log: HistoryLog,
  { interim, signal }: LoadContext<TextIndex>,
): Promise<TextIndex> {
  const [index] = await Promise.all([newTextIndex(), log.settled]);
  const seen = new Set<string>();
  let count = 0;
  for (const text of log.startingWith("", Number.POSITIVE_INFINITY)) {
    if (seen.size < seen.add(text).size) index.add(text);
    if (++count % SLICE_LINES !== 0) continue;
    if (count === SLICE_LINES) interim(index);
    await nextTurn(undefined, { signal });
  }
  return index;
}

/** The entry up to its first secret. With no query, nothing has asked for a value that may be one. */
function partToShow(entry: string, shell: ShellName, isAskedFor: boolean): string {
  if (hasUnprintable(entry.replace(/[\n\t]/g, ""))) return "";
  const { commands } = parseLine(`${entry}\n`, shell);
  if (!isAskedFor && entry.split(/\s/).some(looksRandom)) return "";
  return entry.slice(0, firstSecret(entry, commands));
}

export function searchHistory(query: string, { prompt, loads, question }: Context): Suggestion[] {
  const { value: index, error } = loads.use<TextIndex>("history search", {
    load: (context) => indexHistory(prompt.services.history.log, context),
    forPrompt: true,
    timeoutMs: TIMEOUT_MS,
  });
  if (error) throw error;
  if (!index) return [];
  const rows = new Map<string, Suggestion>();
  const found = index.find(query).flatMap((group) => group.slice(0, MAX_PARSED));
  for (const id of found.slice(0, MAX_PARSED)) {
    const text = partToShow(index.texts[id] as string, prompt.state.shell, query.trim() !== "");
    const matches = index.matchesIn(text);
    // A match in the part that was cut would confirm a guess at the secret.
    if (text === "" || rows.has(text) || matches.some((letters) => letters.length === 0)) continue;
    rows.set(text, { ...wholeLine(text, true, question.line, prompt), matches: matches.flat() });
    if (rows.size === MAX_ROWS) break;
  }
  return [...rows.values()];
}
