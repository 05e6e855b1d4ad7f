import { expandAliases } from "../shells/aliases.ts";
import { expandRange } from "../shells/expand.ts";
import { hasHistoryExpansion } from "../shells/language.ts";
import type { Cursor, CursorWord } from "../shells/words.ts";
import { argsOf, type Position } from "../specs/walk/position.ts";
import { type Walk, walk } from "../specs/walk/walk.ts";
import type { Context } from "./context.ts";
import { isDangerousLine } from "./danger.ts";
import { walkManPage } from "./sources/man-page.ts";
import { Resolver } from "./sources/spec/resolver.ts";
import type { Line } from "./types.ts";

/** A spec's argument, and where its value starts in the word: after the `=` of `--color=au`. */
export interface Argument {
  arg: Fig.Arg;
  from: number;
}

interface AnyPlace {
  line: Line;
  cursor: Cursor;
  word: CursorWord;
  /** The whole line is empty. */
  isBlank: boolean;
  /** The finished words of the command being completed, with aliases expanded and without its wrappers. */
  words: string[];
  /** The value that belongs here, by the spec or the man page. Absent while the word is an option. */
  argument?: Argument;
  /** The option that the argument belongs to. */
  option?: Fig.Option;
  /** Running the line would destroy something. */
  destroys?: boolean;
}

/** A word after a command's name. */
export interface ArgumentPlace extends AnyPlace {
  role: "argument";
  /** How far the finished words got through the spec. */
  walk: Walk;
  /** The same through the man page, for a command with no spec. */
  manWalk?: Walk;
  /** The word starts with a dash, where an option may go, and holds no known option's value. */
  isOption: boolean;
}

interface OtherPlace extends AnyPlace {
  /** `path` follows a redirection. Only running something could give the value of a `substitution`. */
  role: "command" | "path" | "assignment" | "variable" | "substitution";
}

/** Where the cursor is, as every source sees it. */
export type Place = ArgumentPlace | OtherPlace;

/** Undefined when there must be no popup at all, or not until a spec has loaded. */
export function locate(cursor: Cursor, context: Context): Place | undefined {
  const { word } = cursor;
  const { line } = context.question;
  const { state, aliases } = context.prompt;
  if (hasHistoryExpansion(word, state.shell)) return undefined;
  const resolver = new Resolver(context);
  if (cursor.words[0] && resolver.isDisabled(cursor.words[0].text)) return undefined;
  const words = expandAliases(cursor.words, aliases, state.shell).map(
    (finished, at) => (at > 0 ? expandRange(finished, state) : undefined) ?? finished.text,
  );
  const walked = words.length > 0 ? walk(words, resolver) : undefined;
  if (words.length > 0 && !walked) return undefined;

  const place = { line, cursor, word, words, isBlank: (line.before + line.after).trim() === "" };
  if (endsInVariable(word)) return { ...place, role: "variable", words: ["$"] };
  if (word.dynamic) return { ...place, role: "substitution" };
  if (cursor.role !== "word") return { ...place, role: cursor.role };
  if (walked) return afterCommand(place, walked, context);
  return word.raw === "" && !place.isBlank ? undefined : { ...place, role: "command" };
}

function endsInVariable({ text, raw, variables }: CursorWord): boolean {
  const variable = variables.at(-1);
  return variable?.end === text.length && raw.endsWith(text.slice(variable.start));
}

function afterCommand(place: AnyPlace, walked: Walk, context: Context): ArgumentPlace {
  const typed = place.word.text;
  const manWalk = walked.hasSpec ? undefined : walkManPage(walked, context);
  const { position } = manWalk ?? walked;
  const attached = attachedValue(position, typed);
  const isOption = position.takesOption && typed.startsWith("-") && !attached;
  const arg = position.slots.current;
  // A page cannot tell whether an optional value is its own word.
  const isOwnWord = arg && !isOption && !(manWalk && arg.isOptional);
  const argument = attached ?? (isOwnWord ? { arg, from: 0 } : undefined);
  const startsCommand = argument?.arg.isCommand && !position.node.subcommands?.length;
  Object.assign(context.notes.explanation, { path: walked.position.path, argument: argument?.arg.name });
  return {
    ...place,
    role: "argument",
    walk: walked,
    manWalk,
    isOption,
    argument,
    option:
      position.slots === position.optionValues ? position.option(walked.words.at(-1) as string) : undefined,
    words: startsCommand ? [] : walked.words.slice(walked.position.commandAt),
    destroys: isDangerousLine(walked),
  };
}

/** The value in `--name=value` or `-Xvalue`. */
function attachedValue(position: Position, typed: string): Argument | undefined {
  const { options = [], valueAt } = (position.takesOption && position.readOptions(typed)) || {};
  const arg = argsOf(options.at(-1) ?? {})[0];
  return arg && valueAt !== undefined ? { arg, from: valueAt } : undefined;
}
