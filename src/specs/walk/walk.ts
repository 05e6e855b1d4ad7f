import { baseName, isAssignment } from "../../shells/words.ts";
import { argsOf, Position } from "./position.ts";

/** Marks a result that is still loading. The walk is repeated when it arrives. */
export const PENDING = Symbol("pending");
export type Eventually<T> = T | undefined | typeof PENDING;

/** What the walk needs from outside. Each answers at once. */
export interface SpecResolver {
  /** A command's spec, or one that a spec names. */
  named(name: string): Eventually<Fig.Subcommand>;
  loaded(loadSpec: Fig.LoadSpec, word: string, position: Position): Eventually<Fig.Subcommand>;
  /** The node with what its `generateSpec` has given so far. */
  generated(node: Fig.Subcommand, tokens: string[], position: Position): Fig.Subcommand;
  /** The node with what is known so far of the installed program. `word` led to it. */
  installed?(node: Fig.Subcommand, word: string, position: Position, hasSpec: boolean): Fig.Subcommand;
  alias(arg: Fig.Arg, word: string, position: Position): Eventually<string[]>;
  /** Whether the person asked for this command to be left alone. */
  isDisabled(command: string): boolean;
  onArgument?(arg: Fig.Arg, word: string): void;
}

/** Knows one command's spec, and runs none of its code. */
export const staticResolver = (command: string | undefined, spec: Fig.Subcommand): SpecResolver => ({
  named: (name) => (name === command ? spec : undefined),
  loaded: () => undefined,
  generated: (node) => node,
  alias: () => undefined,
  isDisabled: () => false,
});

export interface Walk {
  position: Position;
  /** The finished words, with the spec's aliases expanded. */
  words: string[];
  hasSpec: boolean;
}

const NO_SPEC: Fig.Subcommand = { name: [] };

/** Bounds aliases that name each other. */
const MAX_ALIASES = 16;

/** Follows the finished words of a command through its spec. Unknown words are skipped, and the walk goes on after them. */
export function walk(words: string[], resolver: SpecResolver): Walk | undefined {
  return new Walker([...words], resolver).run();
}

class Walker {
  private position!: Position;
  private hasSpec = false;
  private at = 0;
  private stopped = false;
  private afterUnknownOption = false;
  private aliases = 0;

  constructor(
    private readonly words: string[],
    private readonly resolver: SpecResolver,
  ) {}

  run(): Walk | undefined {
    this.startCommand(this.words[0] as string);
    for (this.at = 1; this.at < this.words.length && !this.stopped; this.at++) {
      this.take(this.words[this.at] as string);
    }
    return this.stopped ? undefined : { position: this.position, words: this.words, hasSpec: this.hasSpec };
  }

  /** Stops the walk at a result that has not come. */
  private ready<T>(result: Eventually<T>): T | undefined {
    if (result !== PENDING) return result;
    this.stopped = true;
    return undefined;
  }

  private startCommand(word: string, specName?: string): void {
    const isRemote = this.at > 0 && this.position.isRemote;
    const name = baseName(word);
    this.stopped = this.resolver.isDisabled(name);
    const names = specName ? [specName, name] : specNamesFor(word);
    let spec: Fig.Subcommand | undefined;
    for (const candidate of names) if (!this.stopped) spec ??= this.ready(this.resolver.named(candidate));
    this.hasSpec = spec !== undefined;
    this.position = new Position(name, { name }, this.at, isRemote);
    if (!this.stopped) this.enter(spec ?? NO_SPEC, word);
    // A program that has described itself needs no spec.
    this.hasSpec ||= !this.stopped && this.position.node !== NO_SPEC;
    this.position.parent = undefined;
  }

  private enter(node: Fig.Subcommand, word: string): void {
    const { position, resolver } = this;
    const loaded = node.loadSpec ? this.ready(resolver.loaded(node.loadSpec, word, position)) : undefined;
    if (loaded && typeof node.loadSpec !== "object") position.firstToken = this.at;
    const tokens = this.words.slice(position.firstToken);
    let whole = loaded ?? node;
    if (!position.runsElsewhere) {
      whole = resolver.generated(whole, tokens, position);
      whole = resolver.installed?.(whole, word, position, this.hasSpec) ?? whole;
    }
    position.enter(whole, loaded && node);
  }

  private enterSubcommand(node: Fig.Subcommand, word: string): void {
    this.position.path.push(word);
    this.position.words.at(-1)?.pop();
    this.position.words.push([]);
    this.enter(node, word);
  }

  private take(word: string): void {
    const { position } = this;
    const mayBeValue = this.afterUnknownOption;
    this.afterUnknownOption = false;
    position.words.at(-1)?.push(word);
    const subcommand = position.takesSubcommand ? position.subcommand(word) : undefined;
    if (subcommand) this.enterSubcommand(subcommand, word);
    else if (!(position.takesOption && this.takeOption(word))) this.takeArgument(word, mayBeValue);
  }

