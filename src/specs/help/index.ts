import {
  type Entry,
  firstParagraph,
  indentOf,
  type Section,
  splitEntries,
  splitSections,
} from "./entries.ts";
import { OptionList, parseSignature, type Signature, summarize } from "./signature.ts";
import { positionalOf, splitUsage, usageArguments } from "./usage.ts";

/** What one `--help` text says of its command. */
export interface Help {
  description: string;
  options: Fig.Option[];
  /** Names of the options that it says come from a command above it. */
  inherited: string[];
  subcommands: { name: string[]; description: string }[];
  args: Fig.Arg[];
}

const USAGE = /^(?:usage|synopsis)$/i;
const NOT_LISTS = /example|environment|exit (?:status|code)|see also|learn more|help topics/i;
const COMMAND_NAME = /^[a-z0-9][\w.:-]*$/i;

function signatureOf(head: string): Signature | undefined {
  // rich and some others part the names with spaces alone, and kubectl ends the head with its default.
  const text = head
    .replace(/^(-[\w-]+,?) {2,}(?=-\w|--\w)/, "$1 ")
    .replace(/^(-[\w, -]+=)(?!false:|true:).*:$/, "$1value");
  const signature = text.startsWith("-") ? parseSignature(text) : undefined;
  // A sentence that starts with an option's name is no entry.
  return signature &&
    !/^(?:[,.;]| (?:is|are|and|or|can|may|will|must|has|options?|flags?)\b)/.test(signature.rest)
    ? signature
    : undefined;
}

/** The values that clap, commander and yargs list in a description. */
function choicesIn(lines: string[]): (string | Fig.Suggestion)[] {
  const listed = /[[(](?:possible values|choices): (.*?)(?:, (?:default|preset|env):|[\])])/.exec(
    lines.join(" "),
  );
  if (listed)
    return (listed[1] ?? "")
      .split(/, */)
      .map((choice) => choice.replaceAll('"', "").trim())
      .filter(Boolean);
  const from = lines.indexOf("Possible values:");
  return (from < 0 ? [] : lines.slice(from)).flatMap((line): (string | Fig.Suggestion)[] => {
    const [, name, description] = /^- ([^\s:]+)(?::\s+(.*))?$/.exec(line) ?? [];
    return name ? [description ? { name, description: summarize(description) } : name] : [];
  });
}

