import { HeldBack } from "../machine/executor.ts";
import { expandAliases } from "../shells/aliases.ts";
import { expandRange } from "../shells/expand.ts";
import { hasHistoryExpansion } from "../shells/language.ts";
import type { Cursor } from "../shells/words.ts";
import { argsOf, type Position, requiredSeparator } from "../specs/walk/position.ts";
import { type Walk, walk } from "../specs/walk/walk.ts";
import { isDangerousLine } from "./danger.ts";
import type { Group } from "./offer.ts";
import type { Request } from "./request.ts";
import { autoCdGroups, commandGroups } from "./sources/commands.ts";
import { fileGroups } from "./sources/files.ts";
import { joinWithShell, walkManPage, withManPage } from "./sources/man-page.ts";
import { preferringNamed, shellGroups } from "./sources/shell-completion.ts";
import { type ArgumentOffers, argumentOffers } from "./sources/spec/arguments.ts";
import { subcommandList, suggestionList } from "./sources/spec/offers.ts";
import { bundleGroups, chainGroup, optionGroups } from "./sources/spec/options.ts";
import { Resolver } from "./sources/spec/resolver.ts";
import { variableGroups } from "./sources/variables.ts";

/** Everything that could go at the cursor, before matching. */
export interface Collected {
  groups: Group[];
  /** The finished words of the command being completed. */
  words: string[];
  /** The argument at the cursor, and where it starts in the word. */
  argument?: { arg: Fig.Arg; from: number };
  /** The option that the argument belongs to. */
  option?: Fig.Option;
  /** The command, or an option that it has been given, is dangerous. */
  dangerous?: boolean;
}

const NOT_A_FILE =
  /message|msg|branch|name|pattern|package|url|host|user|password|token|version|number|port$/i;

/** Undefined when there must be no popup at all, or not yet. */
export function collect(request: Request, cursor: Cursor): Collected | undefined {
  const { word, state, prompt } = request;
  if (hasHistoryExpansion(word, state.shell)) return undefined;
  const resolver = new Resolver(request);
  if (cursor.words[0] && resolver.isDisabled(cursor.words[0].text)) return undefined;
  const words = expandAliases(cursor.words, prompt.aliases, state.shell).map(
    (finished, at) => (at > 0 ? expandRange(finished, state) : undefined) ?? finished.text,
  );
  const walked = words.length > 0 ? walk(words, resolver) : undefined;
  if (words.length > 0 && !walked) return undefined;

  const variables = variableGroups(request);
  if (variables) return { groups: variables, words: ["$"] };
  if (word.dynamic) return { groups: [], words };
  if (cursor.role === "path") return { groups: fileGroups(request, 0), words };
  if (cursor.role === "assignment") return { groups: assignedFiles(request), words };
  if (!walked) {
    if (word.raw === "" && !request.isBlank) return undefined;
    return { groups: [...commandGroups(request, 0), ...autoCdGroups(request)], words };
  }

  request.explanation.path = walked.position.path;
  const found = walked.hasSpec ? fromSpec(request, walked) : withoutSpec(request, walked);
  request.explanation.argument = found.argument?.arg.name;
  const isCommand = found.argument?.arg.isCommand && !walked.position.node.subcommands?.length;
  return {
    ...found,
    words: isCommand ? [] : words.slice(walked.position.commandAt),
    dangerous: isDangerousLine(walked),
  };
}

/** Files after the `=` of `NAME=` or `--name=`, or after a later `:`. */
function assignedFiles(request: Request): Group[] {
  const { text } = request.word;
  return fileGroups(request, Math.max(text.indexOf("="), text.lastIndexOf(":")) + 1);
}

function withoutSpec(request: Request, walked: Walk): Omit<Collected, "words"> {
  const { text } = request.word;
  const files = /^-*[\w-]+=/.test(text) ? assignedFiles(request) : fileGroups(request, 0);
  const manual = walkManPage(request, walked);
  const { groups = [], argument } = manual ? fromManPage(request, manual) : {};
  const isChoice = argument?.arg.suggestions !== undefined;
  const shell = shellGroups(request, walked);
  return {
    groups: [...joinWithShell(shell, groups), ...(isChoice ? [] : preferringNamed(files, shell))],
    argument,
  };
}

function fromManPage(request: Request, { position }: Walk): Omit<Collected, "words"> {
  const typed = request.word.text;
  if (position.takesOption && /^-[^=]*$/.test(typed)) {
    return { groups: [...optionGroups(position, typed), ...chainGroups(position, typed)] };
  }
  const arg = position.slots.current;
  const argument = attachedValue(position, typed) ?? (arg && !arg.isOptional ? { arg, from: 0 } : undefined);
  if (argument) {
    // `filename|uri` names kinds of value, and is no choice between two words.
    if (/\b(filename|pathname)\b/i.test(argument.arg.name ?? ""))
      return { groups: [], argument: { ...argument, arg: { name: argument.arg.name } } };
    const { suggestions } = argument.arg;
    return {
      groups: suggestions ? [{ list: suggestionList(suggestions), from: argument.from }] : [],
      argument,
    };
  }
  const subcommands = position.takesSubcommand ? position.node.subcommands : undefined;
  return { groups: subcommands ? [{ list: subcommandList(subcommands), from: 0 }] : [] };
}

