import { type CursorWord, isAssignment, type ParsedLine, type Quote, type Word } from "../words.ts";
import { matchAt, readEscape } from "./escapes.ts";

/** Real lines nest three or four deep. */
const MAX_NESTING = 64;

const REDIRECTION = /<<<|<<-?|&>>?|<>|[<>]&|>>?[|?]?|</y;

/** Where the shells that descend from sh differ. */
export interface Dialect {
  /** A command follows each of these words. */
  keywords: ReadonlySet<string>;
  /** Sticky, with the name in its first or second group. */
  variable: RegExp;
  /** The characters that a backslash escapes there. */
  escapedInDoubleQuotes: string;
  escapedInSingleQuotes: string;
  /** `\n` and `\x41` are escapes outside quotes. */
  bareEscapes: boolean;
  /** `$'…'` and `$"…"` are quotes. */
  dollarQuotes: boolean;
  backticks: boolean;
  /** `(…)` is always a command substitution: there is no subshell, arithmetic, array or `<(…)`. */
  parenthesesSubstitute: boolean;
  /** `a&b` is one word. */
  ampersandInWords: boolean;
  /** `2>|` is a pipe. */
  redirectsIntoPipes: boolean;
}

/** One level of nesting: the line itself, a subshell or a substitution. */
interface Frame {
  closer: "" | ")" | "`";
  holds: "commands" | "paths" | "arithmetic";
  start: number;
  words: Word[];
  assignments?: Word[];
  word?: CursorWord;
  quote: Quote;
  /** The operator that the next word belongs to. */
  redirection?: string;
}

export function parseDialect(line: string, dialect: Dialect): ParsedLine {
  return new LineParser(line, dialect).parse();
}

class LineParser {
  private readonly commands: Word[][] = [];
  private readonly outer: Frame[] = [];
  private frame: Frame = { closer: "", holds: "commands", start: 0, words: [], quote: "" };
  private hereDocuments: string[] = [];
  private at = 0;
  private cursorHasNoWord = false;
  /** A backslash that escapes nothing yet: an accepted name replaces it. */
  private endsInBackslash = false;

  constructor(
    private readonly line: string,
    private readonly dialect: Dialect,
  ) {}

  parse(): ParsedLine {
    while (this.at < this.line.length) {
      if (this.outer.length > MAX_NESTING) return { commands: this.commands };
      const char = this.line[this.at] as string;
      if (this.frame.quote === "") this.unquoted(char);
      else if (this.frame.quote === '"') this.doubleQuoted(char);
      else this.singleQuoted(char);
    }
    const { words, assignments, quote, redirection, holds } = this.frame;
    if (this.cursorHasNoWord || holds === "arithmetic" || /^<<|&$/.test(redirection ?? "")) {
      return { commands: this.commands };
    }
    const word = this.word();
    word.raw = this.line.slice(word.start);
    word.origins.push({ offset: this.line.length - (this.endsInBackslash ? 1 : 0), quote });
    const assigns = words.length === 0 && isAssignment(word.raw);
    const role = redirection || holds === "paths" ? "path" : assigns ? "assignment" : "word";
    const inBackticks = [...this.outer, this.frame].some(({ closer }) => closer === "`");
    return { commands: this.commands, cursor: { words, assignments, word, role, inBackticks } };
  }

  private unquoted(char: string): void {
    const next = this.line[this.at + 1];
    if (char === " " || char === "\t") {
      this.endWord();
      this.at++;
    } else if (char === "\n") {
      this.endCommand();
      this.skipHereDocuments();
    } else if (char === "#" && !this.frame.word) {
      const end = this.line.indexOf("\n", this.at);
      this.cursorHasNoWord = end < 0;
      this.at = end < 0 ? this.line.length : end;
    } else if ((char === "<" || char === ">") && next === "(" && !this.dialect.parenthesesSubstitute) {
      this.open(")", 2);
    } else if (char === "<" || char === ">" || (char === "&" && next === ">")) {
      this.redirect();
    } else if (char === ";" || char === "|" || (char === "&" && !this.isAmpersandInWord(next))) {
      this.endCommand();
    } else if (char === "(") {
      this.parenthesis(next);
    } else if (char === ")") {
      if (this.frame.closer === ")") this.close();
      else this.endCommand();
    } else if (char === "'" || char === '"') {
      this.setQuote(char, 1);
    } else if (char === "$" && (next === "'" || next === '"') && this.dialect.dollarQuotes) {
      this.setQuote(next === "'" ? "$'" : '"', 2);
    } else if (char === "\\") {
      if (this.dialect.bareEscapes) this.escape(...readEscape(this.line, this.at));
      else this.escape(next ?? "", 2);
    } else if (!this.expansion(char)) {
      if ("*?[{".includes(char)) this.word().pattern = true;
      this.add(char, 1);
    }
  }

  private doubleQuoted(char: string): void {
    const next = this.line[this.at + 1] ?? "";
    if (char === '"') this.setQuote("", 1);
    else if (char === "\\" && this.dialect.escapedInDoubleQuotes.includes(next)) this.escape(next, 2);
    else if (!this.expansion(char)) this.add(char, 1);
  }

