// Reads TOML a statement at a time, so that a syntax error costs only the statement that holds it.
import { type AST, getStaticTOMLValue, ParseError, parseTOML } from "toml-eslint-parser";

/** Offsets into the text: the start, and just past the end. */
export type Range = [number, number];

interface Placed {
  line: number;
  /** The whole statement, to the end of its last line. */
  statement: Range;
  /** The table of the header above, or of this header. */
  table: string;
}

export interface Assignment extends Placed {
  kind: "assignment";
  key: string;
  value: unknown;
  /** The key as written here, which may be dotted. */
  writtenKey: string;
  pair: Range;
  valueRange: Range;
  /** Inside an inline table. */
  inline: boolean;
  /** Comments between the items of a list. */
  innerComments: string[];
}

export type Statement =
  | Assignment
  | (Placed & { kind: "header" })
  | (Placed & { kind: "broken"; key: string | undefined; message: string });

/** Past this many, it is some other kind of file, and each costs a scan of the rest. */
const MOST_BROKEN = 50;
/** The patterns that guess a fix backtrack, so they see no more than a long line. */
const DIAGNOSED_LENGTH = 200;

const TOKEN = /"""(?:\\.|[^\\])*?"{3,5}|'''.*?'{3,5}|"(?:\\[^\n]|[^"\\\n])*"|'[^'\n]*'|#[^\n]*|[[\]{}\n]/gs;
const STATEMENT_START = /^[ \t]*(?:[\w."'-]+[ \t]*=|\[+[ \t]*[a-z_][\w. -]*\]*[ \t]*(?:#|\r?$))/gim;
const HEADER_LIKE = /^\s*\[+\s*([\w.-]*)/;

function lineEnd(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/** The first line end that is outside every string and bracket. */
function statementEnd(text: string, start: number): number {
  let depth = 0;
  TOKEN.lastIndex = start;
  for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) {
    if (token[0] === "[" || token[0] === "{") depth++;
    else if (token[0] === "]" || token[0] === "}") depth--;
    else if (token[0] === "\n" && depth <= 0) return token.index;
  }
  return text.length;
}

/** A broken list takes its remaining lines with it, up to the next thing that looks like a statement. */
function brokenEnd(text: string, start: number, end: number): number {
  STATEMENT_START.lastIndex = lineEnd(text, start);
  const next = STATEMENT_START.exec(text);
  return next ? Math.min(end, next.index - 1) : end;
}

function syntaxFix(source: string, cause: string): string {
  const [, name, sign, value = ""] =
    /^\s*([\w.-]+)\s*([=:]?)[ \t]*([^\r\n]*?)\s*(?:\s#.*)?$/m.exec(source) ?? [];
  if (/[“”‘’]/.test(source)) return 'has curly quotes; use straight ones (").';
  if (/[\xa0\u2000-\u200b\u202f\u3000\ufeff]/.test(source))
    return "has an unusual space in it; type the line again.";
  if (/^\s*(;|\/\/)/.test(source)) return 'a comment starts with "#".';
  if (name === undefined || (sign === "" && /\s|^$/.test(value))) {
    return 'is not a setting; write name = value, or start a comment with "#".';
  }
  if (sign !== "=") return `needs an equals sign; write ${name} = ${value}.`;
  if (value === "") return "has no value; give it one, or remove the line.";
  if (/^(true|yes|on)$/i.test(value)) return "is not valid TOML; write true.";
  if (/^(false|no|off)$/i.test(value)) return "is not valid TOML; write false.";
  if (/^[\d+-]/.test(value))
    return "is not valid TOML; write a number as digits alone, with no unit or leading zero.";
  if (!/^["'[{]/.test(value)) return `text needs quotes; write ${name} = ${JSON.stringify(value)}.`;
  return `is not valid TOML (${cause.toLowerCase()}); check its quotes, commas and brackets.`;
}

const joinKey = (...parts: string[]): string => parts.filter(Boolean).join(".");

function assignmentsOf(
  node: AST.TOMLKeyValue,
  parent: string,
  context: Placed & { comments: AST.Comment[] },
): Assignment[] {
  const { comments, ...placed } = context;
  const writtenKey = getStaticTOMLValue(node.key).join(".");
  const key = joinKey(parent, writtenKey);
  if (node.value.type === "TOMLInlineTable" && node.value.body.length > 0) {
    return node.value.body.flatMap((entry) => assignmentsOf(entry, key, context));
  }
  const [from, to] = node.value.range;
  const [start] = placed.statement;
  return [
    {
      ...placed,
      kind: "assignment",
      line: placed.line + node.loc.start.line - 1,
      key,
      value: getStaticTOMLValue(node.value),
      writtenKey,
      pair: [start + node.range[0], start + node.range[1]],
      valueRange: [start + from, start + to],
      inline: node.parent.type === "TOMLInlineTable",
      innerComments: comments
        .filter(({ range }) => range[0] > from && range[0] < to)
        .map(({ value }) => value),
    },
  ];
}

function parseStatement(source: string, placed: Placed): Statement[] {
  const { body, comments } = parseTOML(source, { tomlVersion: "1.1" });
  return body[0].body.flatMap((node): Statement[] =>
    node.type === "TOMLTable"
      ? [{ ...placed, kind: "header", table: getStaticTOMLValue(node.key).join(".") }]
      : assignmentsOf(node, placed.table, { ...placed, comments }),
  );
}

function brokenStatement(source: string, placed: Placed, error: unknown): Statement {
  // The keys below a damaged header still belong to the table that it meant.
  const table = HEADER_LIKE.exec(source)?.[1];
  if (table !== undefined) {
    const message = `is not a valid header; write [${table || "name"}] on a line of its own.`;
    return { ...placed, kind: "broken", table, key: table || undefined, message };
  }
  const name = /^\s*([\w.-]+)\s*([=:]|\s\S+\s*$)/.exec(source)?.[1];
  const message = syntaxFix(source, error instanceof ParseError ? error.message : "too deeply nested");
  return { ...placed, kind: "broken", key: name && joinKey(placed.table, name), message };
}

export function readStatements(written: string): Statement[] {
  const text = written.replace(/\r(?!\n)/g, "\n");
  const statements: Statement[] = [];
  let table = "";
  let broken = 0;
  for (let start = 0, line = 1; start < text.length && broken < MOST_BROKEN; ) {
    let end = lineEnd(text, start);
    if (!/^\s*(#|$)/.test(text.slice(start, end))) {
      const sourceTo = (to: number): string => text.slice(start, to).replace(/\r$/, "");
      const placeTo = (to: number): Placed => ({
        line,
        table,
        statement: [start, start + sourceTo(to).length],
      });
      end = statementEnd(text, start);
      try {
        statements.push(...parseStatement(sourceTo(end), placeTo(end)));
      } catch (error) {
        end = brokenEnd(text, start, end);
        statements.push(brokenStatement(sourceTo(end).slice(0, DIAGNOSED_LENGTH), placeTo(end), error));
        broken++;
      }
      table = statements.at(-1)?.table ?? table;
    }
    line += text.slice(start, end).split("\n").length;
    start = end + 1;
  }
  return statements;
}
