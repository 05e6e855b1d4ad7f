import type { Dialect } from "./dialects.ts";
import { aliasesIn, descriptionIn, type Entry, indentOf, type Section } from "./entries.ts";
import { summarize } from "./signature.ts";
import { splitUsage } from "./usage.ts";

export interface ListedCommand {
  /** The name first, then its aliases. */
  name: string[];
  description: string;
  /** It may not know `--help`, and do its real work instead: it is someone's alias or plug-in. */
  foreign?: true;
  /** It is only a form of its parent's usage, and has no help of its own. */
  form?: true;
}

const COMMAND_NAME = /^[a-z0-9][\w.:-]*$/i;
const LISTS_COMMANDS = /\b(?:sub)?commands\b|^(?:sub)?command$|^actions$|^verbs$/i;
const LISTS_FOREIGN = /\b(?:alias(?:es)?|extensions?|plug-?ins?|external)\b/i;
const LISTS_OTHER_THINGS = /^$|usage|option|flag|argument|alias|description|value|format|topic|field/i;
/** In a usage line, these words stand for a value. */
const PLACEHOLDER = /^(?:file|path|dir|name|source|target|host|pattern|command|option|arg)\w*$/;

/** Whether it is safe, and of use, to ask for this subcommand's help. */
export const hasOwnHelp = ({ name, foreign, form }: ListedCommand): boolean =>
  name[0] !== "help" && !foreign && !form;

const bare = (name: string): ListedCommand => ({ name: [name], description: "" });

