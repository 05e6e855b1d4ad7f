// Whether a word from history can be right, here and now: its file may be gone, its branch deleted, or it was a typo.
import { asArray } from "../../base/collections.ts";
import { editDistance } from "../../base/edit-distance.ts";
import { expandRange } from "../../shells/expand.ts";
import { parseLine } from "../../shells/language.ts";
import { baseName, type CursorWord } from "../../shells/words.ts";
import { lineContext } from "../../specs/line-context.ts";
import { namesOf } from "../../specs/walk/merge.ts";
import { type Eventually, PENDING } from "../../specs/walk/walk.ts";
import type { Group } from "../candidate.ts";
import type { Context } from "../context.ts";
import commands from "../data/commands.json" with { type: "json" };
import data from "../data/prediction.json" with { type: "json" };
import { listingLoad } from "../loads/listing.ts";
import { kindAt, type PathKind } from "../loads/paths.ts";
import type { ArgumentSlot, Slot } from "../locate/locate.ts";
import { expectedFiles } from "../rank/fit.ts";
import { mayCreate, overwrites } from "../rules/outputs.ts";
import { type Generator, useGenerator } from "../sources/spec/generator.ts";
import { type Guess, Seen } from "./ballot.ts";
import { type Spot, spotAfter } from "./spot.ts";

/**
 * `listed`: a source or the spec has it. `file`, `folder`: it is there. `possible`: nothing speaks against it.
 * `doubtful`: something does, but may not know enough. `unknown`: what would tell is still loading.
 */
export type Verdict = "listed" | "file" | "folder" | "possible" | "doubtful" | "wrong" | "unknown";

const FREE_TEXT = new RegExp([...commands.argumentsThatAreText, "name"].join("|"), "i");
const HOST = /host|address|destination|domain/i;
const SURELY_A_PATH = /^(~|\.{0,2})\/|\/$|\/.*\.[a-z]\w{0,4}$/i;
const PERHAPS_A_PATH = /\/|\.[a-z]\w{0,3}$/i;
/** Not `HEAD`, `main~2`, `a..b`, a commit's id or `NAME=value`, which no list holds. */
const PLAIN_NAME = /^(?![A-Z_]*HEAD$|[\da-f]{7,}$|.*\.\.)\w[\w./:-]*$/;

interface Case {
  context: Context;
  spot: Spot;
  word: CursorWord;
  /** The word has only been seen in other places, so it needs a reason to be here. */
  isBorrowed: boolean;
  /** What the sources offer, if the word is at the cursor. */
  offered: Group[] | undefined;
}

type Word = Pick<Guess, "word" | "seen">;

/** Each key goes over the same later words again, and what is known of those holds for the prompt. */
const verdictsAtPrompt = (): Map<string, Verdict> => new Map();

/** Judges words after the start of a line, which ends where a word starts. `here` is the place, if that is the cursor's. */
export function judgeAfter(before: string, context: Context, here?: Slot): (guess: Word) => Verdict {
  const known = here ? new Map<string, Verdict>() : context.prompt.once(verdictsAtPrompt);
  const offered =
    here && context.offered.filter(({ guess, holds }) => !guess && holds !== "files" && holds !== "lines");
  let spot: Eventually<Spot>;
  return (guess) => {
    const key = `${guess.seen}${before}${guess.word}`;
    if (known.has(key)) return known.get(key) as Verdict;
    spot ??= spotAfter(before, context, here);
    const verdict = spot === PENDING ? "unknown" : judge(guess, spot, context, offered);
    if (verdict !== "unknown") known.set(key, verdict);
    return verdict;
  };
}

function judge(
  { word: raw, seen }: Word,
  spot: Spot | undefined,
  context: Context,
  offered?: Group[],
): Verdict {
  const word = parseLine(raw, context.prompt.state.shell).cursor?.word;
  if (!spot || word?.raw !== raw) return seen === Seen.elsewhere ? "wrong" : "possible";
  const isOptionValue = spot.hasSpec && spot.slot?.walk.position.takesOptionValue;
  const isBorrowed = seen > (isOptionValue ? Seen.afterLastWord : Seen.inThisCommand);
  const isOutOfSight = spot.isOutOfSight || isNamedIn(spot.earlier, word.text);
  const examined: Case = { context, spot: { ...spot, isOutOfSight }, word, isBorrowed, offered };
  // The file that was just edited must not lead after `git checkout`, though that lists it.
  const victim = isBorrowed && spot.slot && overwrites(spot.slot) ? kindOf(examined) : undefined;
  if (victim === PENDING) return "unknown";
  if (victim === "file") return "wrong";
  if (offered?.some(({ list, from }) => list.keys.includes(word.text.slice(from)))) return "listed";
  if (spot.slot) return judgeArgument(examined, spot.slot);
  return spot.cursor.role === "word" ? judgeProgram(examined) : isBorrowed ? "wrong" : "possible";
}