const descriptionIn = (lines: string[]): string =>
  firstParagraph(lines).replace(/\s*[[(](?:possible values|choices|env|aliases): .*/, "");

function withChoices(argument: Fig.Arg, lines: string[]): Fig.Arg {
  const suggestions = choicesIn(lines);
  if (suggestions.length === 0) return argument;
  const { template: _template, ...rest } = argument;
  return { ...rest, suggestions };
}

function addOption(list: OptionList, { head, body }: Entry): string[] {
  const signature = signatureOf(head) as Signature;
  const lines = [signature.rest, ...body];
  const [option] = list.add(signature, descriptionIn(lines));
  if (option?.args) option.args = withChoices(option.args as Fig.Arg, lines);
  const names = head.slice(0, head.length - signature.rest.length);
  if (option && /\w\.\.\.$| (?:strings|list|count|stringArray|stringToString)$/.test(names))
    option.isRepeatable = true;
  if (option && / count$/.test(names)) delete option.args;
  return signature.names;
}

/** A row such as `build, b  Compile`, `add|a <name>  Add`, `list (ls)  List` or `auth:  Log in`. */
function commandOf({ head, body }: Entry, commandPath: string[]): Help["subcommands"] {
  // With no description, this is a row of a list of names, and not one command's aliases.
  if (/^(?:[\w-]+, )+[\w-]+,?$/.test(head) && body.join("") === "")
    return head
      .split(/, ?/)
      .filter((name) => COMMAND_NAME.test(name))
      .map((name) => ({ name: [name], description: "" }));
  const [left = "", ...right] = head.split(/ {2,}| - |: /);
  const words = splitUsage(left.replace(/^([\w-]+) \(([\w, -]+)\)/, "$1,$2").replace(/, /g, ","));
  // yargs repeats the command before each subcommand.
  const [first = "", ...rest] =
    commandPath.every((word, at) => words[at] === word) && words.length > commandPath.length
      ? words.slice(commandPath.length)
      : words;
  const name = first.replace(/[*:]$/, "").split(/[,|]/);
  if (!name.every((alias) => COMMAND_NAME.test(alias)) || rest.some((word) => !/^[[<{(A-Z.-]/.test(word)))
    return [];
  const lines = [right.join(" "), ...body];
  const aliases = /\[alias(?:es)?: ([\w, -]+)\]/.exec(lines.join(" "))?.[1]?.split(", ") ?? [];
  return [
    {
      name: [...name, ...aliases.filter((alias) => COMMAND_NAME.test(alias))],
      description: summarize(descriptionIn(lines)),
    },
  ];
}

/** The rows at the indent of the first. Text at the margin only divides them into groups. */
function rowsOf(lines: string[]): Entry[] {
  const indent = indentOf(lines.find((line) => /^ +\S/.test(line)) ?? "");
  const entries: Entry[] = [];
  let open: Entry | undefined;
  for (const line of lines) {
    if (line === "" || indentOf(line) > indent) open?.body.push(line.trim());
    else if (indentOf(line) < Math.max(indent, 1)) open = undefined;
    else {
      open = { head: line.trim(), body: [] };
      entries.push(open);
    }
  }
  return entries;
}

function commandsIn({ title, lines }: Section, commandPath: string[]): Help["subcommands"] {
  // argparse puts `{a,b}` or a placeholder first, and under it those commands that have a description.
  const group = lines.findIndex((line) => /^ +(?:\{\S+\}|<?(?:sub)?command>?)(?:$| {2})/i.test(line));
  const depth = indentOf(lines[group] ?? "");
  const nested = group < 0 ? [] : lines.slice(group + 1).filter((line) => indentOf(line) > depth);
  const from = nested.findIndex((line) => indentOf(line) === depth + 2);
  if (from < 0 && !/\b(?:sub)?commands\b|^(?:sub)?command$|^actions$|^verbs$/i.test(title)) return [];
  const described = rowsOf(from < 0 ? lines : nested.slice(from)).flatMap((row) =>
    commandOf(row, commandPath),
  );
  const known = new Set(described.flatMap(({ name }) => name));
  const listed = /\{(\S+)\}/.exec(lines[group] ?? "")?.[1]?.split(",") ?? [];
  const bare = listed.filter((name) => COMMAND_NAME.test(name) && !known.has(name));
  return [...described, ...bare.map((name) => ({ name: [name], description: "" }))];
}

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

/** Reads what a GNU, cobra, clap, argparse or commander program prints for `--help`. */
export function parseHelp(text: string, commandPath: string[]): Help {
  const all = splitSections(text);
  const sections = all.filter(({ title }) => !NOT_LISTS.test(title) || /option|flag/i.test(title));
  const list = new OptionList();
  const inherited: string[] = [];
  const subcommands = new Map<string, Help["subcommands"][number]>();
  for (const section of sections) {
    for (const entry of splitEntries(section.lines, (head) => signatureOf(head) !== undefined)) {
      const names = addOption(list, entry);
      if (/^(?:global|inherited) (?:flags|options)$/i.test(section.title)) inherited.push(...names);
    }
    for (const command of commandsIn(section, commandPath)) {
      if (!subcommands.has(command.name[0] as string)) subcommands.set(command.name[0] as string, command);
    }
  }
  const usage = sections.find(({ title }) => USAGE.test(title));
  const args = usage && subcommands.size === 0 ? usageArguments(usage.lines, commandPath) : [];
  return {
    description: descriptionOf(all),
    options: list.options,
    inherited,
    subcommands: [...subcommands.values()],
    args: describeArguments(args, sections),
  };
}
