// Mends a mistyped word of a failed line, from the names that the popup would have offered in its place.
import type { Entry, Token } from "../../history/entry.ts";
import { parseLine } from "../../shells/language.ts";
import { isBuiltIn } from "../../specs/corpus/catalog.ts";
import { popularPrograms } from "../../specs/popularity.ts";
import { type Eventually, PENDING } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";
import { editFor } from "../edit.ts";
import { locate } from "../locate/locate.ts";
import { kindOf, pathUse, type Slot } from "../locate/slot.ts";
import { isSwap } from "../match/fuzzy.ts";
import { type Match, matchSlips } from "../match/match.ts";
import { isKnownName } from "../predict/check.ts";
import { checkToken } from "../predict/check-line.ts";
import { holds } from "../rules/commands.ts";
import { rank } from "../score/rank.ts";
import { fileGroups } from "../sources/folders.ts";
import { type Collected, collect } from "../sources/index.ts";

/** The best name has to be this many times as likely as the next. */
const CLEAR_LEAD = 2;

/** The slot at the end of some text, and what is known for it. The shell's completions would come too late. */
export function knownAt(before: string, context: Context): [Slot, Collected] | undefined {
  const { cursor } = parseLine(before, context.prompt.state.shell);
  const slot = cursor && locate({ before, after: "" }, cursor, context);
  return slot && [slot, collect(slot, context, ["known"])];
}

export const isListedIn = ([{ word }, { groups }]: [Slot, Collected], name = word.text): boolean =>
  groups.some(({ list, from }) => list.has(name.slice(from)) || list.has(`${name.slice(from)}/`));

/** The line with this word mended. Undefined if nothing is wrong with the word, or nothing is clearly meant. */
export function mendWord(entry: Entry, token: Token, context: Context): Eventually<string> {
  const raw = entry.text.slice(token.start, token.end);
  // The slip may be in an option's name, or in any folder on the way.
  const ends = [...raw.matchAll(/(?<=[^/])\/|(?<=^-[\w-]+)=/g)].map(({ index }) => token.start + index);
  for (const end of [...ends, token.end]) {
    const known = knownAt(entry.text.slice(0, end), context);
    if (!known || isListedIn(known) || kindOf(known[0], "text")) continue;
    const isLast = end === token.end;
    const mended =
      (isLast && moveSpace(entry, token, known, context)) || nearestName(entry, end, isLast, known, context);
    if (mended) return mended;
  }
  return context.loads.isWaiting ? PENDING : undefined;
}

/** Whether every word of a line that lies in this range is known to be there. */
function checksOut(line: string, from: number, to: number, context: Context): boolean {
  const { state, services } = context.prompt;
  const entry = services.history.entry(line, state.shell);
  const tokens = entry.tokens.filter(({ start, end }) => end > from && start < to);
  return tokens.length > 0 && tokens.every((token) => isKnownName(checkToken(entry, token, context).verdict));
}

/** `gits tatus`, `git s tatus` and `cd..`. */
function moveSpace(
  { text, tokens }: Entry,
  token: Token,
  known: [Slot, Collected],
  context: Context,
): string | undefined {
  const next = tokens.find(({ start }) => start === token.end + 1);
  for (const end of next ? [next.end, token.end] : [token.end]) {
    const joined = text.slice(token.start, end).replace(" ", "");
    for (let at = joined.length; at > 0; at--) {
      if (!isListedIn(known, joined.slice(0, at))) continue;
      const words = `${joined.slice(0, at)} ${joined.slice(at)}`.trimEnd();
      const line = text.slice(0, token.start) + words + text.slice(end);
      if (checksOut(line, token.start + at + 1, token.start + words.length, context) || at === joined.length)
        return line;
    }
  }
  return undefined;
}

function nearestName(
  entry: Entry,
  end: number,
  isLast: boolean,
  [slot, collected]: [Slot, Collected],
  context: Context,
): string | undefined {
  const { word, line, cursor } = slot;
  const hasFiles = collected.groups.some(({ holds }) => holds === "files");
  const mayBePath =
    slot.role === "argument" && !slot.isOption && (slot.kinds.length === 0 || pathUse(slot) !== undefined);
  const groups = [...collected.groups, ...(mayBePath && !hasFiles ? fileGroups(slot, context, 0) : [])];
  if (isListedIn([slot, { ...collected, groups }])) return undefined;
  // The name of a file that is to be made is no slip for an old one's.
  const isNew = pathUse(slot) === "overwrite" || holds("makesNewFiles", slot.words);
  const isFit = ({ candidate: { kind } }: Match): boolean =>
    kind === "folder"
      ? !isLast || !(isNew || slot.role === "command")
      : kind !== "file" || (isLast && !isNew);
  const [best, second] = rank(slot, { ...collected, groups }, context, matchSlips).rows.filter(isFit);
  if (!best || (second && best.score - second.score < Math.log(CLEAR_LEAD))) return undefined;
  if (slot.role === "command" && !word.text.includes("/") && !isLikelyProgram(word.text, best))
    return undefined;
  const plain = { ...best, candidate: { ...best.candidate, snippet: undefined, suffix: "" } };
  const { edit } = editFor(plain, line, cursor, context.prompt.state.shell);
  const start = entry.text.slice(0, edit.start) + edit.text.replace(/\/$/, "");
  const rest = entry.text.slice(end);
  // A folder on the way is right only if the rest of the path is there too, or is to be made.
  const isSound =
    !rest.startsWith("/") ||
    pathUse(slot) !== "read" ||
    checksOut(start + rest, edit.start, start.length, context);
  return isSound ? start + rest : undefined;
}

/** `htop` is a program that is not installed, and no slip for `top`. Nor is a short word one for some obscure program. */
function isLikelyProgram(typed: string, { key, isUsed }: Match): boolean {
  const isFamiliar = isUsed || popularPrograms().has(key);
  if (isSwap(typed, key)) return isFamiliar || !isBuiltIn(typed);
  return !isBuiltIn(typed) && (isFamiliar || (typed.length > 4 && isBuiltIn(key)) || typed.length > 5);
}
