import { type ListedCommand, listedCommands } from "./commands.ts";
import { type Dialect, dialectOf, fromClickUsage } from "./dialects.ts";
import { descriptionIn, firstParagraph, indentOf, rowsOf, type Section, splitSections } from "./entries.ts";
import { listedOptions, withChoices } from "./options.ts";
import { summarize } from "./signature.ts";
import { markExclusive, positionalOf, usageArguments, usageWords } from "./usage.ts";

/** What one `--help` text says of its command. */
export interface Help {
  description: string;
  options: Fig.Option[];
  /** Names of the options that it says come from a command above it. */
  inherited: string[];
  subcommands: ListedCommand[];
  args: Fig.Arg[];
  /** The command's own names, where the help lists them. */
  aliases?: string[];
  dialect?: Dialect;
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

function descriptionOf(sections: Section[], dialect: Dialect | undefined): string {
  const prose = sections.slice(0, 2).flatMap(({ title, lines }) => {
    if (title === "" || /^description$/i.test(title)) return lines;
    // click indents its description.
    const margin = dialect === "click" ? 2 : 1;
    return USAGE.test(title) ? lines.map((line) => (indentOf(line) > margin ? "" : line)) : [];
  });
  // Options, a version, an author's address and a bare usage line are no description.
  const isProse = (line: string): boolean => !/^\s*-|^\S+ v?\d+\.\d|<\S+@|^[\w.-]+ [[<]|^Usage$/.test(line);
  return summarize(firstParagraph(prose.map((line) => (isProse(line) ? line : ""))));
}

/** Reads what a program prints for `--help`, in the style of GNU, cobra, clap, argparse, click, commander or npm. */
export function parseHelp(text: string, commandPath: string[]): Help {
  const all = splitSections(text);
  const sections = all.filter(({ title }) => !NOT_LISTS.test(title) || /option|flag/i.test(title));
  const dialect = dialectOf(all.flatMap(({ lines }) => lines).join("\n"));
  const written = sections.find(({ title }) => USAGE.test(title))?.lines ?? [];
  const usage = dialect === "click" ? written.map(fromClickUsage) : written;
  const words = usageWords(usage, commandPath, dialect === "argparse" || dialect === "click");
  const { options, inherited } = listedOptions(sections, dialect);
  markExclusive(words, options);
  const subcommands = listedCommands(sections, usage, commandPath, dialect);
  const args = subcommands.length === 0 ? describeArguments(usageArguments(words, options), sections) : [];
  const aliases = firstParagraph(sections.find(({ title }) => title === "Aliases")?.lines ?? []).split(",");
  return {
    description: descriptionOf(all, dialect),
    options,
    inherited,
    subcommands,
    args,
    aliases: aliases.map((alias) => alias.trim()).filter((alias) => /^\w[\w.:-]*$/.test(alias)),
    dialect,
  };
}
