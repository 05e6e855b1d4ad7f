import { asArray } from "../../../base/collections.ts";
import { ownNotice } from "../../../generators/trace.ts";
import { type SpecResolver, staticResolver, type Walk, walk } from "../../../specs/walk/walk.ts";
import { type CandidateList, type Group, type Judge, NO_CANDIDATES } from "../../candidate.ts";
import type { Context } from "../../context.ts";
import { type Generator, generatorsOf, listsAsFigDoes } from "../../locate/kinds.ts";
import { type Argument, type ArgumentSlot, kindOf } from "../../locate/slot.ts";
import type { Prompt } from "../../prompt.ts";
import { commandGroups } from "../commands.ts";
import { generatedList, subcommandList, suggestionList } from "./candidates.ts";
import { useGenerator } from "./generator.ts";

/** Specs list `-` and `--` among an argument's values, but after `--` they would be file names. */
const withoutDashes: Judge = ({ names }) => (/^--?$/.test(names[0] ?? "") ? "left out" : undefined);

/** Nor is `HEAD` a revision in `git log -- HEAD`. */
const onlyPaths: Judge = ({ names }) => (/^[.~/]/.test(names[0] ?? "") ? undefined : "left out");

/** The values of the argument at the cursor, other than files. A word that is an option so far runs no generator. */
export function argumentGroups(slot: ArgumentSlot, context: Context): Group[] {
  const { argument, word } = slot;
  const { position } = slot.walk;
  const { arg = position.slots.current, from = 0 } = argument ?? {};
  const afterDashes = slot.isDoubtful && kindOf(slot, "path") ? onlyPaths : withoutDashes;
  const judge = position.sawDoubleDash ? afterDashes : undefined;
  const groups: Group[] = Array.isArray(arg?.suggestions)
    ? [{ list: suggestionList(arg.suggestions), from, judge }]
    : [];
  if (!argument || position.isRemote) return groups;
  context.enterSpec(position.command);
  for (const generator of generatorsOf(argument.arg))
    groups.push(...generatorGroups(generator, argument, slot, context));
  const hasValues = kindOf(slot, "path") || groups.some(({ list }) => list !== NO_CANDIDATES);
  if (argument.arg.isCommand && !slot.runs && (word.text !== "" || !hasValues)) {
    const trait =
      word.text.includes("/") || !hasValues ? undefined : "program after the command's own values";
    groups.push(...commandGroups(slot, context, from).map((group): Group => ({ ...group, trait })));
  }
  return groups.map((group) => ({ ...group, dangerous: argument.arg.isDangerous }));
}

function generatorGroups(
  generator: Generator,
  { arg, from }: Argument,
  slot: ArgumentSlot,
  context: Context,
): Group[] {
  const { position } = slot.walk;
  const templates = asArray(generator.template);
  if (generator.builtin === "commands") return commandGroups(slot, context, from);
  if (templates.length === 0) {
    const holds = listsAsFigDoes(generator) ? "files" : undefined;
    const mayRunCode = context.question.muted !== position.command;
    const notice = mayRunCode ? undefined : ownNotice(generator, "it hung, or ran out of memory");
    if (notice) context.notes.notices.push(notice);
    return mayRunCode ? [{ ...useGenerator(slot, context, { generator, arg, from }), holds }] : [];
  }
  const groups: Group[] = [];
  if (templates.includes("help") && position.parent?.subcommands) {
    const judge: Judge = ({ names }) =>
      names.includes(position.path.at(-1) as string) ? "left out" : undefined;
    groups.push({ list: subcommandList(position.parent.subcommands), from, judge });
  }
  if (templates.includes("history"))
    groups.push({ list: earlierValues(context.prompt, slot.walk, arg), from });
  return groups;
}

/** Walking more lines through the spec would slow the first key. */
const MAX_EARLIER_LINES = 200;

const valuesAtPrompt = (): Map<Fig.Arg, CandidateList> => new Map();

/** What the history's lines gave for this same argument. */
function earlierValues(prompt: Prompt, { position }: Walk, wanted: Fig.Arg): CandidateList {
  const { counts } = prompt.services.history;
  if (!counts) return NO_CANDIDATES;
  const lists = prompt.once(valuesAtPrompt);
  if (lists.has(wanted)) return lists.get(wanted) as CandidateList;
  const values = new Set<string>();
  const name = position.path.at(-1) as string;
  const resolver: SpecResolver = {
    ...staticResolver(name, position.node),
    onArgument: (arg, word) => arg === wanted && !/^$|[$~*<>]/.test(word) && values.add(word),
  };
  const commands = counts.lines
    .map(({ entry }) => entry.tokens.filter(({ command }) => command.split(" ").at(-1) === name))
    .filter((tokens) => tokens.length > 0);
  for (const tokens of commands.slice(0, MAX_EARLIER_LINES))
    walk([name, ...tokens.map(({ key, isRandom }) => (isRandom ? "" : key))], resolver);
  const list = generatedList([...values]);
  lists.set(wanted, list);
  return list;
}
