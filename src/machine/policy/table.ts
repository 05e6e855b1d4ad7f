// What is known about programs, from programs.json. A list of dangerous names could never be complete, so a
// command that the table does not call harmless is held back. docs/security.md has the rules.
//
// A key is a list of program names. A rule is a list of argument patterns, separated by `|`. A pattern gives the
// first arguments (`image ls`), or all of them if it ends in `$`. Names and patterns may hold the shell's
// wildcards, so that shell/bridge/guard.sh can match them exactly as this file does.
import programs from "./programs.json" with { type: "json" };

/** These let a command run. */
export const PERMITS = [
  /** It reads the current folder as data. A spec runs it there, and a completion script only if that is trusted. */
  "reads",
  /** It reads local state, or asks the person's own service. Outside a trusted folder it runs in an empty one. */
  "harmless",
  /** As `harmless`, and it is an exception to the program's risks. */
  "away",
] as const;

/** These hold a command back. They win over `reads` and `harmless`, and they are also found after leading options. */
export const RISKS = [
  "clipboard",
  /** It contacts a third party. */
  "network",
  /** It exists to run the project's code. */
  "project",
  /** A project's settings can make it run code. */
  "configured",
  /** It may prompt, start a daemon, touch a device or send typed text away, so it waits for Tab. */
  "asked",
] as const;

export type Sort = (typeof PERMITS)[number] | (typeof RISKS)[number];

export interface Entry extends Partial<Record<Sort, string>> {
  /** Options that may come before the patterns, separated by `|`. One that ends in `=` takes a value. */
  before?: string;
  /** Arguments, and `NAME=` assignments, that give it a host, a user or a password. They wait for Tab. */
  hosts?: string;
  /** Assignments on the line that it may be given. */
  variables?: string;
  /** The git commands that run the filters of a repository's own config. */
  filters?: string;
  /** Its arguments can make it start other programs, so a completion script's guard stays on its PATH. */
  starts?: boolean;
  /** It only starts the command that it is given, which is judged in its place. */
  wraps?: boolean;
}

const { "*": EVERY_PROGRAM, ...TABLE } = programs as Record<string, Entry>;

export const wordsOf = (list = ""): string[] => list.split(" ").filter(Boolean);
const alternativesOf = (rule: string | undefined): string[] => rule?.split(" | ") ?? [];

function withCommonRules(entry: Entry): Entry {
  return { ...entry, network: [entry.network, EVERY_PROGRAM?.network].filter(Boolean).join(" | ") };
}

/** Every entry with its names, and last the one for a program that is not listed. */
export const allEntries = (): [names: string[], entry: Entry][] =>
  Object.entries({ ...TABLE, "*": {} }).map(([names, entry]) => [wordsOf(names), withCommonRules(entry)]);

const compiled = new Map<string, RegExp>();

/** As the shell's `case` matches. Only the table's own patterns come here, so the cache is bounded. */
function matchesGlob(text: string, glob: string): boolean {
  if (!/[*?[]/.test(glob)) return text === glob;
  if (!compiled.has(glob)) {
    const source = glob.replace(/\[(!?)([^\]]+)\]|\W/g, (token, not, members) => {
      if (members) return `[${not && "^"}${members.replace("[", "\\[")}]`;
      return token === "*" ? ".*" : token === "?" ? "." : `\\${token}`;
    });
    compiled.set(glob, new RegExp(`^${source}$`, "s"));
  }
  return (compiled.get(glob) as RegExp).test(text);
}

export const matchesAny = (text: string, globs: string[]): boolean =>
  globs.some((glob) => matchesGlob(text, glob));

/** Each program on PATH is looked up once, so plain names are found by index. */
let index: { byName: Map<string, Entry>; byGlob: [string, Entry][] } | undefined;

export function entryFor(name: string): Entry {
  if (!index) {
    const pairs = allEntries().flatMap(([names, entry]) => names.map((one): [string, Entry] => [one, entry]));
    index = { byName: new Map(pairs), byGlob: pairs.filter(([one]) => /[*?[]/.test(one)) };
  }
  return index.byName.get(name) ?? index.byGlob.find(([glob]) => matchesGlob(name, glob))?.[1] ?? {};
}

/** Arguments as the globs of a rule see them: with a space before and after each. */
export const spaced = (args: readonly string[]): string => ` ${args.map((arg) => `${arg} `).join("")}`;

export function globsOf(rule: string | undefined, { afterOptions = false } = {}): string[] {
  return alternativesOf(rule).flatMap((pattern) => {
    const glob =
      pattern === "*" ? " *" : pattern.endsWith("$") ? ` ${pattern.slice(0, -1)}` : ` ${pattern} *`;
    return afterOptions && /^\w/.test(pattern) ? [glob, ` -*${glob}`] : glob;
  });
}

export const sortGlobs = (entry: Entry, sort: Sort): string[] =>
  globsOf(entry[sort], { afterOptions: (RISKS as readonly Sort[]).includes(sort) });

/** The globs of `before`. One that holds a space matches two arguments. */
export const leadingGlobs = ({ before }: Entry): string[] =>
  alternativesOf(before).flatMap((option) => {
    if (!/^\S+=$/.test(option)) return option;
    const name = option.slice(0, -1);
    return [`${name} *`, name.startsWith("--") ? `${name}=*` : `${name}?*`];
  });

/** The arguments after those that `before` allows. */
export function afterLeadingOptions(entry: Entry, args: readonly string[]): readonly string[] {
  const globs = leadingGlobs(entry);
  for (let rest = args; ; ) {
    const lengthOf = (glob: string): number => (glob.includes(" ") ? 2 : 1);
    const found = globs.find((glob) => matchesGlob(rest.slice(0, lengthOf(glob)).join(" "), glob));
    if (!found) return rest;
    rest = rest.slice(lengthOf(found));
  }
}