  private singleQuoted(char: string): void {
    const next = this.line[this.at + 1] ?? "";
    const escapes = this.dialect.escapedInSingleQuotes;
    if (char === "'") this.setQuote("", 1);
    else if (char === "\\" && this.frame.quote === "$'") this.escape(...readEscape(this.line, this.at));
    else if (char === "\\" && escapes !== "" && escapes.includes(next)) this.escape(next, 2);
    else this.add(char, 1);
  }

  private isAmpersandInWord(next: string | undefined): boolean {
    const inWord = this.dialect.ampersandInWords && this.frame.word !== undefined;
    return inWord && next !== undefined && !/[\s;|&<>)]/.test(next);
  }

  /** Reads the variable or substitution that starts here, if one does. */
  private expansion(char: string): boolean {
    if (char === "`" && this.dialect.backticks) {
      if (this.frame.closer === "`") this.close();
      else this.open("`", 1);
      return true;
    }
    if (char !== "$" && !(char === "{" && !this.frame.quote)) return false;
    if (this.line.startsWith("$(", this.at)) {
      const isArithmetic = this.line[this.at + 2] === "(" && !this.dialect.parenthesesSubstitute;
      this.open(")", 2, isArithmetic ? "arithmetic" : "commands");
      return true;
    }
    const variable = matchAt(this.dialect.variable, this.line, this.at);
    if (variable) {
      const { text, variables } = this.word();
      const name = variable[1] ?? variable[2] ?? "";
      variables.push({ start: text.length, end: text.length + variable[0].length, name });
      for (const unit of variable[0]) this.add(unit, 1);
      return true;
    }
    if (!this.line.startsWith("${", this.at)) return false;
    const end = this.line.indexOf("}", this.at) + 1 || this.line.length;
    this.word().dynamic = true;
    this.add(this.line.slice(this.at, end), end - this.at);
    return true;
  }

  private parenthesis(next: string | undefined): void {
    const { word } = this.frame;
    if (this.dialect.parenthesesSubstitute) {
      this.open(")", 1);
    } else if (next === ")" && !word?.text.endsWith("=")) {
      // A function's definition: its body follows.
      this.at++;
      this.endCommand();
    } else if (word && word.text !== "=") {
      this.open(")", 1, "paths");
    } else {
      this.open(")", 1, next === "(" ? "arithmetic" : "commands");
    }
  }

  private open(closer: ")" | "`", length: number, holds: Frame["holds"] = "commands"): void {
    this.word().dynamic = true;
    const inArithmetic = this.frame.holds === "arithmetic" && length === 1;
    this.outer.push(this.frame);
    this.frame = { closer, holds: inArithmetic ? "arithmetic" : holds, start: this.at, words: [], quote: "" };
    this.at += length;
  }

  private close(): void {
    const { start } = this.frame;
    this.endCommand();
    const end = this.at;
    this.frame = this.outer.pop() as Frame;
    this.at = start;
    this.add("$()", end - start);
  }

  private redirect(): void {
    if (this.frame.word && /^\d+$/.test(this.line.slice(this.frame.word.start, this.at))) {
      this.frame.word = undefined;
    }
    const operator = matchAt(REDIRECTION, this.line, this.at)?.[0] as string;
    this.endWord();
    // The pipe is read next.
    const isPipe = this.dialect.redirectsIntoPipes && operator.endsWith("|");
    this.at += operator.length - (isPipe ? 1 : 0);
    if (!isPipe) this.frame.redirection = operator;
  }

  private skipHereDocuments(): void {
    for (const delimiter of this.hereDocuments) {
      for (let ended = false; !ended; ) {
        const end = this.line.indexOf("\n", this.at);
        if (end < 0) {
          this.cursorHasNoWord = true;
          this.at = this.line.length;
          return;
        }
        ended = this.line.slice(this.at, end).trimStart() === delimiter;
        this.at = end + 1;
      }
    }
    this.hereDocuments = [];
  }

  private word(): CursorWord {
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

  private add(text: string, length: number): void {
    const word = this.word();
    word.text += text;
    const origin = { offset: this.at, quote: this.frame.quote };
    for (let unit = 0; unit < text.length; unit++) word.origins.push(origin);
    this.at += length;
  }

  private escape(text: string, length: number): void {
    if (this.at + 1 === this.line.length) this.endsInBackslash = true;
    if (this.line[this.at + 1] === "\n") this.at += 2;
    else this.add(text, length);
  }

  private setQuote(quote: Quote, length: number): void {
    this.word();
    this.frame.quote = quote;
    this.at += length;
  }

  private endWord(): void {
    const { word, words, redirection } = this.frame;
    if (!word) return;
    word.raw = this.line.slice(word.start, this.at);
    this.frame.word = this.frame.redirection = undefined;
    if (redirection === "<<" || redirection === "<<-") this.hereDocuments.push(word.text);
    const precedesCommand =
      words.length === 0 && (isAssignment(word.raw) || this.dialect.keywords.has(word.raw));
    if (!redirection && !precedesCommand) words.push(word);
    else if (!redirection && isAssignment(word.raw))
      this.frame.assignments = [...(this.frame.assignments ?? []), word];
  }

  /** Ends the command at the separator here, and steps over it. */
  private endCommand(): void {
    this.endWord();
    if (this.frame.words.length > 0 && this.frame.holds === "commands") this.commands.push(this.frame.words);
    this.frame.words = [];
    this.frame.assignments = undefined;
    this.frame.redirection = undefined;
    this.at++;
  }
}
