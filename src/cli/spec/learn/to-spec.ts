import { findProgram } from "../../../machine/files.ts";
import { localMachine } from "../../../machine/local.ts";
import { messageOf } from "../../../specs/custom/problem.ts";
import type { ListedCommand } from "../../../specs/help/commands.ts";
import { type Help, isEmpty } from "../../../specs/help/index.ts";
import { askProgram } from "../../../specs/learn/ask.ts";
import { childNode, type HelpNode, pathToAsk, pluginFor } from "../../../specs/learn/crawl.ts";
import { hasOneDashWords } from "../../../specs/learn/join.ts";
import type { Program } from "../../../specs/learn/tools.ts";
import { namesOf } from "../../../specs/walk/merge.ts";
import { argsOf } from "../../../specs/walk/position.ts";
import { needsTrials, type Runners, withDetails, withoutReports } from "./details.ts";

export interface Learnt {
  spec: Fig.Subcommand;
  /** The subcommands whose own help was not read. The spec lists them without their options. */
  unread: Set<object>;
  warnings: string[];
}

// docker and kubectl have about 200. The bound is for a cloud CLI with thousands.
const MAX_SUBCOMMANDS = 500;
// Each takes a run of a compiled program, some 20 ms.
const MAX_TRIED_OPTIONS = 1000;
const RUNS_AT_ONCE = 4;

const oneOrAll = <Item>(items: Item[]): Item | Item[] => (items.length === 1 ? (items[0] as Item) : items);

/** A subcommand that is still to be asked about, and the parts of the spec from it up to the top. */
interface Pending {
  parent: HelpNode;
  listed: ListedCommand;
  parts: [Fig.Subcommand, ...Fig.Subcommand[]];
}

/** Marks the option above that this one repeats, and says whether there is one. */
function inherit(option: Fig.Option, above: Fig.Subcommand[]): boolean {
  const original = above
    .flatMap(({ options = [] }) => options)
    .find((other) => namesOf(other).join() === namesOf(option).join());
  if (original) original.isPersistent = true;
  return original !== undefined;
}

const COBRA = { builtin: "cobra" } as Fig.Generator;

/** Has cobra's `__complete` asked for the values that the help does not give, other than numbers. */
function withLiveValues(help: Help): Help {
  const live = (arg: Fig.Arg): Fig.Arg =>
    arg.suggestions || arg.template || /^(?:u?int|float|duration)(?:\d|s?$)/.test(arg.name ?? "")
      ? arg
      : { ...arg, generators: COBRA };
  // A command need not name its arguments in its usage.
  const isBare = help.args.length + help.subcommands.length === 0;
  return {
    ...help,
    options: help.options.map((option) =>
      option.args ? { ...option, args: argsOf(option).map(live) } : option,
    ),
    args: (isBare ? [{ isOptional: true, isVariadic: true }] : help.args).map(live),
  };
}

/** Writes a node's help into its part of the spec, and returns the subcommands below it. */
function fill(node: HelpNode, given: Help, [part, ...above]: Pending["parts"]): Pending[] {
  const help = node.program.style === "cobra" ? withLiveValues(given) : given;
  // click cuts a description short in its list of commands.
  if (help.description && (!part.description || part.description.endsWith("...")))
    part.description = help.description;
  if (above.length > 0 && help.aliases?.includes(node.path.at(-1) as string))
    part.name = oneOrAll([...new Set([...namesOf(part), ...help.aliases])]);
  if (hasOneDashWords(help) && !above.some(({ parserDirectives }) => parserDirectives))
    part.parserDirectives = { flagsArePosixNoncompliant: true };
  const options = help.options
    .filter((option) => !(help.inherited.includes(namesOf(option)[0] as string) && inherit(option, above)))
    .map((option) => ({
      ...option,
      name: oneOrAll(namesOf(option)),
      ...(option.args && { args: oneOrAll(argsOf(option)) }),
    }));
  if (options.length > 0) part.options = options;
  if (help.args.length > 0) part.args = oneOrAll(help.args);
  const below = help.subcommands.map((listed): Pending => {
    const { name, description } = listed;
    const child = { name: oneOrAll(name), ...(description && { description }) };
    return { parent: node, listed, parts: [child, part, ...above] };
  });
  if (below.length > 0) part.subcommands = below.map(({ parts }) => parts[0]);
  return below;
}

/** Builds a spec from the help of a program and of its subcommands, `depth` levels down. */
export async function learnSpec(given: Program, depth: number, runners: Runners): Promise<Learnt> {
  const describe = withoutReports(runners.ask);
  const { name, file } = given;
  const first = await askProgram(given, [], describe);
  if (isEmpty(first)) {
    throw new Error(
      `${file} --help lists no options or subcommands. Write the spec with: ghostline spec new ${name}`,
    );
  }
  const program: Program = first.dialect === "cobra" ? { ...given, style: "cobra" } : given;
  const learnt: Learnt = { spec: { name }, unread: new Set(), warnings: [] };
  const warn = (message: string): undefined => void learnt.warnings.push(message);

  let triedOptions = 0;
  const helpOf = async (path: string[]): Promise<Help> => {
    const help = await askProgram(program, path, describe);
    if (!needsTrials(help, runners))
      return program.style === "help" && !program.helpFlag ? withDetails(help, path, runners) : help;
    triedOptions += help.options.length - help.inherited.length;
    return triedOptions > MAX_TRIED_OPTIONS ? help : withDetails(help, path, runners);
  };
  const ask = async ({ parent, listed }: Pending): Promise<Help | undefined> => {
    const [path, plugin] = [pathToAsk(parent, listed), pluginFor(parent, listed)];
    if (!path || path.length > depth) return undefined;
    if (plugin && (await findProgram(localMachine(), plugin, process.env.PATH))) return undefined;
    return helpOf(path).catch((error) => warn(messageOf(error)));
  };
  const visit = async (next: Pending): Promise<Pending[]> => {
    const node = childNode(next.parent, next.listed, await ask(next));
    if (node.help && !isEmpty(node.help)) return fill(node, node.help, next.parts);
    learnt.unread.add(next.parts[0]);
    return [];
  };

  const help = await helpOf([]);
  const queue = fill({ program, path: [], help }, help, [learnt.spec]);
  for (let read = 0; queue.length > 0 && read < MAX_SUBCOMMANDS; read += RUNS_AT_ONCE)
    queue.push(...(await Promise.all(queue.splice(0, RUNS_AT_ONCE).map(visit))).flat());
  for (const { parts } of queue) learnt.unread.add(parts[0]);
  if (queue.length > 0)
    warn(`stopped after ${MAX_SUBCOMMANDS} subcommands, with ${queue.length} still unread`);
  if (triedOptions > MAX_TRIED_OPTIONS)
    warn(`only the first ${MAX_TRIED_OPTIONS} options were tried for repeats and conflicts`);
  return learnt;
}
