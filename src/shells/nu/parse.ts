import { readEscape } from "../posix/escapes.ts";
import { LineScanner } from "../scanner.ts";
import { isAssignment, type Quote, type Word } from "../words.ts";

const REDIRECTION = /(?:o(?:ut)?|e(?:rr)?)(?:\+(?:o(?:ut)?|e(?:rr)?))?>(?:>|(?=\|))?/y;
/** What comes after one of these is a pipeline of its own. */
const BINDING = /(?:(?:let|mut|const|alias)\s+[\w-]+(?::\s*\S+)?|\$[\w.-]+)\s+(?:\+\+|[-+*/])?=\s/y;
const ENVIRONMENT_VARIABLE = /\$env\.(\w*)(?=[\s|;)\]}]|$)/y;
const RAW_STRING = /r(#+)'/y;
const CODE_POINT = /\\u\{([0-9a-f]{1,5}|10[0-9a-f]{4})\}/iy;
const CLOSERS: Record<string, string> = { "(": ")", "{": "}", "[": "]" };

/** In nushell a backslash escapes only between double quotes, and brackets nest lists, blocks and pipelines. */
export class NuScanner extends LineScanner {
  /** What follows the `'` that ends a raw string. */
  private rawEnd = "";

  protected precedesCommand({ raw }: Word): boolean {
    return isAssignment(raw);
  }

  protected unquoted(char: string): void {
    const { word, closer, holds } = this.frame;
    // Between parentheses a command goes on past the end of a line.
    if (" \t".includes(char) || (char === "\n" && closer === ")") || (char === "," && holds === "paths")) {
      this.endWord();
      this.at++;
    } else if ("\n;|".includes(char)) this.endCommand();
    else if (char === closer) this.close();
    else if (!word && this.startOfWord(char)) return;
    else if ("'\"`".includes(char)) this.setQuote(char as Quote, 1);
    else if (char === "(") this.open(")", 1);
    else if (char === "[" && word) this.characterClass();
    else {
      if ("*?".includes(char)) this.word().pattern = true;
      this.add(char, 1);
    }
  }

  protected quoted(char: string): void {
    const { quote, word } = this.frame;
    const interpolates = word !== undefined && /^\$["']/.test(this.line.slice(word.start, word.start + 2));
    if (char === quote && this.line.startsWith(this.rawEnd, this.at + 1)) {
      this.setQuote("", 1 + this.rawEnd.length);
      this.rawEnd = "";
    } else if (char === "(" && interpolates) this.open(")", 1);
    else if (char === "\\" && quote === '"') {
      const code = this.match(CODE_POINT);
      if (code) this.add(String.fromCodePoint(Number.parseInt(code[1] as string, 16)), code[0].length);
      else this.addEscaped(...readEscape(this.line, this.at));
    } else if (quote === "`" && char === "~" && word?.text === "") {
      // Backticks only let a bare word hold spaces, so this still names the home folder.
      this.frame.quote = "";
      this.add(char, 1);
      this.frame.quote = quote;
    } else this.add(char, 1);
  }

  /** Reads what has a meaning only where a word would start, if this is one of those. */
  private startOfWord(char: string): boolean {
    const binding = this.atCommand && this.match(BINDING)?.[0];
    const redirection = this.match(REDIRECTION)?.[0];
    const raw = this.match(RAW_STRING);
    if (binding) this.at += binding.length;
    else if (redirection) {
      this.frame.redirection = redirection;
      this.at += redirection.length;
    } else if (raw) {
      this.rawEnd = raw[1] as string;
      this.setQuote("'", raw[0].length);
    } else if (char === "#") this.skipComment();
    else if (char === "^" && this.atCommand) this.markExternal(1);
    else if (char === "$") this.readDollar(ENVIRONMENT_VARIABLE);
    else if (char === "{" || char === "[") {
      this.open(CLOSERS[char] as string, 1, char === "[" ? "paths" : "commands");
      if (char === "{") this.skipParameters();
    } else return false;
    return true;
  }

  /** As in `a[12].txt`, where the `]` closes no list. */
  private characterClass(): void {
    this.word().pattern = true;
    for (const unit of (this.match(/\[[^\]\s]*\]?/y) as RegExpExecArray)[0].split("")) this.add(unit, 1);
  }
}
