// From a line and its cursor to the slot: aliases are expanded, and the words walk through wrappers, runners and specs.
import { memoize } from "../../base/collections.ts";
import { operatorBefore, type Spot, spotBeside, spotsIn } from "../../history/entry.ts";
import { expandAliases } from "../../shells/aliases.ts";
import { expandRange } from "../../shells/expand.ts";
import { hasHistoryExpansion, isOwnUtility } from "../../shells/language.ts";
import { closingQuote } from "../../shells/quoting.ts";
import { type Cursor, type CursorWord, isAssignment, type Word } from "../../shells/words.ts";
import { wrappedCommands } from "../../shells/wrappers.ts";
import { type SpecResolver, type Walk, walk } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";
import type { Prompt } from "../prompt.ts";
import { holds } from "../rules/commands.ts";
import { destroys, isMarkedDangerous, mayDestroy, truncates } from "../rules/danger.ts";
import type { Line } from "../types.ts";
import { afterCommand } from "./argument.ts";
import { walkManPage } from "./man-page.ts";
import { passiveResolver } from "./passive-resolver.ts";
import { Resolver } from "./resolver.ts";
import type { AnySlot, Slot } from "./slot.ts";

/**
 * Undefined when there must be no popup at all, or not until a spec has loaded. With `isGuess`, the person has not
 * typed this line, so no spec's code and no program runs for it.
 */
export function locate(line: Line, cursor: Cursor, context: Context, isGuess = false): Slot | undefined {
  const { word } = cursor;
  const { prompt } = context;
  if (hasHistoryExpansion(word, prompt.state.shell)) return undefined;
  const { words, utility } = prompt.once(finishedAt)(cursor.words);
  const active = isGuess ? undefined : new Resolver(context, cursor, utility);
  const resolver = active ?? passiveResolver(context, utility);
  if (cursor.words[0] && active?.isDisabled(cursor.words[0].text)) return undefined;
  const walked = words.length > 0 ? walkThroughRunners(words, resolver) : undefined;
  if (words.length > 0 && !walked) return undefined;

  const harm = isGuess ? HARMLESS : harmOfRest(line, word, prompt);
  const isMarked = walked !== undefined && isMarkedDangerous(walked);
  const slot: AnySlot = {
    line,
    cursor,
    word,
    words,
    kinds: [],
    spot: spotOf(line, cursor),
    isOwnUtility: utility !== undefined,
    isBlank: (line.before + line.after).trim() === "",
    // The walk has expanded git's aliases.
    destroys: harm.destroys || isMarked || (walked !== undefined && destroys(walked.words, prompt)),
    mayDestroy: harm.mayDestroy || isMarked || (walked !== undefined && mayDestroy(walked.words, prompt)),
  };
  if (endsInVariable(word))
    return {
      ...slot,
      role: "variable",
      words: ["$"],
      kinds: [{ kind: "named", of: "variable", isClosed: true }],
    };
  if (word.dynamic) return { ...slot, role: "substitution" };
  if (cursor.role === "path") {
    const use = truncates(word.redirection)
      ? "overwrite"
      : word.redirection?.includes(">")
        ? "create"
        : "read";
    return { ...slot, role: "path", kinds: [{ kind: "path", use }] };
  }
  const mayAssign =
    walked &&
    (holds("takesAssignments", walked.position.command) || walked.position.slots.current?.isCommand);
  if (cursor.role === "assignment" || (mayAssign && isAssignment(word.text)))
    return { ...slot, role: "assignment", kinds: [{ kind: "unknown", use: "read" }] };
  if (!walked)
    return word.raw === "" && !slot.isBlank && !isGuess
      ? undefined
      : { ...slot, role: "command", kinds: [{ kind: "command" }] };
  const manPageOf = (spec: Walk): Walk | undefined => (isGuess ? undefined : walkManPage(spec, context));
  return afterCommand(slot, walked, !active?.foundCustom, manPageOf);
}

function spotOf({ before }: Line, { words, word, role }: Cursor): Spot {
  if (role !== "word") return spotBeside(word.redirection ?? (role === "assignment" ? "=" : ""));
  const operator = operatorBefore(before, (words[0] ?? word).start);
  return spotsIn(
    words.map(({ text }) => text),
    operator,
  ).at(-1) as Spot;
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
  const expanded = holds("changesFolder", typed) ? words : expandAliases(words, aliases, state.shell);
  const texts = expanded.map((word, at) => {
    if (at > 0) return expandRange(word, state) ?? word.text;
    return word.text !== typed && holds("standsInForCd", word.text) ? "cd" : word.text;
  });
  // Every shell's `cd` takes folders, so that one keeps its spec.
  const isUtility =
    expanded[0] && isOwnUtility(expanded[0], state) && !holds("changesFolder", expanded[0].text);
  return { words: texts, utility: isUtility ? texts[0] : undefined };
}

/** After `uv run pytest`, the line is pytest's. */
function walkThroughRunners(words: string[], resolver: SpecResolver): Walk | undefined {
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

type Harm = Pick<Slot, "destroys" | "mayDestroy">;

const HARMLESS: Harm = { destroys: false, mayDestroy: false };
const lastHarm = (): Harm & { rest?: string } => ({ ...HARMLESS });

/** Judges the line without the word at the cursor, which each row replaces. It is the same for every key of a word. */
function harmOfRest({ before, after }: Line, word: CursorWord, prompt: Prompt): Harm {
  const closer = closingQuote(word.origins.at(-1)?.quote ?? "");
  // Keep a leading `+` or `:`, which makes a refspec a force push or a delete.
  const sign = /^[+:]?/.exec(word.raw)?.[0];
  const rest = `${before.slice(0, word.start)}${sign}_${after.slice(closer.length)}`;
  const last = prompt.once(lastHarm);
  if (last.rest === rest) return last;
  const may = mayDestroy(rest, prompt);
  return Object.assign(last, { rest, mayDestroy: may, destroys: may && destroys(rest, prompt) });
}

function endsInVariable({ text, raw, variables }: CursorWord): boolean {
  const variable = variables.at(-1);
  return variable?.end === text.length && raw.endsWith(text.slice(variable.start));
}
