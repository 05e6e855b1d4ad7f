// What kind of word belongs after a command's name. This is the one place that decides, from the spec and the line.
import { asArray, memoize } from "../../base/collections.ts";
import { holds } from "../rules/commands.ts";
import type { ArgKind, ArgumentSlot, PathKind, PathUse } from "./slot.ts";

/** Fig's, or one of src/generators/built-in by name. */
export type Generator = Fig.Generator & { builtin?: string };

const TEXT =
  /\b(message|msg|pattern|regexp?|title|subject|body|comment|description|reason|query|search.terms?|password|date|number|num|count|seconds)\b/i;
const NEW_NAME = /\bnew.(branch|name)\b/i;
const OTHER_NAME =
  /message|msg|branch|name|pattern|package|url|host|user|password|token|version|number|port$/i;
/** The last word of an argument's name. A bare `path` is as often a URL's. */
const FILE_OR_FOLDER = /(?:^|[-_ ])(?:files?|file[-_ ]?(?:name|path)|(dir|directory|folder))$/i;

/** What the names of a built-in generator are, where several generators list the same. */
const NAMES_OF: [generators: RegExp, of: string][] = [
  [/^git_(\w*branches|tags|commits)$/, "ref"],
  [/^ssh_hosts$/, "host"],
  [/^processes$/, "process"],
  [/^cobra$/, "value"],
];
/** These lists are complete, local and quick, so a word that is not on one cannot be right. */
const CLOSED =
  /^(git_(\w*branches|tags|remotes|\w*files|stashes|submodules)|npm_scripts|makefile_targets|just_recipes|\w*task\w*|cmake_presets|compose_services|processes)$/;

export const isClosedList = ({ builtin = "" }: Generator): boolean => CLOSED.test(builtin);

/** As in Fig, a template on the argument itself hides its generators. */
export function generatorsOf(arg: Fig.Arg): Generator[] {
  if (arg.template) return [{ template: arg.template }];
  const generators = asArray(arg.generators).filter(Boolean);
  return generators.length === 0 && arg.isScript ? [{ template: "filepaths" }] : generators;
}

/** Fig's `filepaths()` and `folders` are functions, known only by the command that they run. */
export const listsAsFigDoes = memoize(({ custom }: Generator) => String(custom).includes("-1ApL"));

export const namesPath = ({ name }: Fig.Arg): boolean => /file|path|dir/i.test(String(name));

export const hasNoValues = (arg: Fig.Arg): boolean =>
  [arg.suggestions, arg.generators, arg.template].flatMap(asArray<unknown>).length === 0 &&
  !arg.isCommand &&
  !arg.isScript;

type Located = Omit<ArgumentSlot, "kinds">;

export function kindsOf(slot: Located): ArgKind[] {
  const { words, walk, argument, option } = slot;
  const { position } = slot.manWalk ?? walk;
  if (slot.isOption) return [{ kind: "named", of: "option", isClosed: false }];
  if (slot.runs && !argument?.arg.isCommand) return [{ kind: "command" }];
  if (holds("takesNewName", words)) return [{ kind: "text", isNew: true }];
  const use = useOfPath(slot);
  if (followsUnknownSubcommand(slot)) return [{ kind: "unknown", use }];
  const needsValue = argument && (argument.from > 0 || (option && !argument.arg.isOptional));
  const takesSubcommand = position.takesSubcommand && position.node.subcommands?.length && !needsValue;
  // No list of subcommands is complete: there are aliases and plug-ins.
  const kinds: ArgKind[] = takesSubcommand ? [{ kind: "named", of: "subcommand", isClosed: false }] : [];
  if (holds("standsInForCd", words)) kinds.push({ kind: "path", only: "folder", use, by: "template" });
  if (argument && walk.hasSpec) kinds.push(...kindsOfArg(argument.arg, use, slot));
  else if (argument && hasChoices(argument.arg)) kinds.push({ kind: "named", of: "choice", isClosed: false });
  else if (!walk.hasSpec) kinds.push({ kind: "unknown", use });
  if (holds("takesHosts", words) && !option) kinds.push({ kind: "named", of: "host", isClosed: false });
  return kinds;
}

