// The titles of tests and suites, for vitest's and jest's `-t`.
import { basename, dirname, relative, resolve } from "node:path";
import { findUpwards } from "../../machine/files.ts";
import { filesUnder, readAll } from "./manifests.ts";
import { withoutQuotedLines } from "./outline.ts";
import { asPattern, type ListItems, lastValueOf, operandsOf, VALUE_PRIORITY } from "./source.ts";

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[\s\S]|[^`\\])*`/.source;
const LITERALS = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\\.|(["'])(?:\\.|(?!\1)[^\\\n])*\1?|`(?:\\[\s\S]|[^`\\])*`?/g;
const CALL = /^[ \t]*(?:it|test|describe|suite)(?:\.(?:only|concurrent|sequential|fails|failing))*/.source;
/** The first call of two, as in `test.each([…])("title", …)`. */
const TABLE = /\.(?:each|for|skipIf|runIf)\b[\s\S]{0,4000}?[)"`](?:\.\w+)*/.source;
const TITLE = new RegExp(`${CALL}(${TABLE})?\\(\\s*(${STRING})\\s*,`, "gm");
/** What a template or a table fills in. */
const PLACEHOLDER = /\$\{[^}]*\}|\$[\w.#]+|%[psdifjoO#$%]/;

const parseTitles = (text: string, file: string): { name: string; file: string }[] =>
  [...withoutQuotedLines(text, LITERALS).matchAll(TITLE)].flatMap(([, table, literal = ""]) => {
    const title = literal.slice(1, -1).replace(/\\(\W)/g, "$1");
    // A pattern need not match the whole title, so the longest fixed part of one serves.
    const parts = table || literal[0] === "`" ? title.split(PLACEHOLDER) : [title];
    const name = parts.reduce((a, b) => (b.length > a.length ? b : a)).trim();
    return /\p{L}/u.test(name) && !/\\\w/.test(literal) ? { name, file } : [];
  });

export const titles: ListItems = async (call) => {
  const { state, machine } = call;
  const project = await findUpwards(machine, state.cwd, ["package.json"]);
  if (!project) return [];
  const root = resolve(
    state.cwd,
    lastValueOf(call, "-r", "--root", "--rootDir", "--dir") ?? project.directory,
  );
  const isCode = (name: string): boolean => /\.[cm]?[jt]sx?$/.test(name);
  const isTest = (file: string): boolean =>
    /\.(test|spec)\.\w+$/.test(file) || dirname(file).includes("/__tests__");
  // Both programs take each argument as a part of a file's path.
  const filters = operandsOf(call).map((filter) => filter.replace(/^(\.\.?\/)+|:\d+$/g, ""));
  const files = (await filesUnder(call, [root], isCode, (folder) => basename(folder) !== "dist"))
    .filter(isTest)
    .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
  return (await readAll(machine, files, parseTitles)).map(({ name, file }) =>
    asPattern({ name, description: relative(root, file), priority: VALUE_PRIORITY }),
  );
};
