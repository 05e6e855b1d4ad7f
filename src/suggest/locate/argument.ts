// What belongs in a word after a command's name, by its spec, its man page and the table of runners.

import { type Programs, wrappedCommands } from "../../shells/wrappers.ts";
import { argsOf, type Position, requiredSeparator } from "../../specs/walk/position.ts";
import type { Walk } from "../../specs/walk/walk.ts";
import { holds } from "../rules/commands.ts";
import { hasNoValues, kindsOf, namesPath } from "./kinds.ts";
import type { AnySlot, Argument, ArgumentSlot } from "./slot.ts";

const PROGRAM: Fig.Arg = { name: "command" };
const NODE_PROGRAMS: Programs = { folders: ["node_modules/.bin"] };

/** Follows the same words through the command's man page. */
type ManPageOf = (walk: Walk) => Walk | undefined;

export function afterCommand(
  slot: AnySlot,
  walk: Walk,
  isDoubtful: boolean,
  manPageOf: ManPageOf,
): ArgumentSlot {
  const typed = slot.word.text;
  const words = walk.words.slice(walk.position.commandAt);
  const manWalk = walk.hasSpec ? undefined : manPageOf(walk);
  const { position } = manWalk ?? walk;
  const missed = isDoubtful && walk.hasSpec ? checkLastOption(walk, typed, manPageOf) : undefined;

  const attached = attachedValue(position, typed);
  const isOption = position.takesOption && typed.startsWith("-") && !attached;
  const runner = wrappedCommands(words).find(({ wrapper, at }) => wrapper.programs && at === words.length);
  const arg = runner ? PROGRAM : (missed?.arg ?? position.slots.current);
  // A page cannot tell whether an optional value is its own word.
  const isOwnWord = arg && !isOption && !(manWalk && arg.isOptional);
  const argument = lastInList(attached ?? (isOwnWord ? { arg, from: 0 } : undefined), typed);
  const startsCommand = !runner && argument?.arg.isCommand && !position.node.subcommands?.length;
  const ownPrograms =
    argument?.arg.isCommand && holds("runsProjectPrograms", position.command) ? NODE_PROGRAMS : undefined;
  const option = position.takesOptionValue ? position.option(words.at(-1) as string) : undefined;
  const located: ArgumentSlot = {
    ...slot,
    role: "argument",
    walk,
    manWalk,
    isOption,
    isDoubtful,
    runs: attached ? undefined : (runner?.wrapper.programs ?? ownPrograms),
    argument,
    option: missed?.option ?? option,
    words: startsCommand ? [] : words,
  };
  located.kinds = kindsOf(located);
  return located;
}

/**
 * The corpus is often wrong about whether the last word takes a value. This gives the value that it missed, and
 * takes out of the walk one that the installed man page does not ask for, as after `top -b`.
 */
function checkLastOption(
  walk: Walk,
  typed: string,
  manPageOf: ManPageOf,
): { option: Fig.Option; arg: Fig.Arg } | undefined {
  const { position } = walk;
  const last = walk.words.at(-1) as string;
  if (!/^-[^=]+$/.test(last) || position.sawDoubleDash || position.path.at(-1) === last) return undefined;
  const known = position.option(last);
  const fromPage = (): Fig.Option | undefined => manPageOf(walk)?.position.option(last);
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

/** In a list such as `api,we`, only the last value is completed. */
function lastInList(argument: Argument | undefined, typed: string): Argument | undefined {
  const delimiter = argument?.arg.delimiter;
  if (!argument || typeof delimiter !== "string" || delimiter === "") return argument;
  const earlier = typed.slice(argument.from).split(delimiter);
  return { ...argument, from: typed.length - (earlier.pop() as string).length, earlier };
}

/** The value in `--name=value` or `-Xvalue`. */
function attachedValue(position: Position, typed: string): Argument | undefined {
  const { options = [], valueAt } = (position.takesOption && position.readOptions(typed)) || {};
  const arg = argsOf(options.at(-1) ?? {})[0];
  return arg && valueAt !== undefined ? { arg, from: valueAt } : undefined;
}
