/**
 * Whether a line destroys something. It is judged in two ways.
 *
 * `destroys` goes by the commands that are known to, in commands.json. Enter never runs such a line from a row.
 *
 * `mayDestroy` is for what ghostline volunteers: Tab's choice and the grey text. A false alarm there costs only a
 * guess, so it also counts a truncating `>`, and verbs such as delete or stop, even inside quoted code.
 */
import { parseLine } from "../../shells/language.ts";
import type { ShellName } from "../../shells/name.ts";
import { closingQuote } from "../../shells/quoting.ts";
import type { ParsedLine, Word } from "../../shells/words.ts";
import { wrappedCommands } from "../../shells/wrappers.ts";
import type { Walk } from "../../specs/walk/walk.ts";
import { holds } from "./commands.ts";

const OPTION = /^--(force(-with-lease)?|hard|delete(-\w+)?|purge|no-preserve-root)(=.*)?$/s;
const VERBS =
  `delete del destroy drop dropdatabase deletemany erase flush flushall flushdb purge prune remove rm rmi
  rmtree unlink uninstall wipe truncate reset kill stop down disable terminate revoke halt reboot shutdown poweroff
  force overwrite rollback`.split(/\s+/);
const VERB = new RegExp(`(?<![a-z\\d])(${VERBS.join("|")}|auto-approve)(?![a-z\\d])`, "i");
/** The value of one of these is a message or a pattern, and no code. */
const TEXT_OPTION =
  /^(-[a-z]?m|-[GSk]|--?(message|grep|title|body|subject|description|comment|i?name|filter))(=|$)/;
/** `reset.css` and `src/remove` are only files, and `--rm` and `--no-force` harm nothing that was there. */
const NO_VERB = /^[^\s(]*[/.][^\s(]*$|^--(rm$|no-)/;

/** Real lines go through three or four wrappers and aliases. A line that takes more than this counts as destroying. */
const MAX_STEPS = 200;
/** Ends the substitutions and blocks that a half-typed line has open. More than it has do no harm. */
const CLOSERS = "\n)})})})}";

/** What decides how a line reads. A `Prompt` is one. */
export interface Reader {
  state: { shell: ShellName };
  aliases: ReadonlyMap<string, string>;
}

/** A line, which may be unfinished, or the words of one command. */
type Subject = string | readonly string[];

export const destroys = (subject: Subject, reader: Reader): boolean => new Search(reader, false).in(subject);

export const mayDestroy = (subject: Subject, reader: Reader): boolean => new Search(reader, true).in(subject);

export const isDestructiveOption = (word: string): boolean => word.startsWith("--") && OPTION.test(word);

/** A spec may mark more than the table knows. */
export const isMarkedDangerous = ({ position }: Walk): boolean =>
  [position.node, ...position.passed.keys()].some(({ isDangerous }) => isDangerous);

/** Whether a file that follows this redirection loses what it holds. */
export const truncates = (redirection = ""): boolean => /(?<![<>])>\|?$/.test(redirection);

class Search {
  private steps = 0;

  constructor(
    private readonly reader: Reader,
    private readonly isWide: boolean,
  ) {}

  in(subject: Subject): boolean {
    return typeof subject === "string" ? this.inText(subject, []) : this.inCommand(subject, []);
  }

  /** `expanded` holds the aliases that this text came from. */
  private inText(text: string, expanded: string[]): boolean {
    const { commands, otherWords } = parseWhole(text, this.reader.state.shell);
    const isEmptied = (word: Word): boolean => truncates(word.redirection) && !word.text.startsWith("/dev/");
    if (this.isWide && otherWords.some(isEmptied)) return true;
    return commands.some((words) =>
      this.inCommand(
        words.map((word) => word.text),
        expanded,
      ),
    );
  }

  private inCommand(words: readonly string[], expanded: string[]): boolean {
    const [name = ""] = words;
    const alias = expanded.includes(name) ? undefined : this.reader.aliases.get(name);
    const inner = wrappedCommands(words);
    // The words of a wrapped command are judged as its own: `sudo grep reset` destroys nothing.
    const own = words.slice(0, inner[0]?.at);
    if (holds("destroys", words) || this.hasHarmfulWord(own)) return true;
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

  private hasHarmfulWord(words: readonly string[]): boolean {
    const isVerb = (word: string, at: number): boolean =>
      VERB.test(word) &&
      !NO_VERB.test(word) &&
      !TEXT_OPTION.test(word) &&
      !TEXT_OPTION.test(words[at - 1] ?? "");
    const isFound =
      words.some(isDestructiveOption) || (this.isWide && (words.some(isVerb) || holds("mayDestroy", words)));
    return isFound && !holds("takesText", words);
  }

  /** An alias may hold several commands, and the last takes the words that follow. */
  private inAlias(body: string, [name = "", ...rest]: readonly string[], expanded: string[]): boolean {
    const commands = parseWhole(body, this.reader.state.shell).commands.map((words) =>
      words.filter(({ raw }) => raw !== "$argv").map(({ text }) => text),
    );
    commands.push([...(commands.pop() ?? []), ...rest]);
    return commands.some((words) => this.inCommand(words, [...expanded, name]));
  }
}

/** Parses a line that may be unfinished, and counts the command and the word that it ends in. */
function parseWhole(text: string, shell: ShellName): ParsedLine {
  let { commands, otherWords, cursor } = parseLine(text, shell);
  // The commands around an open substitution have not ended, and are in neither list.
  if (!cursor || /[({`]/.test(text)) {
    const quote = closingQuote(cursor?.word.origins.at(-1)?.quote ?? "");
    ({ commands, otherWords, cursor } = parseLine(
      text + quote + (cursor?.inBackticks ? "`" : "") + CLOSERS,
      shell,
    ));
  }
  if (!cursor) return { commands, otherWords };
  const isWord = cursor.role === "word" && cursor.word.raw !== "";
  const last = isWord ? [...cursor.words, cursor.word] : cursor.words;
  return {
    commands: last.length > 0 ? [...commands, last] : commands,
    otherWords: [...otherWords, cursor.word],
  };
}