/** Where the value starts in `--name=value` or `-Xvalue`, with the argument that it fills. */
function attachedValue(position: Position, typed: string): Collected["argument"] {
  const { options = [], valueAt } = (position.takesOption && position.readOptions(typed)) || {};
  const arg = argsOf(options.at(-1) ?? {})[0];
  return arg && valueAt !== undefined ? { arg, from: valueAt } : undefined;
}

function fromSpec(request: Request, walked: Walk): Omit<Collected, "words"> {
  const { position } = walked;
  const typed = request.word.text;
  const attached = attachedValue(position, typed);
  const arg = position.slots.current;
  const argument = attached ?? (arg && { arg, from: 0 });
  // `-na` may be the start of `-name` as well as `-n a`.
  const isValueOnly = attached !== undefined && /\W/.test(typed[attached.from - 1] as string);
  const isOption = position.takesOption && typed.startsWith("-") && !attached;
  const offers: ArgumentOffers = argument
    ? argumentOffers(request, walked, argument, { staticOnly: isOption })
    : { groups: [], loads: [] };
  const groups = [...offers.groups];

  const subcommands = position.takesSubcommand && !attached ? (position.node.subcommands ?? []) : [];
  if (subcommands.length > 0) groups.unshift({ list: subcommandList(subcommands), from: 0 });
  const from = argument?.from ?? 0;
  const isUnknownValue = isOption && typed.includes("=");
  const knowsNothing = groups.every(({ list }) => list.keys.length === 0) && !isWaiting(offers);
  if (isOption ? isUnknownValue : hasGap(request, walked, offers, groups))
    groups.push(...shellGroups(request, walked));
  if (isUnknownValue && !typed.endsWith("=")) groups.push(...assignedFiles(request));
  // The spec's author may just have left the files out.
  else if (!offers.hasFiles && /^(\.{1,2}|~)?\//.test(typed.slice(from)))
    groups.push(...fileGroups(request, from));
  else if (!offers.hasFiles && !isOption && knowsNothing) groups.push(...guessedFiles(request, argument));

  const extras = position.node.additionalSuggestions;
  if (Array.isArray(extras) && !attached && position.slots === position.positionals) {
    groups.push({ list: suggestionList(extras), from: 0 });
  }
  if (position.takesOption && !isValueOnly) groups.push(...allOptions(request, walked));
  const option =
    position.slots === position.optionValues ? position.option(walked.words.at(-1) as string) : undefined;
  return { groups, argument: isOption ? undefined : argument, option };
}

const isWaiting = ({ loads }: ArgumentOffers): boolean =>
  loads.some(({ pending, error }) => pending || error instanceof HeldBack);

/** Where a spec has nothing for a word that has been begun, files that start with it, as in `-d @body.json`. */
function guessedFiles(request: Request, { arg, from = 0 }: Partial<Collected["argument"]> = {}): Group[] {
  const typed = request.word.text.slice(from);
  const name = String(arg?.name ?? "");
  const isText = NOT_A_FILE.test(name) && !/file|path|dir/i.test(name);
  if (typed === "" || isText || /^["']/.test(request.word.raw)) return [];
  const start = from + (/^(\w+=)?@?/.exec(typed)?.[0].length ?? 0);
  return fileGroups(request, start).map((group) => ({ ...group, secondary: true }));
}

/** Whether the spec has had its say and knows nothing that fits, so that the shell is worth asking. */
function hasGap(
  { word }: Request,
  { position, words }: Walk,
  offers: ArgumentOffers,
  groups: Group[],
): boolean {
  if (offers.hasFiles || isWaiting(offers)) return false;
  // A message or a pattern.
  if (/^["']|\s/.test(word.raw)) return false;
  // After `--color `, a shell would offer the values that only `--color=` takes.
  const previous = position.option(words.at(-1) as string);
  if (previous && requiredSeparator(previous) !== undefined) return false;
  return !groups.some(({ list, from }) => {
    const query = word.text.slice(from).toLowerCase();
    return list.lowerKeys.some((key) => key.startsWith(query));
  });
}

function allOptions(request: Request, walked: Walk): Group[] {
  const { position } = walked;
  const typed = request.word.text;
  const groups = [
    ...withManPage(request, walked, optionGroups(position, typed), chainGroups(position, typed)),
    ...bundleGroups(position, typed),
  ];
  const isBundle = /^-\w/.test(typed) && [...typed].some((letter) => position.subcommand(`-${letter}`));
  const isNew =
    !isBundle &&
    /^--?[a-z][\w-]+$/i.test(typed) &&
    !position.readOptions(typed) &&
    !groups.some(({ list }) => list.keys.some((key) => key.startsWith(typed)));
  return isNew ? [...groups, ...shellGroups(request, walked)] : groups;
}

function chainGroups(position: Position, typed: string): Group[] {
  const chain = position.chainsFlags && /^-[^-]/.test(typed) ? position.readOptions(typed) : undefined;
  const isChain = chain && chain.valueAt === undefined && chain.options.length === typed.length - 1;
  return isChain ? [chainGroup(position, typed, chain.options)] : [];
}
