import { parseLine } from "../../shells/language.ts";
import { type Candidate, CandidateList } from "../candidate.ts";
import type { Context, Source } from "../context.ts";
import type { Slot } from "../locate/locate.ts";
import { type Checked, likelyWords, useModel } from "../predict/guesses.ts";
import { likelyLines } from "../predict/lines.ts";

/** A word that only history knows needs this chance to get a row. */
const WORTH_A_ROW = 0.02;
/** Some lines are left out later, for saying the same as a word's row. */
const SPARE_LINES = 3;
/** A popup's height. The trigger key asks for them, so `max_history_results` does not apply. */
const MAX_FOUND = 10;

/** The likely next words. Most raise another source's row; those that no source has get a row here. */
export const nextWords: Source = {
  name: "history",
  offer(slot, context) {
    const { prompt, notes } = context;
    const candidates: Candidate[] = [];
    notes.chances = new Map();
    for (const guess of likelyWords(slot, context)) {
      const word = parseLine(guess.word, prompt.state.shell).cursor?.word;
      if (word?.raw !== guess.word) continue;
      notes.chances.set(word.text, (notes.chances.get(word.text) ?? 0) + guess.chance);
      if (
        candidates.length === prompt.settings.suggest.max_history_results ||
        !needsRow(guess, word.text, slot, context)
      )
        continue;
      const { verdict } = guess;
      const kind = verdict === "file" || verdict === "folder" ? verdict : "history";
      candidates.push({ names: [word.text], kind, snippet: word.raw });
    }
    if (candidates.length === 0) return [];
    return [
      {
        list: CandidateList.of(candidates),
        from: 0,
        guess: true,
        matching: "prefix",
        trait: "only from history",
      },
    ];
  },
};

function needsRow({ verdict, chance }: Checked, text: string, slot: Slot, { offered }: Context): boolean {
  if (chance < WORTH_A_ROW || text === slot.word.text || text === "") return false;
  // A message is better taken as grey text, where all of it shows.
  const isWord = verdict === "possible" && slot.role !== "command" && !/\s/.test(text);
  if (!isWord && verdict !== "file" && verdict !== "folder") return false;
  return !offered.some(
    ({ holds, list, from }) =>
      holds === "files" && [text, `${text}/`].some((path) => list.keys.includes(path.slice(from))),
  );
}

/** Whole lines: the likely ones that start with the line and, for the trigger key, those that hold its words. */
export const historyLines: Source = {
  name: "history",
  offer(slot, context) {
    const wanted = context.prompt.settings.suggest.max_history_results;
    if (slot.line.after.trim() !== "" || wanted === 0) return [];
    const likely = likelyLines(context, slot, wanted + SPARE_LINES);
    const lines = CandidateList.of(likely.map((text) => ({ names: [text], kind: "history" })));
    const found = context.question.refresh ? foundByWords(slot, context) : [];
    return [
      { list: lines, from: 0, holds: "lines" },
      { list: CandidateList.of(found), from: 0, holds: "lines", matching: "own" },
    ];
  },
};

function foundByWords({ line }: Slot, context: Context): Candidate[] {
  const words = line.before.match(/\S+/g);
  if (!words || !useModel(context)) return [];
  const candidates: Candidate[] = [];
  for (const text of context.prompt.services.history.holdingAll(words)) {
    if (text === line.before.trim()) continue;
    const letters = words.flatMap((word) => {
      const atWordStart = ` ${text}`.indexOf(` ${word}`);
      const start = atWordStart < 0 ? text.indexOf(word) : atWordStart;
      return Array.from({ length: word.length }, (_, at) => start + at);
    });
    const candidate: Candidate = {
      names: [text],
      kind: "history",
      letters: [...new Set(letters)].sort((a, b) => a - b),
    };
    if (candidates.push(candidate) === MAX_FOUND) break;
  }
  return candidates;
}