  private takeOption(word: string): boolean {
    const { position } = this;
    if (word === "--") {
      position.sawDoubleDash = true;
      position.endOption();
      // Some specs describe what follows `--` as that option's argument.
      const option = position.option(word);
      if (option && argsOf(option)[0]?.isCommand) position.pass({ options: [option] }, word);
      return true;
    }
    const options = position.readOptions(word);
    if (options) position.pass(options, word);
    if (options || (position.takesSubcommand && this.takeBundle(word))) return true;
    if (!/^-+[^-]/.test(word) || (/^-\d/.test(word) && position.takesOptionValue)) return false;
    position.endOption();
    this.afterUnknownOption = !word.includes("=");
    return true;
  }

  /** `tar -xzf`, `tar xzf` and `pacman -Syu`: one letter is a subcommand and the others are its flags. */
  private takeBundle(word: string): boolean {
    const { position } = this;
    const letters = /^-?([A-Za-z]{2,8})$/.exec(word)?.[1] ?? "";
    const mode = [...letters].find((letter) => position.subcommand(`-${letter}`));
    const node = mode && position.subcommand(word.startsWith("-") ? `-${mode}` : mode);
    if (!node) return false;
    this.enterSubcommand(node, `-${mode}`);
    for (const letter of letters.replace(mode, "")) {
      const option = position.option(`-${letter}`) ?? position.option(letter);
      if (!option) continue;
      position.pass({ options: [option] }, `-${letter}`);
      position.words.at(-1)?.push(`-${letter}`);
    }
    return true;
  }

  private takeArgument(word: string, mayBeValue: boolean): void {
    const { position, resolver } = this;
    const { slots } = position;
    const arg = slots.current;
    const isPositional = slots === position.positionals;
    if (isPositional) position.endOption();
    // It may belong to the unknown option before it, so a subcommand can still follow.
    if (isPositional && mayBeValue && position.takesSubcommand && position.node.subcommands?.length) return;
    if (isPositional && this.takePlugin(word)) return;
    if (!arg) position.sawUnknownSubcommand ||= this.couldBeSubcommand(word);
    if (!arg || this.expandAlias(arg, word)) return;

    const loaded = arg.loadSpec ? this.ready(resolver.loaded(arg.loadSpec, word, position)) : undefined;
    if (loaded) {
      this.enterSubcommand({ name: word, loadSpec: arg.loadSpec }, word);
    } else if (this.stopped || ((arg.isCommand || arg.isRemote) && isAssignment(word))) {
      return;
    } else if (arg.isCommand || arg.isScript || arg.isRemote) {
      this.startCommand(word);
    } else if (arg.isModule) {
      this.startCommand(word, arg.isModule + word);
    } else {
      resolver.onArgument?.(arg, word);
      slots.fill();
      position.sawPositional ||= isPositional && !mayBeValue;
      if (isPositional) position.operands.push(word);
      else position.noteValue(word);
    }
  }

  /** Not `+nightly`, nor a word right after an option: a spec may lack that option's value. */
  private couldBeSubcommand(word: string): boolean {
    return /^[a-z][\w-]*$/.test(word) && !/^-[^=]*$/.test(this.words[this.at - 1] as string);
  }

  /** `git flow` is the program `git-flow`. */
  private takePlugin(word: string): boolean {
    const { path, node, takesSubcommand } = this.position;
    if (path.length > 1 || !takesSubcommand || !node.subcommands?.length) return false;
    const plugin = this.ready(this.resolver.named(`${path[0]}-${word}`));
    if (plugin) this.enterSubcommand(plugin, word);
    return plugin !== undefined || this.stopped;
  }

  private expandAlias(arg: Fig.Arg, word: string): boolean {
    if (!arg.parserDirectives?.alias || this.aliases++ >= MAX_ALIASES) return false;
    const expansion = this.ready(this.resolver.alias(arg, word, this.position));
    if (expansion) {
      this.words.splice(this.at--, 1, ...expansion);
      this.position.words.at(-1)?.pop();
    }
    return expansion !== undefined || this.stopped;
  }
}

/** `/usr/bin/git` is git, and `python3.12` is python3. */
function specNamesFor(word: string): string[] {
  if (/(^|\/)bin\/console$/.test(word)) return ["php/bin-console"];
  const name = baseName(word);
  if (/^@[\w-]+\/[\w-]+$/.test(word)) return [word];
  const unversioned = /^(.+?)(\.\d+|-\d+(\.\d+)*)$/.exec(name)?.[1];
  return unversioned ? [name, unversioned] : [name];
}