/** A row such as `build, b  Compile`, `add|a <name>  Add`, `list (ls)  List`, `auth:  Log in` or `- get: Read`. */
function commandOf({ head, body }: Entry, commandPath: string[]): ListedCommand[] {
  // With no description, this is a row of a list of names, and not one command's aliases.
  if (/^(?:[\w-]+, )+[\w-]+,?$|^[\w-]+,$/.test(head) && body.join("") === "")
    return head
      .split(/, ?/)
      .filter((name) => COMMAND_NAME.test(name))
      .map(bare);
  // A long name may leave room for only one space before its description.
  const [left = "", ...right] = head
    .replace(/^- /, "")
    .split(/ {2,}| - |: |(?<=^[a-z][\w-]{7,}) (?=[A-Z][a-z]+ )/);
  const words = splitUsage(left.replace(/^([\w-]+) \(([\w, -]+)\)/, "$1,$2").replace(/, | \/ /g, ","));
  // yargs repeats the command before each subcommand.
  const [first = "", ...rest] =
    commandPath.every((word, at) => words[at] === word) && words.length > commandPath.length
      ? words.slice(commandPath.length)
      : words;
  const names = first.replace(/[*:]$/, "").split(/[,|]/);
  if (!names.every((alias) => COMMAND_NAME.test(alias)) || rest.some((word) => !/^[[<{(A-Z.-]/.test(word)))
    return [];
  const lines = [right.join(": "), ...body];
  // pnpm writes the short alias first.
  if (names.length === 2 && (names[0] as string).length <= 2 && (names[1] as string).length > 2)
    names.reverse();
  const name = [
    ...names,
    ...aliasesIn(lines, "(?:default )?alias").filter((alias) => COMMAND_NAME.test(alias)),
  ];
  const description = summarize(descriptionIn(lines));
  return [{ name, description, ...(/^alias(?::| for\b)/i.test(description) && { foreign: true }) }];
}

/** A list's rows. Group headings only divide them, and an alias may stand to the left of the column of names. */
function commandRows(lines: string[]): Entry[] {
  const isHeading = (line: string): boolean => /^\S|^ *[A-Z][^:]*:$/.test(line) && !/\S {2}/.test(line);
  const first = lines.find((line) => line !== "" && !isHeading(line)) ?? "";
  const column = /^ +(?:\w{1,2}, (?=[\w-]+ {2}))?/.exec(first)?.[0].length ?? 0;
  const entries: Entry[] = [];
  let open: Entry | undefined;
  for (const line of lines) {
    if (line === "" || indentOf(line) > column) open?.body.push(line.trim());
    else if (isHeading(line) || indentOf(line.replace(/^( +)\w{1,2}, /, "$1    ")) < Math.max(column, 1))
      open = undefined;
    else {
      open = { head: line.trim(), body: [] };
      entries.push(open);
    }
  }
  return entries;
}

function commandsIn({ title, lines }: Section, commandPath: string[], placeholder = ""): ListedCommand[] {
  // argparse puts `{a,b}` or a placeholder first, and under it those commands that have a description.
  const own = lines.findIndex((line) => /^ +(\S+)(?:$| {2})/.exec(line)?.[1] === placeholder);
  const group =
    own >= 0 ? own : lines.findIndex((line) => /^ +(?:\{\S+\}|<?(?:sub)?command>?)(?:$| {2})/i.test(line));
  const depth = indentOf(lines[group] ?? "");
  const nested = group < 0 ? [] : lines.slice(group + 1).filter((line) => indentOf(line) > depth);
  const from = nested.findIndex((line) => indentOf(line) === depth + 2);
  // yarn and pip indent the heading.
  const heading = lines.findIndex((line) => /^ +(?:sub)?commands:$/i.test(line));
  const bullets = heading < 0 ? [] : lines.slice(heading).filter((line) => /^ +- /.test(line));
  const hasRows = from >= 0 || bullets.length > 0 || LISTS_COMMANDS.test(title);
  if (!hasRows && own < 0) return [];
  const rows = hasRows
    ? commandRows(from >= 0 ? nested.slice(from) : bullets.length > 0 ? bullets : lines)
    : [];
  const listed = /\{(\S+)\}/.exec(lines[group] ?? "")?.[1]?.split(",") ?? [];
  return [
    ...rows.flatMap((row) => commandOf(row, commandPath)),
    ...listed.filter((name) => COMMAND_NAME.test(name)).map(bare),
  ].map((command) => (LISTS_FOREIGN.test(title) ? { ...command, foreign: true } : command));
}

/** A group under a heading of its own, such as "Run your scripts", in which every row is a described command. */
function groupIn({ title, lines }: Section, commandPath: string[]): ListedCommand[] {
  const rows = LISTS_OTHER_THINGS.test(title) ? [] : commandRows(lines);
  const commands = rows.flatMap((row) => commandOf(row, commandPath));
  const isList =
    commands.length === rows.length && rows.every(({ head }) => /^[a-z][\w, -]*\w {2,}\S/.test(head));
  return isList
    ? commands.map((command) => (LISTS_FOREIGN.test(title) ? { ...command, foreign: true } : command))
    : [];
}

/** The words that tell the forms of a usage apart, as in `npm pkg get [<key>]` and `npm pkg set <key>`. */
function formsIn(usage: string[], commandPath: string[]): ListedCommand[] {
  const names = usage.flatMap((line) => {
    const words = splitUsage(line.trim());
    const word = words.slice(commandPath.length).find((part) => !part.startsWith("[")) ?? "";
    const isOwn = commandPath.every((name, at) => words[at] === name);
    return isOwn && /^[a-z][a-z\d-]+$/.test(word) && !PLACEHOLDER.test(word) ? word : [];
  });
  // One alone is more likely a placeholder.
  return new Set(names).size > 1 ? names.map((name) => ({ ...bare(name), form: true })) : [];
}

/** The subcommands in a help text. A name keeps its first row. */
export function listedCommands(
  sections: Section[],
  usage: string[],
  commandPath: string[],
  dialect?: Dialect,
): ListedCommand[] {
  const form = usage.join(" ");
  // argparse's usage ends with the placeholder for its commands, and three dots.
  const placeholder = dialect === "argparse" ? /(?:^| )(\S+) +\.\.\.(?: |$)/.exec(form)?.[1] : undefined;
  const takesCommand = /[[< ](?:sub)?command\b/i.test(form);
  const listed = sections.flatMap((section) => {
    const commands = commandsIn(section, commandPath, placeholder);
    return commands.length === 0 && takesCommand ? groupIn(section, commandPath) : commands;
  });
  const seen = new Set<string>();
  return (listed.length > 0 ? listed : formsIn(usage, commandPath)).filter(({ name }) => {
    const isNew = !seen.has(name[0] as string);
    for (const alias of name) seen.add(alias);
    return isNew;
  });
}