/** As `app` is in `git clone me/app.git`, which makes it. */
function isNamedIn(text: string, word: string): boolean {
  const name = baseName(word.replace(/\/$/, ""));
  return text.split(/[\s/=:;&|<>"']+/).some((piece) => name !== "" && `${piece}.`.startsWith(`${name}.`));
}

/** `make && ./app` may yet be right. */
const ifGone = ({ spot }: Case): Verdict => (spot.earlier ? "doubtful" : "wrong");

function judgeProgram(examined: Case): Verdict {
  const { context, word } = examined;
  const { state, settings } = context.prompt;
  const { text } = word;
  if (/[=$]/.test(text) || data.keywords.includes(text)) return "possible";
  if (text.includes("/")) return byPath(kindOf(examined), ifGone(examined));
  if (!settings.suggest.providers.commands) return "possible";
  const folders = new Set(state.env.PATH?.split(":").filter((folder) => folder.startsWith("/")));
  const programs = [...folders].map((folder) => listingLoad(context, folder, { programs: true }));
  const lists = [
    [...context.prompt.aliases.keys()],
    state.functions,
    state.builtins,
    ...programs.map(({ value }) => value?.names ?? []),
  ];
  if (lists.some((names) => names.includes(text))) return "listed";
  if (programs.some(({ pending }) => pending)) return "unknown";
  // `complete` knows no aliases, and a shell may take a folder's name for a command.
  return lists.some((names) => isSlipOf(text, names)) ? "wrong" : "doubtful";
}

function judgeArgument(examined: Case, slot: ArgumentSlot): Verdict {
  const { word, spot, isBorrowed } = examined;
  const { position } = slot.walk;
  const { text } = word;
  if (text.startsWith("-") && position.takesOption) {
    if (position.readOptions(text)) return "possible";
    const isSlip = text.startsWith("--") && isSlipOf(text, position.optionLayers.flat().flatMap(namesOf));
    return isSlip || (isBorrowed && spot.hasSpec) ? "wrong" : "possible";
  }
  const subcommands = position.takesSubcommand ? (position.node.subcommands ?? []) : [];
  if (subcommands.length > 0 && position.subcommand(text)) return "listed";
  const verdict = judgeValue(examined, slot);
  if (verdict !== "possible" && verdict !== "doubtful") return verdict;
  if (isSlipOf(text, subcommands.flatMap(namesOf))) return "wrong";
  if (!isBorrowed) return verdict;
  if (subcommands.length > 0 || position.takesOptionValue) return "wrong";
  if (!spot.hasSpec) return "doubtful";
  // Only where any text would do, as after `ping`. A message is never another command's argument.
  const { name = "", suggestions } = slot.argument?.arg ?? { suggestions: [] };
  return !suggestions && (HOST.test(name) || !FREE_TEXT.test(name)) ? verdict : "wrong";
}

function judgeValue(examined: Case, slot: ArgumentSlot): Verdict {
  const { word, spot, isBorrowed, offered } = examined;
  const arg = spot.hasSpec ? slot.argument?.arg : undefined;
  const generators: Generator[] = arg?.template
    ? [{ template: arg.template }]
    : asArray(arg?.generators).filter(Boolean);
  const templates = generators.flatMap(({ template }) => asArray(template));
  // `echo` offers files, and takes any text.
  const takesText = /string|text|arg/i.test(String(arg?.name)) && !SURELY_A_PATH.test(word.text);
  const takesFiles = (templates.includes("filepaths") && !takesText) || Boolean(arg?.isScript);
  const takesPaths = takesFiles || templates.includes("folders");
  if (arg?.isCommand && !takesPaths && !spot.isOutOfSight)
    return isBorrowed ? "wrong" : judgeProgram(examined);
  const isListed = generators.some(({ builtin = "" }) => data.completeLists.includes(builtin));
  if (isListed && !spot.isOutOfSight && PLAIN_NAME.test(word.text))
    return judgeByLists(examined, slot, generators);

  if (isListed && isBorrowed) return "wrong";

  const kind = kindOf(examined);
  if (isBorrowed && isMisplaced(examined, slot, kind)) return "wrong";
  const creates = mayCreate(slot);
  if (takesPaths) {
    if (kind === "file" && !takesFiles) return "wrong";
    if (kind === "missing" && isFoundElsewhere(examined, slot)) return isBorrowed ? "wrong" : "possible";
    return byPath(kind, isBorrowed ? "wrong" : creates ? "possible" : ifGone(examined));
  }
  if (kind === PENDING) return "unknown";
  if (arg) {
    if (isBorrowed && kind !== "missing" && kind !== undefined) return "wrong";
    // A pod or a process that its generator no longer lists. But a list of packages or images is seldom complete.
    const hasOthers =
      generators.length > 0 && offered?.some(({ holds, list }) => !holds && list.keys.length > 0);
    return hasOthers && !spot.isOutOfSight ? "doubtful" : "possible";
  }
  if (spot.hasSpec && isBorrowed) return "wrong";
  if (creates || !PERHAPS_A_PATH.test(word.text)) return byPath(kind, "possible");
  return byPath(kind, SURELY_A_PATH.test(word.text) ? ifGone(examined) : "doubtful");
}

/** Whether another command's path makes no sense here, as in `unzip notes.txt`, `mkdir src` or `ls | head a.txt`. */
function isMisplaced({ word: { text }, spot }: Case, slot: ArgumentSlot, kind: Found): boolean {
  if (kind === undefined) return text.includes(":") && Boolean(slot.argument?.arg.template);
  if (kind !== "file" && kind !== "folder") return false;
  if (spot.isPiped || commands.makeNewFiles.includes(slot.words[0] ?? "")) return true;
  const name = baseName(text.replace(/\/$/, ""));
  const isUnexpected = (entry: string): boolean => expectedFiles(slot.words)?.test(entry) === false;
  if (kind === "folder") return isUnexpected(`${name}/`);
  // A file with no extension may be of any kind.
  return /.\.\w+$/.test(name) && isUnexpected(name);
}

/** For branches, scripts and the like, whose lists are complete, local and quick. */
function judgeByLists(examined: Case, slot: ArgumentSlot, generators: Generator[]): Verdict {
  const { context, word, offered } = examined;
  const arg = slot.argument?.arg as Fig.Arg;
  const groups =
    offered?.filter(({ holds }) => !holds) ??
    generators
      .filter(({ builtin = "" }) => [...data.completeLists, ...data.listsThatAddToThose].includes(builtin))
      .map((generator) => useGenerator(slot, context, { generator, arg, from: 0 }));
  if (groups.some(({ list }) => list.keys.includes(word.text))) return "listed";
  const kind = kindOf(examined);
  if (kind === PENDING || groups.some(({ pending }) => pending)) return "unknown";
  if (kind === "folder" && !examined.isBorrowed) return "folder";
  // With no list at all, its program may only have been held back.
  const isExcused = kind !== "missing" || groups.every(({ list }) => list.keys.length === 0);
  return isExcused && !examined.isBorrowed ? "doubtful" : "wrong";
}

/** `unmounted`: not even the path's first folder is there, so it was not simply deleted. */
type Found = Eventually<PathKind | "unmounted">;

/** Undefined where it cannot be looked up, as for a wildcard, a URL or `host:path`. */
function kindOf({ word, spot, context }: Case): Found {
  const { state, settings } = context.prompt;
  if (spot.isOutOfSight || word.pattern || /^[-+@]|[:=]/.test(word.text)) return undefined;
  const path = settings.suggest.providers.filesystem ? expandRange(word, state) : undefined;
  // Where another user's home is can only be guessed.
  if (!path || /^~\w/.test(word.text)) return undefined;
  const top = /^\/[^/]+(?=\/.)/.exec(word.text)?.[0];
  const topKind = top === undefined ? "folder" : kindAt(top, context);
  // After `git -C app`, file names are app's.
  const folder = spot.slot ? lineContext(spot.slot.walk.position, state.cwd).folder : state.cwd;
  const kind = kindAt(path.startsWith("/") ? path : `${folder}/${path}`, context);
  if (!kind || !topKind) return PENDING;
  return topKind === "missing" ? "unmounted" : kind;
}

function byPath(kind: Found, ifMissing: Verdict): Verdict {
  if (kind === PENDING) return "unknown";
  if (kind === "unmounted") return ifMissing === "possible" ? ifMissing : "doubtful";
  return kind === "missing" ? ifMissing : kind === "file" || kind === "folder" ? kind : "possible";
}

/** `cd` may find a bare name through `CDPATH`. */
const isFoundElsewhere = ({ word, context }: Case, { words }: ArgumentSlot): boolean =>
  commands.changeFolder.includes(words[0] ?? "") &&
  Boolean(context.prompt.state.cdPath || context.prompt.state.env.CDPATH) &&
  /^\w/.test(word.text);

/** Whether one slip of the fingers turns a name into this word. In a short word, only a swap counts. */
function isSlipOf(word: string, names: string[]): boolean {
  const sorted = (text: string): string => [...text].sort().join("");
  return names.some(
    (name) =>
      Math.abs(name.length - word.length) <= 1 &&
      (name[0] === word[0] || name[0] === word[1]) &&
      editDistance(name, word) === 1 &&
      (word.length > 4 ? !/\d/.test(name + word) : sorted(name) === sorted(word)),
  );
}
