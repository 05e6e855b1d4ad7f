import { asArray, memoize } from "../../base/collections.ts";
import { namesOf } from "./merge.ts";

const NONE: never[] = [];

export interface Arg extends Fig.Arg {
  /** It is a command that runs on another machine or in a container. */
  isRemote?: boolean;
  /** Its word is a list of values with this between them. */
  delimiter?: string;
}

export const argsOf = (item: { args?: Fig.SingleOrArray<Fig.Arg> }): Fig.Arg[] =>
  asArray(item.args).filter(Boolean);

const indexByName = memoize(
  (items: { name?: unknown }[]) =>
    new Map(items.flatMap((item) => namesOf(item).map((name) => [name, item] as const))),
);

/** Where a name is repeated, the last wins. */
function findByName<T extends { name?: unknown }>(items: T[] | undefined, name: string): T | undefined {
  return Array.isArray(items) ? (indexByName(items).get(name) as T | undefined) : undefined;
}

const persistentOf = memoize((options: Fig.Option[]) => options.filter((option) => option?.isPersistent));

export function requiredSeparator(option: Fig.Option, fallback = "="): string | undefined {
  if (typeof option.requiresSeparator === "string") return option.requiresSeparator;
  return option.requiresSeparator || option.requiresEquals ? fallback : undefined;
}

/** A cursor into a list of arguments. A variadic one is never left. */
class Slots {
  private index = 0;
  /** The current, variadic argument has a value. */
  started = false;

  constructor(private readonly args: Arg[] = []) {}

  get current(): Arg | undefined {
    return this.args[this.index];
  }

  get last(): Fig.Arg | undefined {
    return this.args.at(-1);
  }

  skipFirst(): void {
    this.index ||= 1;
  }

  fill(): void {
    if (this.current?.isVariadic) this.started = true;
    else this.index++;
  }
}

/** An option written with others or with its value: `-la`, `-XPOST`, `--color=auto`. */
export interface OptionWord {
  options: Fig.Option[];
  /** Offset of the last option's value. */
  valueAt?: number;
}

/** How far the words of one command have got through its spec. */
export class Position {
  node: Fig.Subcommand;
  /** The command and its subcommands. */
  readonly path: string[];
  /** For each entry of `path`, the words that follow it up to the next. */
  readonly words: string[][] = [[]];
  /** The words that filled the node's own arguments. */
  operands: string[] = [];
  /** Nearest first: the node's own, then the persistent ones above it. */
  optionLayers: Fig.Option[][] = [];
  passed = new Map<Fig.Option, number>();
  /** The last value that each option was given, under all its names, in this node or one above. */
  readonly values = new Map<string, string>();
  positionals = new Slots();
  optionValues = new Slots();
  sawPositional = false;
  sawDoubleDash = false;
  /** A name stood where a subcommand goes, and the spec has neither that subcommand nor an argument for it. */
  sawUnknownSubcommand = false;
  /** The node above, whose subcommands the `help` template offers. */
  parent?: Fig.Subcommand;
  /** Index of the word that generators see as their first. */
  firstToken: number;
  private lastOption?: Fig.Option;
  private directives: Fig.Subcommand["parserDirectives"];

  /** `commandAt` is the index of the command's word: after `sudo`, it is not the first. */
  constructor(
    readonly command: string,
    root: Fig.Subcommand,
    readonly commandAt: number,
    /** The command runs elsewhere, as after `ssh HOST`. */
    readonly runsElsewhere = false,
  ) {
    this.node = root;
    this.path = [command];
    this.firstToken = commandAt;
    this.enter(root);
    this.parent = undefined;
  }

  /** `loader` is the node whose `loadSpec` gave this one. Its directives hold unless the loaded spec sets them. */
  enter(node: Fig.Subcommand, loader?: Fig.Subcommand): void {
    const inherited = this.optionLayers.map(persistentOf).filter((layer) => layer.length > 0);
    this.optionLayers = [Array.isArray(node.options) ? node.options : NONE, ...inherited];
    this.parent = this.node;
    this.node = node;
    this.directives = loader
      ? { ...(loader.parserDirectives ?? this.directives), ...node.parserDirectives }
      : (node.parserDirectives ?? this.directives);
    this.passed = new Map([...this.passed].filter(([option]) => option.isPersistent));
    this.positionals = new Slots(argsOf(node));
    this.optionValues = new Slots();
    this.operands = [];
    this.sawPositional = this.sawDoubleDash = this.sawUnknownSubcommand = false;
  }

  subcommand(name: string): Fig.Subcommand | undefined {
    return findByName(this.node.subcommands, name);
  }

  option(name: string): Fig.Option | undefined {
    for (const layer of this.optionLayers) {
      const option = findByName(layer, name);
      if (option) return option;
    }
    return undefined;
  }

  /** Whether the node has been given this option, under any of its names. */
  hasPassed(name: string): boolean {
    const option = this.option(name);
    return option ? this.passed.has(option) : this.words.at(-1)?.includes(name) === true;
  }

