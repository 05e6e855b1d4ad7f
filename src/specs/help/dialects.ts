// Argument parsers give the same notation different meanings: `[a|b]` is an optional value to most, and a required
// choice to click. So the parser is first told from the way that it describes `--help`.

export type Dialect = "argparse" | "click" | "clap" | "cobra";

const HELP_OPTIONS: [Dialect, RegExp][] = [
  ["argparse", /--help\s+show this help message and exit/],
  ["click", /--help\s+Show this message and exit\./],
  ["clap", /--help\s+Print help\b/],
  ["cobra", /--help {2,}help for \S|^Use ".+ \[command\] --help" for more information/m],
];

export const dialectOf = (help: string): Dialect | undefined =>
  HELP_OPTIONS.find(([, pattern]) => pattern.test(help))?.[0];

const asChoices = (list: string): string => `{${list.replaceAll("|", ",")}}`;

/** A line of click's usage in the usual notation. It brackets an optional argument, choices and all. */
export const fromClickUsage = (line: string): string =>
  line.replace(/(\[?)[[{]([^[\]{}\s]+\|[^[\]{}\s]+)([\]}])/g, (_, outer, list, closer) =>
    outer || closer === "}" ? outer + asChoices(list) : `[${asChoices(list)}]`,
  );

/** The head of one of click's options in the usual notation. `--fast / --slow` is two options. */
export function fromClickOption(head: string): string[] {
  const [written = "", ...rest] = head.split(/(?= {2})/);
  const plain = written
    .replace(/ \[%.*\]$/, " DATETIME")
    .replace(/ \[([^[\]]+)\]$/, (_, list) => ` ${asChoices(list)}`)
    .replace(/ BOOLEAN$/, " {true,false}")
    .replaceAll(" RANGE", "")
    // Dots stand for a fixed number of values, which only a tuple spells out.
    .replace(/ <(.+)>\.\.\.$/, " $1")
    .replace(/ (\S+)\.\.\.$/, " $1 $1");
  return plain.split(" / ").map((names) => names + rest.join(""));
}
