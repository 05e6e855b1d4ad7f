// The part of splitting a line that is the same in every shell: building words, nesting, and the cursor's place.

import { matchAt } from "../base/text.ts";
import { type CursorWord, isAssignment, type ParsedLine, type Quote, type Word } from "./words.ts";

/** Real lines nest three or four deep. */
const MAX_NESTING = 64;

/** One level of nesting: the line itself, a subshell, a substitution, a block or a list. */
export interface Frame {
  closer: string;
  /** In an `expression`, such as arithmetic, no word is a command or a path. */
  holds: "commands" | "paths" | "expression";
  start: number;
  words: Word[];
  assignments?: Word[];
  word?: CursorWord;
  quote: Quote;
  /** The operator that the next word belongs to. */
  redirection?: string;
}

export abstract class LineScanner {
  protected frame: Frame = { closer: "", holds: "commands", start: 0, words: [], quote: "" };
  protected at = 0;
  protected cursorHasNoWord = false;
  /** A backslash that escapes nothing yet: an accepted name replaces it. */
  protected endsInBackslash = false;
  private readonly commands: Word[][] = [];
  private readonly otherWords: Word[] = [];
  private readonly outer: Frame[] = [];

  constructor(protected readonly line: string) {}

  /** Each of these reads what starts at `at`, and moves past it. */
  protected abstract unquoted(char: string): void;
  protected abstract quoted(char: string): void;

  /** Whether this word, where a command could start, only leads up to one, as `if` and `NAME=value` do. */
  protected abstract precedesCommand(word: Word): boolean;

  /** Whether a file's name follows this redirection. */
  protected takesPath(_redirection: string): boolean {
    return true;
  }

  parse(): ParsedLine {
    const finished = { commands: this.commands, otherWords: this.otherWords };
    while (this.at < this.line.length) {
      if (this.outer.length > MAX_NESTING) return finished;
      const char = this.line[this.at] as string;
      if (this.frame.quote === "") this.unquoted(char);
      else this.quoted(char);
    }
    const { words, quote, redirection, holds } = this.frame;
    if (this.cursorHasNoWord || holds === "expression" || (redirection && !this.takesPath(redirection))) {
      return finished;
    }
    const word = this.word();
    word.raw = this.line.slice(word.start);
    if (redirection) word.redirection = redirection;
    word.origins.push({ offset: this.line.length - (this.endsInBackslash ? 1 : 0), quote });
    const assigns = words.length === 0 && isAssignment(word.raw);
    const role = redirection || holds === "paths" ? "path" : assigns ? "assignment" : "word";
    const inBackticks = [...this.outer, this.frame].some(({ closer }) => closer === "`");
    return {
      ...finished,
      cursor: { words, assignments: this.frame.assignments, word, role, inBackticks },
    };
  }

  protected get atCommand(): boolean {
    const { word, words, holds, redirection } = this.frame;
    return !word && words.length === 0 && holds === "commands" && !redirection;
  }

  protected match(pattern: RegExp): RegExpExecArray | null {
    return matchAt(pattern, this.line, this.at);
  }

  protected open(closer: string, length: number, holds: Frame["holds"] = "commands"): void {
    this.word().dynamic = true;
    this.outer.push(this.frame);
    this.frame = { closer, holds, start: this.at, words: [], quote: "" };
    this.at += length;
  }

  protected close(): void {
    const { start } = this.frame;
    this.endCommand();
    const end = this.at;
    this.frame = this.outer.pop() as Frame;
    this.at = start;
    this.add("$()", end - start);
  }

  /** Reads a `$`. Only a variable that fits the pattern, with its name in the first group, has a known value. */
  protected readDollar(pattern: RegExp): void {
    const variable = this.match(pattern);
    if (variable) this.addVariable(variable[0], variable[1] as string);
    else {
      this.word().dynamic = true;
      this.add("$", 1);
    }
  }

  /** Steps over a block's `|parameters|`, which are no words. */
  protected skipParameters(): void {
    const parameters = this.match(/\s*\|[^|]*(\|?)/y);
    if (!parameters) return;
    this.cursorHasNoWord = parameters[1] === "";
    this.at += parameters[0].length;
  }

  protected skipComment(): void {
    const end = this.line.indexOf("\n", this.at);
    this.cursorHasNoWord = end < 0;
    this.at = end < 0 ? this.line.length : end;
  }

  protected word(): CursorWord {
    this.frame.word ??= {
      text: "",
      raw: "",
      start: this.at,
      variables: [],
      dynamic: false,
      pattern: false,
      origins: [],
    };
    return this.frame.word;
  }

  /** Adds `text` to the word, for the next `length` units of the line. */
  protected add(text: string, length: number): void {
    const word = this.word();
    word.text += text;
    const origin = { offset: this.at, quote: this.frame.quote };
    for (let unit = 0; unit < text.length; unit++) word.origins.push(origin);
    this.at += length;
  }

  protected addVariable(typed: string, name: string): void {
    const { text, variables } = this.word();
    variables.push({ start: text.length, end: text.length + typed.length, name });
    for (const unit of typed) this.add(unit, 1);
  }

  /** Steps over a prefix such as nushell's `^`, which asks for the program and not the shell's own command. */
  protected markExternal(length: number): void {
    this.word().external = true;
    this.at += length;
  }

  protected addEscaped(text: string, length: number): void {
    if (this.at + 1 === this.line.length) this.endsInBackslash = true;
    this.add(text, length);
  }

  protected setQuote(quote: Quote, length: number): void {
    this.word();
    this.frame.quote = quote;
    this.at += length;
  }

  protected endWord(): void {
    const { word, words, redirection } = this.frame;
    if (!word) return;
    word.raw = this.line.slice(word.start, this.at);
    this.frame.word = this.frame.redirection = undefined;
    if (!redirection && !(words.length === 0 && this.precedesCommand(word))) words.push(word);
    else if (redirection) {
      if (this.takesPath(redirection)) this.otherWords.push(Object.assign(word, { redirection }));
    } else if (isAssignment(word.raw)) {
      this.frame.assignments = [...(this.frame.assignments ?? []), word];
      this.otherWords.push(word);
    }
  }

  /** Ends the command at the separator here, and steps over it. */
  protected endCommand(): void {
    this.endWord();
    if (this.frame.words.length > 0 && this.frame.holds === "commands") this.commands.push(this.frame.words);
    this.frame.words = [];
    this.frame.redirection = this.frame.assignments = undefined;
    this.at++;
  }
}
