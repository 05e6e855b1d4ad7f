// What belongs in a word after a command's name, by its spec, its man page and the table of runners.

import { asArray } from "../../base/collections.ts";
import { wrappedCommands } from "../../shells/wrappers.ts";
import { argsOf, type Position, requiredSeparator } from "../../specs/walk/position.ts";
import type { Walk } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";
import commands from "../data/commands.json" with { type: "json" };
import { walkManPage } from "../sources/man-page.ts";
import type { AnySlot, Argument, ArgumentSlot } from "./locate.ts";

const FREE_TEXT = new RegExp(`\\b(${commands.argumentsThatAreText.join("|")})\\b`, "i");
const RUN_OWN_PROGRAMS = new Map(Object.entries(commands.runScriptsOrTheProjectsPrograms));
const PROGRAM: Fig.Arg = { name: "command" };

export function afterCommand(slot: AnySlot, walk: Walk, isDoubtful: boolean, context: Context): ArgumentSlot {
  const typed = slot.word.text;
  const words = walk.words.slice(walk.position.commandAt);
  const manWalk = walk.hasSpec ? undefined : walkManPage(walk, context);
  const { position } = manWalk ?? walk;
  const missed = isDoubtful && walk.hasSpec ? checkLastOption(walk, typed, context) : undefined;

  const attached = attachedValue(position, typed);
  const isOption = position.takesOption && typed.startsWith("-") && !attached;
  const runner = wrappedCommands(words).find(({ wrapper, at }) => wrapper.programs && at === words.length);
  const arg = runner ? PROGRAM : (missed?.arg ?? position.slots.current);
  // A page cannot tell whether an optional value is its own word.
  const isOwnWord = arg && !isOption && !(manWalk && arg.isOptional);
  const argument = attached ?? (isOwnWord ? { arg, from: 0 } : undefined);
  const startsCommand = !runner && argument?.arg.isCommand && !position.node.subcommands?.length;
  const ownPrograms = argument?.arg.isCommand ? RUN_OWN_PROGRAMS.get(position.command) : undefined;
  const option = position.takesOptionValue ? position.option(words.at(-1) as string) : undefined;
  Object.assign(context.notes.explanation, { path: walk.position.path, argument: argument?.arg.name });
  return {
    ...slot,
    role: "argument",
    walk,
    manWalk,
    isOption,
    isDoubtful,
    isFreeText: argument !== undefined && walk.hasSpec && isText(argument.arg),
    runs: attached ? undefined : (runner?.wrapper.programs ?? ownPrograms),
    argument,
    option: missed?.option ?? option,
    words: startsCommand ? [] : words,
  };
}

/**
 * The corpus is often wrong about whether the last word takes a value. This gives the value that it missed, and
 * takes out of the walk one that the installed man page does not ask for, as after `top -b`.
 */
function checkLastOption(
  walk: Walk,
  typed: string,
  context: Context,
): { option: Fig.Option; arg: Fig.Arg } | undefined {
  const { position } = walk;
  const last = walk.words.at(-1) as string;
  if (!/^-[^=]+$/.test(last) || position.sawDoubleDash || position.path.at(-1) === last) return undefined;
  const known = position.option(last);
  const fromPage = (): Fig.Option | undefined => walkManPage(walk, context)?.position.option(last);
  if (position.takesOptionValue) {
    const listed = known && !position.takesOption && typed.startsWith("-") ? fromPage() : undefined;
    if (listed && !requiredValue(listed)) position.endOption();
    return undefined;
  }
  // A value that it knows of and did not take is written `--grep=PATTERN`. Nearly every program takes both forms.
  const knowsValue = known !== undefined && argsOf(known).length > 0;
  const isFlag = !knowsValue && !last.startsWith("--") && position.readOptions(last) !== undefined;
  const option = knowsValue ? known : isFlag ? undefined : fromPage();
  const arg = option && requiredValue(option);
  if (!option || !arg) return undefined;
  if (knowsValue ? requiredSeparator(known) !== "=" || !hasNoValues(arg) : !arg.name) return undefined;
  const isPath = hasNoValues(arg) && namesPath(arg);
  return { option, arg: isPath ? { ...arg, template: "filepaths" } : { ...arg, name: arg.name ?? "value" } };
}

const requiredValue = (option: Fig.Option): Fig.Arg | undefined =>
  argsOf(option).find((arg, at) => at === 0 && !arg.isOptional);

const hasNoValues = (arg: Fig.Arg): boolean =>
  [arg.suggestions, arg.generators, arg.template].flatMap(asArray<unknown>).length === 0 &&
  !arg.isCommand &&
  !arg.isScript;

export const namesPath = ({ name }: Fig.Arg): boolean => /file|path|dir/i.test(String(name));

const isText = (arg: Fig.Arg): boolean =>
  hasNoValues(arg) && !namesPath(arg) && FREE_TEXT.test(String(arg.name).replaceAll("_", " "));

/** The value in `--name=value` or `-Xvalue`. */
function attachedValue(position: Position, typed: string): Argument | undefined {
  const { options = [], valueAt } = (position.takesOption && position.readOptions(typed)) || {};
  const arg = argsOf(options.at(-1) ?? {})[0];
  return arg && valueAt !== undefined ? { arg, from: valueAt } : undefined;
}
