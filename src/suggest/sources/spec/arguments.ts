import { asArray, memoize } from "../../../base/collections.ts";
import { type SpecResolver, staticResolver, type Walk, walk } from "../../../specs/walk/walk.ts";
import { type Generator, useGenerator } from "../../generators/run.ts";
import type { Load } from "../../loads.ts";
import type { Group, OfferList } from "../../offer.ts";
import type { Request } from "../../request.ts";
import { commandGroups } from "../commands.ts";
import { cdPathGroups, fileGroups, hereGroups, pathOffer } from "../files.ts";
import { generatedList, subcommandList, suggestionList } from "./offers.ts";

export interface ArgumentOffers {
  groups: Group[];
  /** Of its generators. */
  loads: Load<unknown>[];
  hasFiles?: boolean;
}

/** A value from history ranks by habit alone, so it starts below those that a generator knows to exist. */
const HISTORY_PRIORITY = 45;

const CHANGES_FOLDER = /^(cd|pushd)$/;
const REFUSES_HERE = /^(rm|rmdir|mkdir|touch|trash)$/;

/** Specs list `-` and `--` among an argument's values, but after `--` they would be file names. */
const withoutDashes: Group["adjust"] = ({ names }, priority) =>
  /^--?$/.test(names[0] ?? "") ? undefined : priority;

/** After `yarn`, the project's scripts come before the programs on PATH. */
const afterOwnValues: Group["adjust"] = (_offer, priority) => priority - 15;

/** As in Fig, a template on the argument itself hides its generators. */
function generatorsOf(arg: Fig.Arg): Generator[] {
  if (arg.template) return [{ template: arg.template }];
  const generators = asArray(arg.generators).filter(Boolean);
  return generators.length === 0 && arg.isScript ? [{ template: "filepaths" }] : generators;
}

/** With `staticOnly`, the word is an option so far, and is no reason to run anything. */
export function argumentOffers(
  request: Request,
  walked: Walk,
  { arg, from }: { arg: Fig.Arg; from: number },
  { staticOnly }: { staticOnly: boolean },
): ArgumentOffers {
  const groups: Group[] = Array.isArray(arg.suggestions)
    ? [
        {
          list: suggestionList(arg.suggestions),
          from,
          adjust: walked.position.sawDoubleDash ? withoutDashes : undefined,
        },
      ]
    : [];
  const loads: Load<unknown>[] = [];
  let hasFiles = false;
  if (staticOnly) return { groups, loads };
  const { position } = walked;
  const mayRunCode = request.muted !== position.command;
  request.enterSpec(position.command);
  for (const generator of generatorsOf(arg)) {
    const templates = asArray(generator.template);
    if (templates.includes("filepaths") || templates.includes("folders")) {
      const files = fileGroups(request, from, templates.includes("filepaths") ? undefined : "folders");
      const filter = mayRunCode ? generator.filterTemplateSuggestions : undefined;
      groups.push(
        ...files.map((group) => (filter ? { ...group, list: filtered(filter)(group.list) } : group)),
      );
      if (CHANGES_FOLDER.test(position.command)) groups.push(...cdPathGroups(request));
      else if (
        (templates.includes("folders") || position.command === "git") &&
        !REFUSES_HERE.test(position.command)
      )
        groups.push(...hereGroups(request, from));
      hasFiles = true;
    }
    if (templates.includes("help") && position.parent?.subcommands) {
      const adjust: Group["adjust"] = ({ names }, priority) =>
        names.includes(position.path.at(-1) as string) ? undefined : priority;
      groups.push({ list: subcommandList(position.parent.subcommands), from, adjust });
    }
    if (templates.includes("history")) groups.push({ list: earlierValues(request, walked, arg), from });
    if (generator.builtin === "commands") groups.push(...commandGroups(request, from));
    if (templates.length > 0 || generator.builtin === "commands" || !mayRunCode) continue;
    const { load, group } = useGenerator(request, walked, { generator, arg, from });
    loads.push(load);
    if (group) groups.push(group);
  }
  if (arg.isCommand && (request.word.text !== "" || groups.length === 0)) {
    const commands = commandGroups(request, from);
    const isPath = request.word.text.includes("/");
    groups.push(...(isPath ? commands : commands.map((group) => ({ ...group, adjust: afterOwnValues }))));
    hasFiles ||= isPath;
  }
  return { groups: groups.map((group) => ({ ...group, dangerous: arg.isDangerous })), loads, hasFiles };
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

const valuesAtPrompt = memoize((_prompt: object) => new WeakMap<Fig.Arg, OfferList>());

/** What the history's lines gave for this same argument. */
function earlierValues({ history, prompt }: Request, { position }: Walk, wanted: Fig.Arg): OfferList {
  const lists = valuesAtPrompt(prompt);
  if (lists.has(wanted)) return lists.get(wanted) as OfferList;
  const values = new Set<string>();
  const name = position.path.at(-1) as string;
  const resolver: SpecResolver = {
    ...staticResolver(name, position.node),
    onArgument: (arg, word) => arg === wanted && !/[$~*<>]/.test(word) && values.add(word),
  };
  for (const words of history.commands(position.command)) {
    if (words.includes(name)) walk(words.slice(words.indexOf(name)), resolver);
  }
  const list = generatedList([...values].map((value) => ({ name: value, priority: HISTORY_PRIORITY })));
  lists.set(wanted, list);
  return list;
}