/** After a plug-in or an alias, as in `kubectl ctx`, the spec's other subcommands cannot follow. */
export function followsUnknownSubcommand({ walk: { position }, argument, isDoubtful }: Located): boolean {
  if (argument || !position.node.subcommands?.length) return false;
  // The corpus often has one argument that stands for any other subcommand.
  return position.sawPositional ? isDoubtful : position.sawUnknownSubcommand;
}

/** On a man page, `filename|uri` names kinds of value, and is no choice between two words. */
export const hasChoices = ({ name = "", suggestions }: Fig.Arg): boolean =>
  suggestions !== undefined && !/\b(filename|pathname)\b/i.test(name);

function kindsOfArg(arg: Fig.Arg, use: PathUse, slot: Located): ArgKind[] {
  const name = String(arg.name).replaceAll("_", " ");
  if (hasNoValues(arg)) {
    const [isPath, isFolder] = (slot.isDoubtful && FILE_OR_FOLDER.exec(name)) || [];
    if (isPath) return [{ kind: "path", only: isFolder ? "folder" : undefined, use, by: "name" }];
    if (namesPath(arg)) return [{ kind: "unknown", use }];
    if (TEXT.test(name) || NEW_NAME.test(name)) return [{ kind: "text", isNew: NEW_NAME.test(name) }];
    const of = /host|domain/i.test(name) ? "host" : /url/i.test(name) ? "url" : "name";
    return [OTHER_NAME.test(name) ? { kind: "named", of, isClosed: false } : { kind: "unknown", use }];
  }
  const kinds = generatorsOf(arg).map((generator): ArgKind => {
    const { builtin } = generator;
    if (builtin === "commands") return { kind: "command" };
    const path = pathListedBy(generator, name);
    if (path) return { ...path, use };
    // A spec's own generator may list anything, and files may be right beside it unless the name says otherwise.
    const own = OTHER_NAME.test(name) && !namesPath(arg) ? "name" : "value";
    const of = builtin ? (NAMES_OF.find(([pattern]) => pattern.test(builtin))?.[1] ?? builtin) : own;
    // A recipe may be followed by values of its own.
    const isClosed = isClosedList(generator) && (of === "ref" || !slot.walk.position.slots.started);
    return { kind: "named", of, isClosed };
  });
  if (arg.suggestions?.length) kinds.push({ kind: "named", of: "choice", isClosed: false });
  if (arg.isCommand) kinds.push({ kind: "command" });
  return kinds;
}

function pathListedBy(generator: Generator, name: string): Omit<PathKind, "use"> | undefined {
  const templates = asArray(generator.template);
  if (templates.includes("filepaths")) return { kind: "path", by: "template" };
  if (templates.includes("folders")) return { kind: "path", only: "folder", by: "template" };
  if (!listsAsFigDoes(generator)) return undefined;
  return { kind: "path", only: /dir|folder/i.test(name) ? "folder" : undefined, by: "generator" };
}

function useOfPath({ word, words, walk, option }: Located): PathUse {
  const attachedTo = /^(-[^=]+)=/.exec(word.text)?.[1];
  const given = attachedTo ? [...words, attachedTo] : words;
  const isValue = Boolean(attachedTo ?? option) || walk.position.takesOptionValue;
  // `unzip -o` is a flag, and the file after it is read.
  if ((isValue || !walk.hasSpec) && holds("overwritesValue", given)) return "overwrite";
  if (!isValue && holds("editsInPlace", words)) return "edit";
  if (!isValue && holds("overwrites", words)) return "overwrite";
  return holds("makesNewFiles", words) || holds("mayCreate", given) ? "create" : "read";
}
