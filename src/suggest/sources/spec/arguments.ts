import { asArray, memoize } from "../../../base/collections.ts";
import { type SpecResolver, staticResolver, type Walk, walk } from "../../../specs/walk/walk.ts";
import { type CandidateList, type Group, type Judge, NO_CANDIDATES } from "../../candidate.ts";
import type { Context } from "../../context.ts";
import commands from "../../data/commands.json" with { type: "json" };
import type { Argument, ArgumentSlot } from "../../locate/locate.ts";
import type { Prompt } from "../../prompt.ts";
import { commandGroups } from "../commands.ts";
import { cdPath, fileGroups, foldersUnder, hereGroups, pathCandidate } from "../folders.ts";
import { generatedList, subcommandList, suggestionList } from "./candidates.ts";
import { type Generator, useGenerator } from "./generator.ts";

/** Specs list `-` and `--` among an argument's values, but after `--` they would be file names. */
const withoutDashes: Judge = ({ names }) => (/^--?$/.test(names[0] ?? "") ? "left out" : undefined);

/** Nor is `HEAD` a revision in `git log -- HEAD`. */
const onlyPaths: Judge = ({ names }) => (/^[.~/]/.test(names[0] ?? "") ? undefined : "left out");

const afterDashes = (slot: ArgumentSlot): Judge =>
  slot.isDoubtful && takesFiles(slot) ? onlyPaths : withoutDashes;

/** As in Fig, a template on the argument itself hides its generators. */
function generatorsOf(arg: Fig.Arg): Generator[] {
  if (arg.template) return [{ template: arg.template }];
  const generators = asArray(arg.generators).filter(Boolean);
  return generators.length === 0 && arg.isScript ? [{ template: "filepaths" }] : generators;
}

const listsFiles = ({ template }: Generator): boolean =>
  asArray(template).some((name) => name === "filepaths" || name === "folders");

/** Whether the spec itself asks for a folder's entries here. */
export function takesFiles({ argument, word }: ArgumentSlot): boolean {
  if (!argument) return false;
  return (
    generatorsOf(argument.arg).some(listsFiles) || Boolean(argument.arg.isCommand && word.text.includes("/"))
  );
}

/** Fig's `filepaths()` and `folders` are functions, known only by the command that they run. */
const listsAsFigDoes = memoize(({ custom }: Generator) => String(custom).includes("-1ApL"));

/** What kind of path the argument is, by either of the ways that a spec has to ask for one. */
export function pathsWanted({ argument }: ArgumentSlot): "files" | "folders" | undefined {
  const generators = argument ? generatorsOf(argument.arg) : [];
  if (generators.some(({ template }) => asArray(template).includes("filepaths"))) return "files";
  if (generators.some(listsFiles)) return "folders";
  if (!generators.some(listsAsFigDoes)) return undefined;
  return /dir|folder/i.test(String(argument?.arg.name)) ? "folders" : "files";
}

/** The values of the argument at the cursor. A word that is an option so far is no reason to run anything. */
export function argumentGroups(slot: ArgumentSlot, context: Context): Group[] {
  const { argument, word } = slot;
  const { position } = slot.walk;
  const { arg = position.slots.current, from = 0 } = argument ?? {};
  const judge = position.sawDoubleDash ? afterDashes(slot) : undefined;
  const groups: Group[] = Array.isArray(arg?.suggestions)
    ? [{ list: suggestionList(arg.suggestions), from, judge }]
    : [];
  if (!argument) return groups;
  context.enterSpec(position.command);
  for (const generator of generatorsOf(argument.arg))
    groups.push(...generatorGroups(generator, argument, slot, context));
  if (
    argument.arg.isCommand &&
    !slot.runs &&
    (word.text !== "" || groups.every(({ list }) => list === NO_CANDIDATES))
  ) {
    const trait = word.text.includes("/") ? undefined : "program after the command's own values";
    groups.push(...commandGroups(slot, context, from).map((group): Group => ({ ...group, trait })));
  }
  return groups.map((group) => ({ ...group, dangerous: argument.arg.isDangerous }));
}

function generatorGroups(
  generator: Generator,
  argument: Argument,
  slot: ArgumentSlot,
  context: Context,
): Group[] {
  const { arg, from } = argument;
  const { position } = slot.walk;
  const mayRunCode = context.question.muted !== position.command;
  const templates = asArray(generator.template);
  if (generator.builtin === "commands") return commandGroups(slot, context, from);
  if (templates.length === 0) {
    const holds = listsAsFigDoes(generator) ? "files" : undefined;
    return mayRunCode ? [{ ...useGenerator(slot, context, { generator, arg, from }), holds }] : [];
  }

  const groups: Group[] = [];
  if (listsFiles(generator)) {
    const filter = mayRunCode ? generator.filterTemplateSuggestions : undefined;
    const files = fileGroups(slot, context, from, templates.includes("filepaths") ? undefined : "folders");
    groups.push(...files.map((group) => (filter ? { ...group, list: filtered(filter)(group.list) } : group)));
    const takesFolder = templates.includes("folders") || commands.takeThisFolder.includes(position.command);
    if (commands.changeFolder.includes(position.command))
      groups.push(...foldersUnder(cdPath(context), slot, context));
    else if (takesFolder && !commands.refuseThisFolder.includes(position.command))
      groups.push(...hereGroups(slot, from));
  }
  if (templates.includes("help") && position.parent?.subcommands) {
    const judge: Judge = ({ names }) =>
      names.includes(position.path.at(-1) as string) ? "left out" : undefined;
    groups.push({ list: subcommandList(position.parent.subcommands), from, judge });
  }
  if (templates.includes("history"))
    groups.push({ list: earlierValues(context.prompt, slot.walk, arg), from, trait: "only from history" });
  return groups;
}

type TemplateFilter = NonNullable<Fig.Generator["filterTemplateSuggestions"]>;

const filtered = memoize((filter: TemplateFilter) =>
  memoize((files: CandidateList): CandidateList => {
    const context = { templateType: "filepaths" } as const;
    const items = files.keys.map((name) => {
      const { kind, priority } = pathCandidate(name);
      return { name, type: kind as "file" | "folder", priority, context };
    });
    try {
      return generatedList(filter(items));
    } catch {
      return files;
    }
  }),
);

const valuesAtPrompt = (): Map<Fig.Arg, CandidateList> => new Map();

/** What the history's lines gave for this same argument. */
function earlierValues(prompt: Prompt, { position }: Walk, wanted: Fig.Arg): CandidateList {
  if (!prompt.services.history.model) return NO_CANDIDATES;
  const lists = prompt.once(valuesAtPrompt);
  if (lists.has(wanted)) return lists.get(wanted) as CandidateList;
  const values = new Set<string>();
  const name = position.path.at(-1) as string;
  const resolver: SpecResolver = {
    ...staticResolver(name, position.node),
    onArgument: (arg, word) => arg === wanted && !/[$~*<>]/.test(word) && values.add(word),
  };
  for (const words of prompt.services.history.commands(position.command)) {
    if (words.includes(name)) walk(words.slice(words.indexOf(name)), resolver);
  }
  const list = generatedList([...values]);
  lists.set(wanted, list);
  return list;
}
