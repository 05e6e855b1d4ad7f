import { findProgram } from "../../../machine/files.ts";
import { localMachine } from "../../../machine/local.ts";
import { messageOf } from "../../../specs/custom/problem.ts";
import type { ListedCommand } from "../../../specs/help/commands.ts";
import { type Help, isEmpty } from "../../../specs/help/index.ts";
import { askProgram, type Describe } from "../../../specs/learn/ask.ts";
import { childNode, type HelpNode, pathToAsk, pluginFor } from "../../../specs/learn/crawl.ts";
import { hasOneDashWords } from "../../../specs/learn/join.ts";
import type { Program } from "../../../specs/learn/tools.ts";
import { namesOf } from "../../../specs/walk/merge.ts";

export interface Learnt {
  spec: Fig.Subcommand;
  /** What could not be learned. The spec lists those subcommands without their options. */
  warnings: string[];
}

// docker and kubectl have about 200. The bound is for a cloud CLI with thousands.
const MAX_SUBCOMMANDS = 500;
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

/** Writes a node's help into its part of the spec, and returns the subcommands below it. */
function fill(node: HelpNode, [part, ...above]: Pending["parts"]): Pending[] {
  const { help } = node;
  if (!help) return [];
  if (help.description) part.description ??= help.description;
  if (hasOneDashWords(help) && !above.some(({ parserDirectives }) => parserDirectives))
    part.parserDirectives = { flagsArePosixNoncompliant: true };
  const options = help.options
    .filter((option) => !(help.inherited.includes(namesOf(option)[0] as string) && inherit(option, above)))
    .map((option) => ({ ...option, name: oneOrAll(namesOf(option)) }));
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
export async function learnSpec(program: Program, depth: number, describe: Describe): Promise<Learnt> {
  const { name, file } = program;
  const help = await askProgram(program, [], describe);
  if (isEmpty(help)) {
    throw new Error(
      `${file} --help lists no options or subcommands. Write the spec with: ghostline spec new ${name}`,
    );
  }

  const warnings: string[] = [];
  const ask = async ({ parent, listed }: Pending): Promise<Help | undefined> => {
    const [path, plugin] = [pathToAsk(parent, listed), pluginFor(parent, listed)];
    if (!path || path.length > depth) return undefined;
    if (plugin && (await findProgram(localMachine(), plugin, process.env.PATH))) return undefined;
    return askProgram(program, path, describe).catch((error) => void warnings.push(messageOf(error)));
  };
  const visit = async (next: Pending): Promise<Pending[]> =>
    fill(childNode(next.parent, next.listed, await ask(next)), next.parts);
  const spec = { name };
  const queue = fill({ program, path: [], help }, [spec]);
  for (let read = 0; queue.length > 0 && read < MAX_SUBCOMMANDS; read += RUNS_AT_ONCE)
    queue.push(...(await Promise.all(queue.splice(0, RUNS_AT_ONCE).map(visit))).flat());
  if (queue.length > 0)
    warnings.push(`stopped after ${MAX_SUBCOMMANDS} subcommands, with ${queue.length} still unread`);
  return { spec, warnings };
}
