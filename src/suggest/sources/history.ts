/**
 * Words that only history knows. A word that another source has needs no row here: its uses raise that row.
 *
 * A word comes from the same command. It comes from another only where both arguments are of its kind: a path that is
 * there, a host, or a name among programs that share their names, as `systemctl` and `journalctl` share units.
 */
import { memoize } from "../../base/collections.ts";
import type { HistoryCounts, SpotUses, WordUses } from "../../history/counts.ts";
import type { Entry, Token } from "../../history/entry.ts";
import { parseLine } from "../../shells/language.ts";
import type { Word } from "../../shells/words.ts";
import { PENDING } from "../../specs/walk/walk.ts";
import { type Candidate, CandidateList } from "../candidate.ts";
import { useCounts } from "../loads/history.ts";
import { kindOf, pathUse, type Slot, takesNamed } from "../locate/slot.ts";
import { expectedFiles } from "../match/fit.ts";
import { Checker, isBegun, type Verdict } from "../predict/check.ts";
import { type Fact, holds } from "../rules/commands.ts";
import type { Source } from "./source.ts";

/** How many words are checked for one key. Each may cost a look at the disk. */
const MAX_CHECKED = 12;
/** A value from another command is worth offering for about this many lines. */
const MAX_BORROWED_AGE = 60;

const FAMILIES: Fact[] = [
  "takesContainers",
  "takesNodePackages",
  "takesPythonPackages",
  "takesSystemPackages",
  "takesUnits",
  "takesUrls",
];

/** A word as it was typed. `as` says why one from another command may stand here. */
interface OldWord {
  raw: string;
  isRandom: boolean;
  as?: "path" | "name";
  /** As the shell reads it, once that has been needed. */
  word?: Word;
}

