// Changes one setting in the text of a config file, and leaves every other character where it is.
import { type Assignment, type Range, readStatements, type Statement } from "./statements.ts";
import { splitKey } from "./values.ts";

const lineEndOf = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";

function splice(text: string, [from, to]: Range, insertion: string): string {
  return text.slice(0, from) + insertion + text.slice(to);
}

function insertLineAfter(text: string, offset: number, line: string): string {
  return splice(text, [offset, offset], lineEndOf(text) + line);
}

/** Comments inside a list that is about to be replaced move to the lines above it. */
function keepComments(text: string, { innerComments, statement: [start] }: Assignment): string {
  return splice(
    text,
    [start, start],
    innerComments.map((comment) => `#${comment}${lineEndOf(text)}`).join(""),
  );
}

function remove(text: string, { pair: [from, to], statement, inline }: Assignment): string {
  if (inline) {
    const commaAfter = /^\s*,\s*/.exec(text.slice(to))?.[0].length ?? 0;
    const commaBefore = commaAfter > 0 ? 0 : (/,\s*$/.exec(text.slice(0, from))?.[0].length ?? 0);
    return splice(text, [from - commaBefore, to + commaAfter], "");
  }
  const comment = text.slice(to, statement[1]).trimStart();
  if (comment !== "") return splice(text, [from, statement[1]], comment);
  const lineEnd = /^(\r\n|\r|\n)?/.exec(text.slice(statement[1]))?.[0] ?? "";
  return splice(text, [statement[0], statement[1] + lineEnd.length], "");
}

/** Just under the commented-out default if the table has one, else after the table's last setting. */
function placeInTable(text: string, statements: Statement[], header: Statement, name: string): number {
  const following = statements.slice(statements.indexOf(header) + 1);
  const next = following.find(({ kind, table }) => kind === "header" || table !== header.table);
  const [, start] = header.statement;
  const section = text.slice(start, next?.statement[0]);
  const own = following.slice(0, next ? following.indexOf(next) : undefined);
  const example = new RegExp(`^#[ \\t]*${name}[ \\t]*=.*`, "m").exec(section);
  const afterExample = example ? start + example.index + example[0].length : undefined;
  const insideList = own.some(
    ({ statement }) => statement[0] < (afterExample ?? 0) && (afterExample ?? 0) < statement[1],
  );
  return afterExample !== undefined && !insideList ? afterExample : (own.at(-1) ?? header).statement[1];
}

function add(text: string, statements: Statement[], key: string, value: string): string {
  const { table, name } = splitKey(key);
  const header = statements.find((statement) => statement.kind !== "assignment" && statement.table === table);
  if (header)
    return insertLineAfter(text, placeInTable(text, statements, header, name), `${name} = ${value}`);

  // TOML forbids a header for a table that dotted keys or braces have begun, so the new key joins those.
  for (const relative of statements.toReversed()) {
    if (relative.kind !== "assignment") continue;
    const base = relative.key.slice(0, -relative.writtenKey.length);
    if (relative.key === table && JSON.stringify(relative.value) === "{}") {
      return splice(text, relative.valueRange, `{ ${name} = ${value} }`);
    }
    const joins = relative.inline || relative.key.startsWith(`${table}.`);
    if (!joins || !key.startsWith(base)) continue;
    const pair = `${key.slice(base.length)} = ${value}`;
    return relative.inline
      ? splice(text, [relative.pair[1], relative.pair[1]], `, ${pair}`)
      : insertLineAfter(text, relative.statement[1], pair);
  }
  const lineEnd = lineEndOf(text);
  const gap = text === "" ? "" : /[\r\n]$/.test(text) ? lineEnd : lineEnd + lineEnd;
  return `${text}${gap}[${table}]${lineEnd}${name} = ${value}${lineEnd}`;
}

/** `value` is TOML; without one, the setting is taken out. A broken line for the same key becomes a comment. */
export function rewriteSetting(text: string, key: string, value: string | undefined): string {
  const statements = readStatements(text);
  const broken = statements.find((statement) => statement.kind === "broken" && statement.key === key);
  if (broken) {
    const commented = text.slice(...broken.statement).replace(/^(?=[ \t]*[^#\s])/gm, "# ");
    return rewriteSetting(splice(text, broken.statement, commented), key, value);
  }
  const current = statements.findLast(
    (statement): statement is Assignment => statement.kind === "assignment" && statement.key === key,
  );
  if (!current) return value === undefined ? text : add(text, statements, key, value);
  if (value !== undefined) return keepComments(splice(text, current.valueRange, value), current);
  return rewriteSetting(keepComments(remove(text, current), current), key, undefined);
}
