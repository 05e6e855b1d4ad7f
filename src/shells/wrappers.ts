// Commands that run another one: `sudo`, `xargs`, `sh -c`, `find -exec`, `uv run`. wrappers.json lists them.

import { baseName, isAssignment } from "./words.ts";
import wrappers from "./wrappers.json" with { type: "json" };

/** Where a runner such as `npx` finds programs. */
export interface Programs {
  /** Looked for in the shell's folder and in those above it. */
  folders?: string[];
  /** For each manifest, the tables whose keys it also runs. `*` stands for any key on the way. */
  scripts?: Record<string, string[] | undefined>;
  /** It also runs the files whose names match this. */
  files?: string;
  /** It also runs what is on PATH. */
  path?: boolean;
}

export interface Wrapper {
  /** Each is a program, with any subcommands. */
  names: string[];
  /** Its options that take the next word, with spaces between. */
  valueOptions?: string;
  /** How many words of its own come before the command, as the time does for `timeout`. */
  operands?: number;
  /** The command follows each word that matches this, and no other. */
  after?: string;
  /** With a first argument that matches this, it runs nothing. */
  unless?: string;
  /** It joins the words and gives them to a shell. */
  isText?: boolean;
  /** It is a runner, whose command is completed from these. The other wrappers have specs that say as much. */
  programs?: Programs;
}

/** A table whose entries are named like `git stash drop`, for looking up by a command's words. */
export class CommandTable<Entry extends { names: string[] }> {
  private readonly byProgram = new Map<string, { entry: Entry; path: string[] }[]>();

  constructor(entries: Entry[]) {
    for (const entry of entries) {
      for (const [program = "", ...path] of entry.names.map((name) => name.split(" ")))
        this.byProgram.set(program, [...(this.byProgram.get(program) ?? []), { entry, path }]);
    }
  }

  /** The entries that name this command, each with the index of the first word after its name. */
  find(words: readonly string[]): { entry: Entry; at: number }[] {
    const name = baseName(words[0] ?? "");
    // zsh reads `=rm` as the path of rm, and `mkfs.ext4` is one of mkfs's kinds.
    const program = name[0] === "=" ? name.slice(1) : name.startsWith("mkfs.") ? "mkfs" : name;
    const found: { entry: Entry; at: number }[] = [];
    for (const { entry, path } of this.byProgram.get(program) ?? []) {
      const at = afterSubcommands(words, path);
      if (at !== undefined) found.push({ entry, at });
    }
    return found;
  }
}

const mayTakeValue = (word: string): boolean => word[0] === "-" && !word.includes("=");

/** Options may come between subcommands, and any word after an option may be its value: `git -C app clean`. */
function afterSubcommands(words: readonly string[], path: string[]): number | undefined {
  let at = 1;
  for (let depth = 0; depth < path.length; depth++, at++) {
    for (; words[at] !== path[depth]; at++) {
      const word = words[at];
      if (word === undefined || !(word[0] === "-" || mayTakeValue(words[at - 1] as string))) return undefined;
    }
  }
  return at;
}

const patterns = new Map<string, RegExp>();

/** Whether a whole word matches one of the tables' regular expressions. */
export function isLike(pattern: string, word: string): boolean {
  if (!patterns.has(pattern)) patterns.set(pattern, new RegExp(`^(?:${pattern})$`, "s"));
  return (patterns.get(pattern) as RegExp).test(word);
}

const WRAPPERS = new CommandTable<Wrapper>(wrappers);

/**
 * Where each command that this one runs starts. An index of `words.length` means that it is the next word to be
 * typed.
 */
export function wrappedCommands(words: readonly string[]): { wrapper: Wrapper; at: number }[] {
  return WRAPPERS.find(words).flatMap(({ entry: wrapper, at: from }) => {
    const { after, unless } = wrapper;
    if (unless && isLike(unless, words[from] ?? "")) return [];
    const starts = after
      ? words.flatMap((word, at) => (at >= from && isLike(after, word) ? [at + 1] : []))
      : [firstOperand(words, from, wrapper)];
    return starts.filter((at) => at <= words.length).map((at) => ({ wrapper, at }));
  });
}

/** The command straight behind a wrapper such as `sudo` or `env`, which passes its words on as they are. */
export function behindWrapper(words: readonly string[]): readonly string[] | undefined {
  const found = wrappedCommands(words).find(
    ({ wrapper }) =>
      !wrapper.isText && !wrapper.after && !wrapper.programs && !wrapper.names[0]?.includes(" "),
  );
  return found && words.slice(found.at);
}

/** The command behind all such wrappers. */
export function unwrap(words: readonly string[]): readonly string[] {
  const inner = behindWrapper(words);
  return inner ? unwrap(inner) : words;
}

/** Past the end when the next word is still the wrapper's own. */
function firstOperand(words: readonly string[], from: number, wrapper: Wrapper): number {
  const valueOptions = wrapper.valueOptions?.split(" ") ?? [];
  // In `-Eu root`, the value belongs to the last letter.
  const takesValue = (word: string): boolean =>
    /^-[A-Za-z0]+$/.test(word)
      ? [...word].findIndex((letter) => valueOptions.includes(`-${letter}`)) === word.length - 1
      : valueOptions.includes(word);
  let operands = wrapper.operands ?? 0;
  let at = from;
  for (; at < words.length; at++) {
    const word = words[at] as string;
    if (word.startsWith("-")) at += takesValue(word) ? 1 : 0;
    else if (!isAssignment(word) && operands-- === 0) return at;
  }
  return at + operands;
}
