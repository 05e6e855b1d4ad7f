import {
  applyEdit,
  type Edit,
  type Explanation,
  type Line,
  type Reasons,
  type Suggestions,
  tabAction,
  tabEdit,
} from "../../suggest/types.ts";
import { printable } from "../output.ts";

const MAX_NAME_COLUMN = 40;

/** The line after an edit, and how many characters lie before its cursor. */
function edited(line: Line, edit: Edit): { line: string; cursor: number } {
  const { before, after } = applyEdit(line, edit);
  return { line: before + after, cursor: [...before].length };
}

export function asJson(result: Suggestions, line: Line): string {
  const { items, prediction, argument, notice, explanation } = result;
  const suggestions = items.map(({ names, description, kind, edit }) => ({
    names,
    description,
    kind,
    ...edited(line, edit),
  }));
  const edit = tabEdit(result, tabAction(result));
  const tab = edit ? edited(line, edit) : null;
  const whole = line.before + prediction;
  const predicted = prediction ? { line: whole, cursor: [...whole].length } : null;
  // JSON leaves these controls as they are, and a terminal would obey them.
  const json = JSON.stringify({ suggestions, tab, prediction: predicted, argument, notice, explanation });
  return `${json.replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`)}\n`;
}

/** As in `spec, prefix, 62%: +3 expected kind of file; -1.2 unseen`. */
function describeReasons({ source, match, chance, points }: Reasons): string {
  const terms = Object.entries(points).map(([name, value]) => `${value < 0 ? "" : "+"}${value} ${name}`);
  return `${source}, ${match}, ${(chance * 100).toFixed(chance < 0.1 ? 1 : 0)}%: ${terms.join("; ")}`;
}

export function asText({ items, explanation }: Suggestions): string {
  const width = items.reduce(
    (widest, { label }) => Math.max(widest, Math.min(label.length, MAX_NAME_COLUMN)),
    0,
  );
  return items
    .map(({ label, description }, row) => {
      const summary = description.trim().split("\n")[0];
      const reasons = explanation?.rows?.[row];
      const why = reasons ? `  why:     ${describeReasons(reasons)}\n` : "";
      return `${printable(summary ? `${label.padEnd(width)}  ${summary}` : label)}\n${why}`;
    })
    .join("");
}

export const describeSources = (sources: Explanation["sources"]): string[] =>
  sources.flatMap(({ name, location, commands, ms, results, error, thrown, stderr = [], log = [] }) => [
    `source:    ${name}, ${ms} ms${results === undefined ? "" : `, ${results} found`}`,
    ...(location ? [`  at:      ${location}`] : []),
    ...commands.map((command) => `  command: ${command}`),
    ...(error ? [`  error:   ${error}`] : []),
    ...(thrown ? [`  thrown:  ${thrown}`] : []),
    ...stderr.map((line) => `  stderr:  ${line}`),
    ...log.map((line) => `  log:     ${line}`),
  ]);

export function describeExplanation(explanation: Explanation | undefined): string {
  if (!explanation) return "Nothing can be inserted at the cursor.\n";
  const { specs, path, argument, sources } = explanation;
  const lines = [
    ...(specs.length > 0
      ? specs.map(({ name, source }) => `spec:      ${name}, ${source}`)
      : ["spec:      none"]),
    ...(path.length > 0 ? [`node:      ${path.join(" ")}`] : []),
    ...(argument ? [`argument:  ${argument}`] : []),
    ...describeSources(sources),
  ];
  return `${lines.map(printable).join("\n")}\n\n`;
}
