import { type Frame, LineScanner } from "../scanner.ts";
import { isAssignment, type ParsedLine, type Word } from "../words.ts";
import { readEscape } from "./escapes.ts";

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

export function parseDialect(line: string, dialect: Dialect): ParsedLine {
  return new LineParser(line, dialect).parse();
}

class LineParser extends LineScanner {
  private hereDocuments: string[] = [];

  constructor(
    line: string,
    private readonly dialect: Dialect,
  ) {
    super(line);
  }

  protected precedesCommand({ raw }: Word): boolean {
    return isAssignment(raw) || this.dialect.keywords.has(raw);
  }

  protected override takesPath(redirection: string): boolean {
    return !/^<<|&$/.test(redirection);
  }

  protected quoted(char: string): void {
    if (this.frame.quote === '"') this.doubleQuoted(char);
    else this.singleQuoted(char);
  }

  protected unquoted(char: string): void {
    const next = this.line[this.at + 1];
    if (char === " " || char === "\t") {
      this.endWord();
      this.at++;
    } else if (char === "\n") {
      this.endCommand();
      this.skipHereDocuments();
    } else if (char === "#" && !this.frame.word) {
      this.skipComment();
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
      this.open(")", 2, isArithmetic ? "expression" : "commands");
      return true;
    }
    const variable = this.match(this.dialect.variable);
    if (variable) {
      this.addVariable(variable[0], variable[1] ?? variable[2] ?? "");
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
      this.open(")", 1, next === "(" ? "expression" : "commands");
    }
  }

  /** Inside arithmetic, a plain parenthesis only groups. */
  protected override open(closer: string, length: number, holds?: Frame["holds"]): void {
    super.open(closer, length, this.frame.holds === "expression" && length === 1 ? "expression" : holds);
  }

  private redirect(): void {
    if (this.frame.word && /^\d+$/.test(this.line.slice(this.frame.word.start, this.at))) {
      this.frame.word = undefined;
    }
    const operator = this.match(REDIRECTION)?.[0] as string;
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

  private escape(text: string, length: number): void {
    if (this.line[this.at + 1] === "\n") this.at += 2;
    else this.addEscaped(text, length);
  }

  protected override endWord(): void {
    const { word, redirection } = this.frame;
    if (word && (redirection === "<<" || redirection === "<<-")) this.hereDocuments.push(word.text);
    super.endWord();
  }
}