export const historyWords: Source = {
  name: "history",
  stage: "fallback",
  offer(slot, earlier, context) {
    const { prompt } = context;
    const counts = useCounts(context);
    const typed = slot.word.text;
    const isWanted = prompt.settings.suggest.max_history_results > 0 && !slot.isBlank;
    if (!counts || !isWanted || slot.role === "variable" || slot.role === "substitution") return undefined;
    const uses = counts.at(slot.line.before.slice(0, slot.word.start).trimStart(), slot.spot);
    const isListed = (text: string): boolean =>
      earlier.some(({ list, from }) =>
        [text, `${text}/`].some(
          (word) => word.startsWith(typed.slice(0, from)) && list.has(word.slice(from)),
        ),
      );
    const candidates: Candidate[] = [];
    let checker: Checker | undefined;
    let checked = 0;
    for (const old of oldWordsAt(uses, slot, counts)) {
      if (!old.raw.startsWith(typed) && !/["'\\]/.test(old.raw)) continue;
      old.word ??= parseLine(`: ${old.raw}`, prompt.state.shell).cursor?.word;
      const { word } = old;
      if (word?.raw !== old.raw || !word.text.startsWith(typed) || isListed(word.text)) continue;
      if (checked++ === MAX_CHECKED) break;
      checker ??= new Checker(slot, context, earlier);
      const verdict = old.as ? verdictOnBorrowed(old.as, word, slot, checker) : checker.verdictOn(word);
      const kind = verdict === "file" || verdict === "folder" ? verdict : "history";
      // A message is better taken as grey text, where all of it shows.
      const isHidden =
        kind === "history" &&
        (/\s|^$/.test(word.text) || (old.isRandom && verdict !== "listed" && !isBegun(typed)));
      if (verdict === "wrong" || verdict === "unknown" || isHidden) continue;
      candidates.push({ names: [word.text], kind, snippet: word.raw, isDoubtful: verdict === "doubtful" });
    }
    return {
      groups: [
        { list: CandidateList.of(candidates), from: 0, holds: "history", guess: true, matching: "prefix" },
      ],
    };
  },
};

const listsAt = memoize((_uses: SpotUses) => new Map<string, OldWord[]>());

/** Roughly the likeliest first. The list is made once for a word, or again when its kinds have changed. */
function oldWordsAt(uses: SpotUses, slot: Slot, counts: HistoryCounts): OldWord[] {
  const lists = listsAt(uses);
  const key = JSON.stringify(slot.kinds);
  if (lists.has(key)) return lists.get(key) as OldWord[];
  const weight = ({ afterStart, afterPrevious, inCommand }: WordUses): number =>
    afterStart.count + afterStart.afterCommand + afterPrevious + inCommand.count / 10 + 10 * inCommand.lately;
  const own = [...uses.words.values()].filter((word) => belongsHere(word, slot));
  const weighed = own.map((word) => ({ old: oldWord(word.example as Example), weight: weight(word) }));
  for (const [text, { example, age, lately }] of slot.mayDestroy ? [] : counts.values) {
    if (age > MAX_BORROWED_AGE) break;
    const isOwn = own.includes(uses.words.get(text) as WordUses);
    const old = isOwn ? undefined : borrowed(example, slot);
    if (old) weighed.push({ old, weight: lately });
  }
  const list = weighed.sort((a, b) => b.weight - a.weight).map(({ old }) => old);
  lists.set(key, list);
  return list;
}

type Example = { entry: Entry; token: Token };

const oldWord = ({ entry, token }: Example): OldWord => ({
  raw: entry.text.slice(token.start, token.end),
  isRandom: token.isRandom,
});

const isOption = (word: string): boolean => /^-./.test(word);

/** Whether a word that this command has taken can stand at this place in it. */
function belongsHere({ example, afterPrevious, atPosition }: WordUses, slot: Slot): boolean {
  if (!example) return false;
  const { key, previous } = example.token;
  if (afterPrevious > 0) return true;
  // The line number in `vim a.ts +248` belongs to that file, and a program to its wrapper.
  if (/^\+?\d+$/.test(key) || slot.spot.program === "") return false;
  if (isOption(key)) return slot.role === "argument" && slot.walk.position.takesOption;
  if (kindOf(slot, "path")) return !isOption(previous) || key.includes("/");
  return atPosition > 0 && !isOption(previous) && !isOption(slot.spot.previous);
}

/** Another command's value, or its host, if that is of a kind that the slot takes. */
function borrowed(example: Example, slot: Slot): OldWord | undefined {
  const { key, program, previous } = example.token;
  const { spot } = slot;
  if (takesNamed(slot, "host") || takesNamed(slot, "url")) {
    const inAddress = /^\w+:\/\/(?:[^/@]*@)?([\w.-]+)/.exec(key)?.[1];
    if (inAddress && holds("takesUrls", spot.program)) return { ...oldWord(example), as: "name" };
    const host =
      inAddress ??
      (holds("takesHosts", program) && !isOption(previous)
        ? /^(?:[\w.-]+@)?([\w.-]+)(:|$)/.exec(key)?.[1]
        : undefined);
    if (host && takesNamed(slot, "host")) return { raw: host, isRandom: false, as: "name" };
  }
  // Files of the current folder have rows already.
  if (
    key.includes("/") &&
    pathUse(slot) === "read" &&
    (kindOf(slot, "path") || !(slot.role === "argument" && slot.walk.hasSpec))
  )
    return { ...oldWord(example), as: "path" };
  const takesNames = slot.kinds.some(
    (kind) =>
      kind.kind === "unknown" ||
      (kind.kind === "named" && !kind.isClosed && !/^(subcommand|option|choice)$/.test(kind.of)),
  );
  const isRelated =
    program === spot.program ||
    FAMILIES.some((family) => holds(family, program) && holds(family, spot.program));
  // A long option, such as `--region`, says what its value is in any program.
  const isSameArgument =
    isOption(previous) || isOption(spot.previous)
      ? previous === spot.previous && (isRelated || previous.startsWith("--"))
      : isRelated && program !== example.token.command;
  return takesNames && isSameArgument ? { ...oldWord(example), as: "name" } : undefined;
}

function verdictOnBorrowed(as: OldWord["as"], word: Word, slot: Slot, checker: Checker): Verdict {
  const found = checker.find(word);
  if (found === PENDING) return "unknown";
  if (found !== "file" && found !== "folder") return as === "name" ? checker.verdictOn(word) : "wrong";
  const isWanted = found === "folder" ? kindOf(slot, "path")?.only : !kindOf(slot, "path")?.only;
  // `unzip` has no use for `notes.txt`, though a file with no extension may be of any kind. Nor has `ls | head`.
  const name = word.text.slice(word.text.lastIndexOf("/") + 1);
  const isUnexpected = /.\.\w+$/.test(name) && expectedFiles(slot.words)?.test(name) === false;
  const isPiped = /\|[^|;&]*$/.test(slot.line.before);
  return as === "path" && isWanted && !isUnexpected && !isPiped ? checker.verdictOn(word) : "wrong";
}
