/** The quote that is open at some point in a word. */
export type Quote = "" | "'" | '"' | "$'" | "`";

/** Where a unit of a word's text came from: its offset in the line, and the quote open there. */
export interface Origin {
  offset: number;
  quote: Quote;
}

export interface Word {
  /** Without quotes and escapes. Expansions stay as typed. */
  text: string;
  /** As typed. */
  raw: string;
  start: number;
  /** The `$NAME` and `${NAME}` ranges of `text` that the shell would expand. */
  variables: { start: number; end: number; name: string }[];
  /** Holds a substitution, so only running something could give its value. */
  dynamic: boolean;
  /** Holds an unquoted wildcard. */
  pattern: boolean;
  /** Asks for the program, and not the shell's own command of that name: `^ls` in nushell, `e:ls` in elvish. */
  external?: boolean;
  /** The operator before it, if it is a redirection's file. */
  redirection?: string;
}

export interface CursorWord extends Word {
  /** One for each unit of `text`, and a last one for the cursor. */
  origins: Origin[];
}

export interface Cursor {
  /** The finished words of the innermost simple command, without assignments and redirections. */
  words: Word[];
  /** The `NAME=value` words before that command, if there are any. */
  assignments?: Word[];
  word: CursorWord;
  /** `path` follows a redirection or lies in an array; `assignment` comes before the command. */
  role: "word" | "path" | "assignment";
  inBackticks: boolean;
}

export interface ParsedLine {
  /** The simple commands that ended before the cursor. */
  commands: Word[][];
  /** The finished words that are in no command: assignments, and the files of redirections. */
  otherWords: Word[];
  /** Absent where no word belongs: a comment, a here-document, arithmetic. */
  cursor?: Cursor;
}

export const isAssignment = (text: string): boolean => /^[A-Za-z_]\w*(\[[^\]]*\])?\+?=/.test(text);

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
