// What the words on a line could give to a program that nothing is known about.
import { globsOf, wordsOf } from "./table.ts";
import lists from "./words.json" with { type: "json" };

export const SELF_DESCRIPTION = {
  /** These take nothing from the line. */
  alone: globsOf(lists.selfDescription.alone.replace(/(?= \||$)/g, " $")),
  arguments: globsOf(lists.selfDescription.arguments),
  variables: wordsOf(lists.selfDescription.variables),
};

const PLAIN_OPTIONS = wordsOf(lists.plainOptions);
const PRIVATE_SHORT_OPTIONS = wordsOf(lists.privateShortOptions);
const PRIVATE_NAME = new RegExp(wordsOf(lists.privateNames).join("|"), "i");
const PLAIN_WORD = /^(\w[\w-]*)?$/;
const BARE_OPTION = /^(--\w[\w-]*|-\w)$/;

/**
 * Whether a line's arguments hold only subcommand-like words, bare options, and the values of a few common
 * options. Any other word might be a host, a user, a password or a path. `isAllowed` passes further words.
 */
export function arePlain(args: readonly string[], isAllowed = (_word: string): boolean => false): boolean {
  const isPlainValue = (value: string, option: string | undefined): boolean =>
    value === "" ||
    (isAllowed(value) && !isPrivateOption(option)) ||
    (PLAIN_WORD.test(value) && (option === undefined || PLAIN_OPTIONS.includes(option)));
  return args.every((word, at) => {
    // After a finished `--`, some tools take a request to complete for an argument, and run.
    if (BARE_OPTION.test(word) || (/^--?$/.test(word) && at === args.length - 1)) return true;
    const [, option, value = ""] = /^(--[\w-]+)=(.*)/s.exec(word) ?? [];
    const previous = args[at - 1] ?? "";
    if (option) return isPlainValue(value, option);
    return isPlainValue(word, BARE_OPTION.test(previous) ? previous : undefined);
  });
}

const isPrivateOption = (word = ""): boolean =>
  PRIVATE_SHORT_OPTIONS.includes(word) || (/^--?\w[\w-]+$/.test(word) && PRIVATE_NAME.test(word));

/**
 * Where the part of a word starts that looks like a host, a user or a password: by the option that it is given
 * to, or by its shape. Undefined when there is none.
 */
export function privatePartAt(word: string, previous: string, isFile: boolean): number | undefined {
  const [start = "", name] = /^([\w-]+)=/.exec(word) ?? [];
  if (name && PRIVATE_NAME.test(name)) return start.length;
  if (word.length > 2 && PRIVATE_SHORT_OPTIONS.includes(word.slice(0, 2))) return 2;
  if (!word.startsWith("-") && isPrivateOption(previous)) return 0;
  return !isFile && /^[^/]*(\w[@.]\w|:\d)|:\/\//.test(word.slice(start.length)) ? start.length : undefined;
}

/** Every path that a program could read into these arguments: `dir`, `-Cdir`, `--file=dir`, `-C a -C b`. */
export function pathsIn(args: readonly string[], home: string): string[] {
  const paths = new Set<string>();
  const lastValues = new Map<string, string>();
  const add = (path: string): void => void paths.add(path.replace(/^~(?=\/|$)/, home));
  for (const [at, word] of args.entries()) {
    for (const part of [word, word.slice(word.indexOf("=") + 1), ...word.split(/[=:,]/)]) add(part);
    // In `-qCdir`, any of the letters may be the one that takes the rest.
    const letters = /^-[A-Za-z]+/.exec(word)?.[0].length ?? 0;
    for (let end = 2; end <= letters; end++) add(word.slice(end));
    const [, option = args[at - 1] ?? "", value = word] = /^(--[\w-]+(?==)|-\w(?=.))=?(.*)/s.exec(word) ?? [];
    if (!option.startsWith("-")) continue;
    const last = lastValues.get(option);
    lastValues.set(option, last === undefined || /^[/~]/.test(value) ? value : `${last}/${value}`);
    add(lastValues.get(option) as string);
  }
  return [...paths].filter((path) => path !== "" && path !== "/dev/null" && !path.includes("\0"));
}
