import { asArray, memoize } from "../../../base/collections.ts";
import { type Generator, useGenerator } from "../../../generators/run.ts";
import { type SpecResolver, staticResolver, type Walk, walk } from "../../../specs/walk/walk.ts";
import type { Context } from "../../context.ts";
import commands from "../../data/commands.json" with { type: "json" };
import { type Group, type Judge, NO_OFFERS, type OfferList } from "../../offer.ts";
import type { Argument, ArgumentPlace } from "../../place.ts";
import type { Prompt } from "../../prompt.ts";
import { generatedList, subcommandList, suggestionList } from "../../spec-offers.ts";
import { commandGroups } from "../commands.ts";
import { cdPath, fileGroups, foldersUnder, hereGroups, pathOffer } from "../folders.ts";

/** Specs list `-` and `--` among an argument's values, but after `--` they would be file names. */
const withoutDashes: Judge = ({ names }) => (/^--?$/.test(names[0] ?? "") ? "left out" : undefined);

/** Nor is `HEAD` a revision in `git log -- HEAD`. */
const onlyPaths: Judge = ({ names }) => (/^[.~/]/.test(names[0] ?? "") ? undefined : "left out");

const afterDashes = (place: ArgumentPlace): Judge =>
  place.isDoubtful && takesFiles(place) ? onlyPaths : withoutDashes;

/** As in Fig, a template on the argument itself hides its generators. */
function generatorsOf(arg: Fig.Arg): Generator[] {
  if (arg.template) return [{ template: arg.template }];
  const generators = asArray(arg.generators).filter(Boolean);
  return generators.length === 0 && arg.isScript ? [{ template: "filepaths" }] : generators;
}

const listsFiles = ({ template }: Generator): boolean =>
  asArray(template).some((name) => name === "filepaths" || name === "folders");

/** Whether the spec itself asks for a folder's entries here. */
export function takesFiles({ argument, word }: ArgumentPlace): boolean {
  if (!argument) return false;
  return (
    generatorsOf(argument.arg).some(listsFiles) || Boolean(argument.arg.isCommand && word.text.includes("/"))
  );
}

/** Fig's `filepaths()` and `folders` are functions, known only by the command that they run. */
const listsAsFigDoes = memoize(({ custom }: Generator) => String(custom).includes("-1ApL"));

/** What kind of path the argument is, by either of the ways that a spec has to ask for one. */
export function pathsWanted({ argument }: ArgumentPlace): "files" | "folders" | undefined {
  const generators = argument ? generatorsOf(argument.arg) : [];
  if (generators.some(({ template }) => asArray(template).includes("filepaths"))) return "files";
  if (generators.some(listsFiles)) return "folders";
  if (!generators.some(listsAsFigDoes)) return undefined;
  return /dir|folder/i.test(String(argument?.arg.name)) ? "folders" : "files";
}

/** The values of the argument at the cursor. A word that is an option so far is no reason to run anything. */
export function argumentGroups(place: ArgumentPlace, context: Context): Group[] {
  const { argument, word } = place;
  const { position } = place.walk;
  const { arg = position.slots.current, from = 0 } = argument ?? {};
  const judge = position.sawDoubleDash ? afterDashes(place) : undefined;
  const groups: Group[] = Array.isArray(arg?.suggestions)
    ? [{ list: suggestionList(arg.suggestions), from, judge }]
    : [];
  if (!argument) return groups;
  context.enterSpec(position.command);
  for (const generator of generatorsOf(argument.arg))
    groups.push(...generatorGroups(generator, argument, place, context));
  if (
    argument.arg.isCommand &&
    !place.runs &&
    (word.text !== "" || groups.every(({ list }) => list === NO_OFFERS))
  ) {
    const trait = word.text.includes("/") ? undefined : "program after the command's own values";
    groups.push(...commandGroups(place, context, from).map((group): Group => ({ ...group, trait })));
  }
  return groups.map((group) => ({ ...group, dangerous: argument.arg.isDangerous }));
}

function generatorGroups(
  generator: Generator,
  argument: Argument,
  place: ArgumentPlace,
  context: Context,
): Group[] {
  const { arg, from } = argument;
  const { position } = place.walk;
  const mayRunCode = context.question.muted !== position.command;
  const templates = asArray(generator.template);
  if (generator.builtin === "commands") return commandGroups(place, context, from);
  if (templates.length === 0) {
    const holds = listsAsFigDoes(generator) ? "files" : undefined;
    return mayRunCode ? [{ ...useGenerator(place, context, { generator, arg, from }), holds }] : [];
  }

  const groups: Group[] = [];
  if (listsFiles(generator)) {
    const filter = mayRunCode ? generator.filterTemplateSuggestions : undefined;
    const files = fileGroups(place, context, from, templates.includes("filepaths") ? undefined : "folders");
    groups.push(...files.map((group) => (filter ? { ...group, list: filtered(filter)(group.list) } : group)));
    const takesFolder = templates.includes("folders") || commands.takeThisFolder.includes(position.command);
    if (commands.changeFolder.includes(position.command))
      groups.push(...foldersUnder(cdPath(context), place, context));
    else if (takesFolder && !commands.refuseThisFolder.includes(position.command))
      groups.push(...hereGroups(place, from));
  }
  if (templates.includes("help") && position.parent?.subcommands) {
    const judge: Judge = ({ names }) =>
      names.includes(position.path.at(-1) as string) ? "left out" : undefined;
    groups.push({ list: subcommandList(position.parent.subcommands), from, judge });
  }
  if (templates.includes("history"))
    groups.push({ list: earlierValues(context.prompt, place.walk, arg), from, trait: "only from history" });
  return groups;
}

type TemplateFilter = NonNullable<Fig.Generator["filterTemplateSuggestions"]>;

const filtered = memoize((filter: TemplateFilter) =>
  memoize((files: OfferList): OfferList => {
    const context = { templateType: "filepaths" } as const;
    const items = files.keys.map((name) => {
      const { kind, priority } = pathOffer(name);
      return { name, type: kind as "file" | "folder", priority, context };
    });
    try {
      return generatedList(filter(items));
    } catch {
      return files;
    }
  }),
);

const valuesAtPrompt = (): Map<Fig.Arg, OfferList> => new Map();

/** What the history's lines gave for this same argument. */
function earlierValues(prompt: Prompt, { position }: Walk, wanted: Fig.Arg): OfferList {
  if (!prompt.lasting.history.model) return NO_OFFERS;
  const lists = prompt.once(valuesAtPrompt);
  if (lists.has(wanted)) return lists.get(wanted) as OfferList;
  const values = new Set<string>();
  const name = position.path.at(-1) as string;
  const resolver: SpecResolver = {
    ...staticResolver(name, position.node),
    onArgument: (arg, word) => arg === wanted && !/[$~*<>]/.test(word) && values.add(word),
  };
  for (const words of prompt.lasting.history.commands(position.command)) {
    if (words.includes(name)) walk(words.slice(words.indexOf(name)), resolver);
  }
  const list = generatedList([...values]);
  lists.set(wanted, list);
  return list;
}
