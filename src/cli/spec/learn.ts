import { basename } from "node:path";
import { messageOf } from "../../specs/custom/problem.ts";
import { hasOwnHelp, type ListedCommand } from "../../specs/help/commands.ts";
import { type Help, parseHelp } from "../../specs/help/index.ts";

export interface Lesson {
  spec: Fig.Subcommand;
  /** What could not be learned. The spec lists those subcommands without their options. */
  warnings: string[];
}

interface Visit {
  node: Fig.Subcommand;
  /** The subcommands that lead here. */
  path: string[];
  parent?: Visit;
  text?: string;
}

// docker and kubectl need about 200 runs. The bound is for a cloud CLI with thousands.
const MAX_RUNS = 500;
const RUNS_AT_ONCE = 4;

const namesOf = ({ name }: { name: string | string[] }): string[] => [name].flat();
const oneOrAll = <Item>(items: Item[]): Item | Item[] => (items.length === 1 ? (items[0] as Item) : items);

/** Marks the option above that this one repeats, and says whether there is one. */
function inherit(option: Fig.Option, { parent }: Visit): boolean {
  if (!parent) return false;
  const original = parent.node.options?.find((other) => namesOf(other).join() === namesOf(option).join());
  if (original) original.isPersistent = true;
  return original !== undefined || inherit(option, parent);
}

function fill(visit: Visit, help: Help): Visit[] {
  const { node, path } = visit;
  if (help.description) node.description ??= help.description;
  const options = help.options
    .filter((option) => !(help.inherited.includes(namesOf(option)[0] as string) && inherit(option, visit)))
    .map((option) => ({ ...option, name: oneOrAll(namesOf(option)) }));
  if (options.length > 0) node.options = options;
  if (help.args.length > 0) node.args = oneOrAll(help.args);
  const subcommands = help.subcommands.map(({ name, description }) => ({
    name: oneOrAll(name),
    ...(description && { description }),
  }));
  if (subcommands.length > 0) node.subcommands = subcommands;
  return subcommands
    .map((child) => ({ node: child, path: [...path, namesOf(child)[0] as string], parent: visit }))
    .filter((_, at) => hasOwnHelp(help.subcommands[at] as ListedCommand));
}

const isEmpty = (help: Help): boolean => help.options.length + help.subcommands.length === 0;

function hasOneDashWords({ options = [], subcommands = [] }: Fig.Subcommand): boolean {
  return (
    options.flatMap(namesOf).some((name) => /^-[a-z][\w-]{2,}$/.test(name)) ||
    subcommands.some(hasOneDashWords)
  );
}

/** Builds a spec from the help of a program and of its subcommands, `depth` levels down. */
export async function learnSpec(
  program: string,
  depth: number,
  helpOf: (subcommands: string[]) => Promise<string>,
): Promise<Lesson> {
  const name = basename(program);
  const root: Visit = { node: { name }, path: [], text: await helpOf([]) };
  const help = parseHelp(root.text as string, [name]);
  if (isEmpty(help)) {
    throw new Error(
      `${program} --help lists no options or subcommands. Write the spec with: ghostline spec new ${name}`,
    );
  }

  const warnings: string[] = [];
  const visit = async (child: Visit): Promise<Visit[]> => {
    try {
      child.text = await helpOf(child.path);
    } catch (error) {
      warnings.push(messageOf(error));
      return [];
    }
    // A program with one help text for everything would otherwise nest its own list without end.
    if (child.text === child.parent?.text || child.text === root.text) return [];
    return fill(child, parseHelp(child.text, [name, ...child.path]));
  };
  let queue = fill(root, help);
  for (let runs = 0; queue.length > 0; runs += RUNS_AT_ONCE) {
    queue = queue.filter(({ path }) => path.length <= depth);
    if (runs >= MAX_RUNS) {
      warnings.push(`stopped after ${MAX_RUNS} subcommands, with ${queue.length} still unread`);
      break;
    }
    queue.push(...(await Promise.all(queue.splice(0, RUNS_AT_ONCE).map(visit))).flat());
  }
  const { subcommands, options, args, ...top } = root.node;
  const directives = hasOneDashWords(root.node) && { parserDirectives: { flagsArePosixNoncompliant: true } };
  return { spec: { ...top, ...directives, options, args, subcommands }, warnings };
}
