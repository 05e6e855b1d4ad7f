// Whether a line destroys something. Enter never runs such a line from a row, and Tab never picks its target.
// Man pages and shells mark nothing as dangerous, and few specs do, so data/destructive.json lists the commands.

import { parseLine } from "../../shells/language.ts";
import type { ShellName } from "../../shells/name.ts";
import { closingQuote } from "../../shells/quoting.ts";
import type { Word } from "../../shells/words.ts";
import { CommandTable, isLike, wrappedCommands } from "../../shells/wrappers.ts";
import type { Walk } from "../../specs/walk/walk.ts";
import destructive from "../data/destructive.json" with { type: "json" };

export interface Rule {
  names: string[];
  /** It holds only with a word that matches this. */
  with?: string;
  /** It does not hold with a word that matches this. */
  unless?: string;
}

/** `words` follow the command's name. */
export function holds(rule: Rule, words: readonly string[]): boolean {
  const has = (pattern: string): boolean => words.some((word) => isLike(pattern, word));
  return (!rule.with || has(rule.with)) && !(rule.unless && has(rule.unless));
}

const RULES = new CommandTable<Rule>(destructive.commands);

/** Real lines go through three or four wrappers and aliases. A line that takes more than this counts as destroying. */
const MAX_STEPS = 200;
/** Ends the substitutions and blocks that a half-typed line has open. More than it has do no harm. */
const CLOSERS = "\n)})})})}";

/** What decides how a line reads. A `Prompt` is one. */
export interface Reader {
  state: { shell: ShellName };
  aliases: ReadonlyMap<string, string>;
}

/** Whether any command on the line destroys. The line may be unfinished. */
export const destroys = (line: string, reader: Reader): boolean => new Search(reader).inText(line, []);

/** The same for one command's words. */
export const commandDestroys = (words: readonly string[], reader: Reader): boolean =>
  new Search(reader).inCommand(words, []);

export const isDestructiveOption = (word: string): boolean =>
  word.startsWith("--") && isLike(destructive.options, word);

/** A spec may mark more than the table knows. */
export const isMarkedDangerous = ({ position }: Walk): boolean =>
  [position.node, ...position.passed.keys()].some(({ isDangerous }) => isDangerous);

class Search {
  private steps = 0;

  constructor(private readonly reader: Reader) {}

  /** `expanded` holds the aliases that this text came from. */
  inText(text: string, expanded: string[]): boolean {
    return commandsIn(text, this.reader.state.shell).some((words) =>
      this.inCommand(
        words.map((word) => word.text),
        expanded,
      ),
    );
  }

  inCommand(words: readonly string[], expanded: string[]): boolean {
    if (isListed(words)) return true;
    const [name = ""] = words;
    const alias = expanded.includes(name) ? undefined : this.reader.aliases.get(name);
    const inner = wrappedCommands(words);
    if (alias === undefined && inner.length === 0) return false;
    if (this.steps++ > MAX_STEPS) return true;
    if (alias !== undefined && this.inAlias(alias, words, expanded)) return true;
    return inner.some(({ wrapper, at }) => {
      const rest = words.slice(at);
      if (wrapper.isText) return this.inText(rest.join(" "), expanded);
      // The `;` or `+` that ends find's command.
      const end = wrapper.after ? rest.findIndex((word) => word === ";" || word === "+") : -1;
      return this.inCommand(end < 0 ? rest : rest.slice(0, end), expanded);
    });
  }

  /** An alias may hold several commands, and the last takes the words that follow. */
  private inAlias(body: string, [name = "", ...rest]: readonly string[], expanded: string[]): boolean {
    const commands = commandsIn(body, this.reader.state.shell).map((words) =>
      words.filter(({ raw }) => raw !== "$argv").map(({ text }) => text),
    );
    commands.push([...(commands.pop() ?? []), ...rest]);
    return commands.some((words) => this.inCommand(words, [...expanded, name]));
  }
}

function commandsIn(text: string, shell: ShellName): Word[][] {
  let { commands, cursor } = parseLine(text, shell);
  // The commands around an open substitution have not ended, and are in neither list.
  if (!cursor || /[({`]/.test(text)) {
    const quote = closingQuote(cursor?.word.origins.at(-1)?.quote ?? "");
    ({ commands, cursor } = parseLine(text + quote + (cursor?.inBackticks ? "`" : "") + CLOSERS, shell));
  }
  const last =
    cursor?.role === "word" && cursor.word.raw !== "" ? [...cursor.words, cursor.word] : cursor?.words;
  return last?.length ? [...commands, last] : commands;
}

function isListed(words: readonly string[]): boolean {
  const isRuled = RULES.find(words).some(({ entry, at }) => holds(entry, words.slice(at)));
  return (
    isRuled || (!destructive.takeOptionsAsText.includes(words[0] ?? "") && words.some(isDestructiveOption))
  );
}
