import { type ListedCommand, listedCommands } from "./commands.ts";
import { descriptionIn, firstParagraph, indentOf, rowsOf, type Section, splitSections } from "./entries.ts";
import { listedOptions, withChoices } from "./options.ts";
import { summarize } from "./signature.ts";
import { positionalOf, usageArguments } from "./usage.ts";

/** What one `--help` text says of its command. */
export interface Help {
  description: string;
  options: Fig.Option[];
  /** Names of the options that it says come from a command above it. */
  inherited: string[];
  subcommands: ListedCommand[];
  args: Fig.Arg[];
  /** Names among those above that the help hides, and that the program gave in another way. */
  unlisted?: string[];
}

export const isEmpty = ({ options, subcommands }: Help): boolean => options.length + subcommands.length === 0;

const USAGE = /^(?:usage|synopsis)$/i;
const NOT_LISTS =
  /example|^environment|environment var|exit (?:status|code)|see also|learn more|help topics/i;

/** Adds what an "Arguments" section says to the arguments of the usage line. */
function describeArguments(args: Fig.Arg[], sections: Section[]): Fig.Arg[] {
  const rows = sections
    .filter(({ title }) => /^(?:positional )?(?:arguments|args)$|^positionals$/i.test(title))
    .flatMap(({ lines }) => rowsOf(lines));
  const byName = new Map(
    rows.reverse().map((row) => [positionalOf(row.head.split("  ")[0] ?? "")?.name, row]),
  );
  return args.map((argument) => {
    const row = byName.get(argument.name);
    if (!row) return argument;
    const lines = [row.head.split("  ").slice(1).join(" "), ...row.body];
    const description = summarize(descriptionIn(lines));
    return withChoices({ ...argument, ...(description && { description }) }, lines);
  });
}

function descriptionOf(sections: Section[]): string {
  const prose = sections.slice(0, 2).flatMap(({ title, lines }) => {
    if (title === "" || /^description$/i.test(title)) return lines;
    return USAGE.test(title) ? lines.map((line) => (indentOf(line) > 1 ? "" : line)) : [];
  });
  // Options, a version, an author's address and a bare usage line are no description.
  const isProse = (line: string): boolean => !/^\s*-|^\S+ v?\d+\.\d|<\S+@|^[\w.-]+ [[<]|^Usage$/.test(line);
  return summarize(firstParagraph(prose.map((line) => (isProse(line) ? line : ""))));
}

/** Reads what a program prints for `--help`, in the style of GNU, cobra, clap, argparse, commander or npm. */
export function parseHelp(text: string, commandPath: string[]): Help {
  const all = splitSections(text);
  const sections = all.filter(({ title }) => !NOT_LISTS.test(title) || /option|flag/i.test(title));
  const usage = sections.find(({ title }) => USAGE.test(title));
  const subcommands = listedCommands(sections, usage?.lines ?? [], commandPath);
  const args = usage && subcommands.length === 0 ? usageArguments(usage.lines, commandPath) : [];
  return {
    description: descriptionOf(all),
    ...listedOptions(sections),
    subcommands,
    args: describeArguments(args, sections),
  };
}
