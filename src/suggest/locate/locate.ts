import { memoize } from "../../base/collections.ts";
import { expandAliases } from "../../shells/aliases.ts";
import { expandRange } from "../../shells/expand.ts";
import { hasHistoryExpansion, isOwnUtility } from "../../shells/language.ts";
import { closingQuote } from "../../shells/quoting.ts";
import { type Cursor, type CursorWord, isAssignment, type Word } from "../../shells/words.ts";
import { type Programs, wrappedCommands } from "../../shells/wrappers.ts";
import { type Walk, walk } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";
import commands from "../data/commands.json" with { type: "json" };
import type { Prompt } from "../prompt.ts";
import { commandDestroys, destroys, isMarkedDangerous } from "../rules/danger.ts";
import type { Line } from "../types.ts";
import { afterCommand } from "./argument.ts";
import { Resolver } from "./resolver.ts";

/** A spec's argument, and where its value starts in the word: after the `=` of `--color=au`. */
export interface Argument {
  arg: Fig.Arg;
  from: number;
}

export interface AnySlot {
  line: Line;
  cursor: Cursor;
  word: CursorWord;
  /** The command is the shell's own, and what describes the program of that name does not hold for it. */
  isOwnUtility?: boolean;
  /** The whole line is empty. */
  isBlank: boolean;
  /** The finished words of the command being completed, with aliases expanded and without its wrappers. */
  words: string[];
  /** The value that belongs here, by the spec or the man page. Absent while the word is an option. */
  argument?: Argument;
  /** The option that the argument belongs to. */
  option?: Fig.Option;
  /** Running the line would destroy something. */
  destroys: boolean;
}

/** A word after a command's name. */
export interface ArgumentSlot extends AnySlot {
  role: "argument";
  /** How far the finished words got through the spec. */
  walk: Walk;
  /** The same through the man page, for a command with no spec. */
  manWalk?: Walk;
  /** The word starts with a dash, where an option may go, and holds no known option's value. */
  isOption: boolean;
  /** The spec is the corpus's, whose rules often describe another version of the program, or another system's. */
  isDoubtful: boolean;
  /** A message, a pattern or a new name goes here, which no list can hold. */
  isFreeText: boolean;
  /** The word is the program that a runner such as `npx` starts. */
  runs?: Programs;
}

interface OtherSlot extends AnySlot {
  /** `path` follows a redirection. Only running something could give the value of a `substitution`. */
  role: "command" | "path" | "assignment" | "variable" | "substitution";
}

/** Where the cursor is, as every source sees it. */
export type Slot = ArgumentSlot | OtherSlot;

/** Undefined when there must be no popup at all, or not until a spec has loaded. */
export function locate(cursor: Cursor, context: Context): Slot | undefined {
  const { word } = cursor;
  const { line } = context.question;
  const { prompt } = context;
  if (hasHistoryExpansion(word, prompt.state.shell)) return undefined;
  const { words, utility } = prompt.once(finishedAt)(cursor.words);
  const resolver = new Resolver(context, cursor, utility);
  if (cursor.words[0] && resolver.isDisabled(cursor.words[0].text)) return undefined;
  const walked = words.length > 0 ? walkThroughRunners(words, resolver) : undefined;
  if (words.length > 0 && !walked) return undefined;

  const slot: AnySlot = {
    line,
    cursor,
    word,
    words,
    isOwnUtility: utility !== undefined,
    isBlank: (line.before + line.after).trim() === "",
    // The walk has expanded git's aliases.
    destroys:
      restDestroys(line, word, prompt) ||
      (walked !== undefined && (isMarkedDangerous(walked) || commandDestroys(walked.words, prompt))),
  };
  if (endsInVariable(word)) return { ...slot, role: "variable", words: ["$"] };
  if (word.dynamic) return { ...slot, role: "substitution" };
  if (cursor.role !== "word") return { ...slot, role: cursor.role };
  if (!walked) return word.raw === "" && !slot.isBlank ? undefined : { ...slot, role: "command" };
  const { command, slots } = walked.position;
  const mayAssign = commands.takeAssignments.includes(command) || slots.current?.isCommand;
  if (mayAssign && isAssignment(word.text)) return { ...slot, role: "assignment" };
  return afterCommand(slot, walked, !resolver.foundCustom, context);
}

interface Finished {
  words: string[];
  /** The command's name, if it is the shell's own and unlike the program of that name. */
  utility: string | undefined;
}

/** The keys of one word share their list of finished words, so what follows from it is worked out once. */
const finishedAt = (prompt: Prompt): ((words: Word[]) => Finished) =>
  memoize((words: Word[]) => expand(words, prompt));

/** As the program would get them. Whatever stands in for `cd` takes folders, so it counts as `cd`. */
function expand(words: Word[], { state, aliases }: Prompt): Finished {
  const typed = words[0]?.raw ?? "";
  const expanded = commands.changeFolder.includes(typed) ? words : expandAliases(words, aliases, state.shell);
  const texts = expanded.map((word, at) => {
    if (at > 0) return expandRange(word, state) ?? word.text;
    return word.text !== typed && commands.standInForCd.includes(word.text) ? "cd" : word.text;
  });
  // Every shell's `cd` takes folders, so that one keeps its spec.
  const isUtility =
    expanded[0] && isOwnUtility(expanded[0], state) && !commands.changeFolder.includes(expanded[0].text);
  return { words: texts, utility: isUtility ? texts[0] : undefined };
}

/** After `uv run pytest`, the line is pytest's. */
function walkThroughRunners(words: string[], resolver: Resolver): Walk | undefined {
  const inner = runBy(words);
  if (inner) return walkThroughRunners(inner, resolver);
  const walked = walk(words, resolver);
  const behindWrapper = walked && runBy(walked.words.slice(walked.position.commandAt));
  return behindWrapper ? walkThroughRunners(behindWrapper, resolver) : walked;
}

/** The command that a runner has been given, once its name is finished. */
function runBy(words: string[]): string[] | undefined {
  const runner = wrappedCommands(words).find(({ wrapper }) => wrapper.programs);
  const [program, ...rest] = runner ? words.slice(runner.at) : [];
  // `npx vite@latest` runs vite.
  return program === undefined ? undefined : [program.replace(/(?<=.)@.*/, ""), ...rest];
}

const lastVerdict = (): { rest?: string; destroys: boolean } => ({ destroys: false });

/** The line without the word at the cursor, which each row replaces. It is the same for every key of a word. */
function restDestroys({ before, after }: Line, word: CursorWord, prompt: Prompt): boolean {
  const closer = closingQuote(word.origins.at(-1)?.quote ?? "");
  // The sign is what destroys in `git push origin +main`.
  const sign = /^[+:]?/.exec(word.raw)?.[0];
  const rest = `${before.slice(0, word.start)}${sign}_${after.slice(closer.length)}`;
  const last = prompt.once(lastVerdict);
  if (last.rest !== rest) Object.assign(last, { rest, destroys: destroys(rest, prompt) });
  return last.destroys;
}

function endsInVariable({ text, raw, variables }: CursorWord): boolean {
  const variable = variables.at(-1);
  return variable?.end === text.length && raw.endsWith(text.slice(variable.start));
}
