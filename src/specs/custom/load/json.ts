import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { lineAt, SpecError } from "../problem.ts";

const FIXES: Record<string, string> = {
  CommaExpected: "a comma is missing before this. Add one",
  ColonExpected: "a colon is missing after the field's name. Add one",
  CloseBraceExpected: "an object is not closed. Add the missing }",
  CloseBracketExpected: "a list is not closed. Add the missing ]",
  ValueExpected: "a value is missing. Add one, or remove the stray comma",
  PropertyNameExpected: 'a field\'s name is missing. Write it in double quotes, as in "name"',
  InvalidSymbol: 'this is not JSON. Write names and text in straight double quotes, as in "name": "text"',
  UnexpectedEndOfString: "a string is not closed on its line. Add the missing quote",
  UnexpectedEndOfComment: "a comment is not closed. Add the missing */",
  InvalidEscapeCharacter: "a string has a lone backslash. Write it as \\\\",
  InvalidCharacter: "a string holds a tab or another control character. Write it as an escape, such as \\t",
  EndOfFileExpected: "there is more after the spec has ended. Check the braces above",
};

/** JSON that may have comments and trailing commas. */
export function parseJson(text: string, file: string): unknown {
  try {
    // Many times faster, and most large specs are plain JSON made by a program.
    return JSON.parse(text);
  } catch {
    if (text.trim() === "")
      throw new SpecError({ file, line: 1, message: 'is empty. Start with { "name": "…" }' });
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (!first) return value;
    const code = printParseErrorCode(first.error);
    const message = FIXES[code] ?? `this is not valid JSON (${code}). Correct the value`;
    throw new SpecError({ file, line: lineAt(text, first.offset), message });
  }
}
