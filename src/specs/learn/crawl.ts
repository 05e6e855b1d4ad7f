// Follows a program's help from a command down to its subcommands. The popup takes one step for each word on the
// line, and `spec learn` takes them all. Only a subcommand that the program has listed is ever asked about.
import { memoize } from "../../base/collections.ts";
import { hasOwnHelp, type ListedCommand } from "../help/commands.ts";
import type { Help } from "../help/index.ts";
import { knownTool, type Program } from "./tools.ts";

export interface HelpNode {
  program: Program;
  /** The subcommands that lead here. */
  path: string[];
  /** Undefined when the program has not been asked, or gave no answer. */
  help: Help | undefined;
  parent?: HelpNode;
}

const pathOf = (parent: HelpNode, { name }: ListedCommand): string[] => [...parent.path, name[0] as string];

/** The program on PATH that would run in this subcommand's place. It may be a script that ignores `--help`. */
export function pluginFor({ program, path }: HelpNode, { name }: ListedCommand): string | undefined {
  const plugin = `${program.name}-${name[0]}`;
  return program.plugins && path.length === 0 && !knownTool(plugin).style ? plugin : undefined;
}

/** What to ask about a subcommand, or undefined when it has no help of its own. */
export const pathToAsk = (parent: HelpNode, listed: ListedCommand): string[] | undefined =>
  hasOwnHelp(listed) ? pathOf(parent, listed) : undefined;

const optionsOnly = memoize((help: Help): Help => ({ ...help, description: "", subcommands: [] }));
const commandsOf = memoize((help: Help): string => JSON.stringify(help.subcommands));

/** Some answer with the help of a command above, as `pip config list` does. Its subcommands must not nest. */
const repeats = (help: Help, above: HelpNode | undefined): boolean =>
  above?.help !== undefined && (commandsOf(help) === commandsOf(above.help) || repeats(help, above.parent));

/** The node of a subcommand, given the program's answer about it. */
export function childNode(parent: HelpNode, listed: ListedCommand, answer: Help | undefined): HelpNode {
  const help = listed.form ? parent.help : answer;
  const isShared = help && help.subcommands.length > 0 && repeats(help, parent);
  return { ...parent, parent, path: pathOf(parent, listed), help: isShared ? optionsOnly(help) : help };
}
