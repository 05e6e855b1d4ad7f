import { readEscape } from "../posix/escapes.ts";
import { LineScanner } from "../scanner.ts";

const REDIRECTION = /\d*(?:<>|>>|[<>])&?/y;
const ENVIRONMENT_VARIABLE = /\$E:(\w*)(?![\w[:~-])/y;
const LAMBDA = /\{[\s|]/y;
/** A caret at the end of a line continues the command. */
const BLANK = /[ \t]|\^\r?\n/y;

/** In elvish a backslash escapes only between double quotes, and two single quotes stand for one. */
export class ElvishScanner extends LineScanner {
  protected precedesCommand(): boolean {
    return false;
  }

  protected override takesPath(redirection: string): boolean {
    return !redirection.endsWith("&");
  }

  protected unquoted(char: string): void {
    const { word, closer } = this.frame;
    const blank = this.match(BLANK)?.[0];
    const redirection = (!word || "<>".includes(char)) && this.match(REDIRECTION)?.[0];
    if (blank || redirection) {
      this.endWord();
      if (redirection) this.frame.redirection = redirection;
      this.at += (blank ?? (redirection as string)).length;
    } else if ("\n;|".includes(char) || this.match(/&(?![\w'"$-])/y)) this.endCommand();
    else if (char === closer) this.close();
    else if (char === "#") {
      this.endWord();
      this.skipComment();
    } else if (char === "'" || char === '"') this.setQuote(char, 1);
    else if (char === "$") this.readDollar(ENVIRONMENT_VARIABLE);
    else if (!this.bracket(char)) this.bare(char);
  }

  protected quoted(char: string): void {
    const { quote } = this.frame;
    if (quote === "'" && this.line.startsWith("''", this.at)) this.add("'", 2);
    else if (char === quote) this.setQuote("", 1);
    else if (char === "\\" && quote === '"') this.addEscaped(...readEscape(this.line, this.at));
    else this.add(char, 1);
  }

  private bracket(char: string): boolean {
    if (char === "(") this.open(")", 1);
    else if (char === "[") this.open("]", 1, this.frame.word ? "expression" : "paths");
    else if (char !== "{") return false;
    else if (this.match(LAMBDA)) {
      this.open("}", 1);
      this.skipParameters();
    } else this.open("}", 1, "expression");
    return true;
  }

  private bare(char: string): void {
    if (this.atCommand && this.line.startsWith("e:", this.at)) {
      this.markExternal(2);
      return;
    }
    if ("*?".includes(char)) this.word().pattern = true;
    // `&name=value` is an option of an elvish command, and no argument.
    if (char === "&") this.word().dynamic = true;
    this.add(char, 1);
  }
}