  /** Whether the next word is meant for another machine, where this one's files and programs say nothing. */
  get isRemote(): boolean {
    return this.runsElsewhere || this.slots.current?.isRemote === true;
  }

  /** Whether a name is no option here, whoever lists it: a correction removed it, or it is another of tar's modes. */
  rulesOut(name: string): boolean {
    if (this.option(name)) return false;
    const isMode = this.path.at(-1)?.startsWith("-") && findByName(this.parent?.subcommands, name);
    return Boolean(isMode || (this.node as { removed?: string[] }).removed?.includes(name));
  }

  /** Those of the words that are the person's own text, and not names from the spec. */
  typedAmong(words: string[]): string[] {
    return words.filter((word) => !this.path.includes(word) && !this.option(word));
  }

  get separators(): string[] {
    return asArray(this.directives?.optionArgSeparators ?? "=");
  }

  get chainsFlags(): boolean {
    return !this.directives?.flagsArePosixNoncompliant;
  }

  private get valueIsPending(): boolean {
    const arg = this.optionValues.current;
    return arg !== undefined && (!arg.isOptional || arg.isVariadic === true);
  }

  get takesSubcommand(): boolean {
    return !this.valueIsPending && !this.sawPositional && !this.sawDoubleDash;
  }

  get takesOption(): boolean {
    if (this.sawDoubleDash || (this.sawPositional && this.directives?.optionsMustPrecedeArguments))
      return false;
    const { optionValues, positionals } = this;
    if (optionValues.current && !optionValues.current.isOptional && !optionValues.started) return false;
    return ![optionValues, positionals].some(
      (slots) => slots.started && slots.current?.optionsCanBreakVariadicArg === false,
    );
  }

  /** The arguments that the next plain word fills. An optional value loses to a positional. */
  get slots(): Slots {
    const forOption = this.valueIsPending || (this.optionValues.current && !this.positionals.current);
    return forOption ? this.optionValues : this.positionals;
  }

  /** Whether the next value belongs to an option. */
  get takesOptionValue(): boolean {
    return this.slots === this.optionValues;
  }

  /** Reads an exact name first, then a name with its value, then a chain of one-letter flags. */
  readOptions(word: string): OptionWord | undefined {
    const exact = this.option(word);
    if (exact) return { options: [exact] };
    for (let at = 1; at < word.length; at++) {
      if (/[\w-]/.test(word[at] as string)) continue;
      const option = this.option(word.slice(0, at));
      const separators = option ? [...this.separators, ...asArray(requiredSeparator(option))] : [];
      const separator = separators.find((text) => word.startsWith(text, at));
      if (option && separator) return { options: [option], valueAt: at + separator.length };
      // Some specs put the separator in the name, as dd's `if=`.
      const joined = this.option(word.slice(0, at + 1));
      if (joined?.args) return { options: [joined], valueAt: at + 1 };
      if (word[at] === "=") break;
    }
    return /^[-+][^-]/.test(word) ? this.readChain(word) : undefined;
  }

  private readChain(word: string): OptionWord | undefined {
    const options: Fig.Option[] = [];
    for (let at = 1; at < word.length; at++) {
      const option = this.option(`${word[0]}${word[at]}`);
      const value = argsOf(options.at(-1) ?? {})[0];
      // Where long names have one dash, an unknown `-race` is not `-r ace`.
      if (value && (!option || !value.isOptional))
        return this.chainsFlags ? { options, valueAt: at } : undefined;
      if (!option) return undefined;
      options.push(option);
    }
    return { options };
  }

  pass({ options, valueAt }: OptionWord, word: string): void {
    for (const option of options) this.passed.set(option, (this.passed.get(option) ?? 0) + 1);
    const last = options.at(-1) as Fig.Option & {
      givesFirstArgument?: boolean;
      argsAfter?: Fig.Option["args"];
    };
    // After `grep -e PATTERN`, the first plain word is a file.
    if (last.givesFirstArgument) this.positionals.skipFirst();
    // Only unmerged files follow `git checkout --theirs`, and nothing follows `git rebase --continue`.
    if (last.argsAfter) this.positionals = new Slots(asArray(last.argsAfter));
    const isShort = this.chainsFlags && /^-[^-]/.test(word) && (word.length === 2 || options.length > 1);
    const takesNothing = valueAt === undefined && requiredSeparator(last) !== undefined && !isShort;
    this.optionValues = new Slots(takesNothing ? [] : argsOf(last));
    this.lastOption = last;
    if (valueAt === undefined) return;
    this.noteValue(word.slice(valueAt));
    if (this.optionValues.current?.isVariadic) this.endOption();
    else this.optionValues.fill();
  }

  noteValue(value: string): void {
    for (const name of namesOf(this.lastOption)) this.values.set(name, value);
  }

  endOption(): void {
    this.optionValues = new Slots();
  }
}
