import { stripVTControlCharacters } from "node:util";

/** An indented row of a help text, with the deeper lines under it. */
export interface Entry {
  head: string;
  /** The lines that continue it. An empty one stands between paragraphs. */
  body: string[];
}

export interface Section {
  /** Without its colon. Empty for what comes before the first heading. */
  title: string;
  lines: string[];
}

// curl's full help, the longest known, is 300 lines; ffmpeg's is 15,000 only when asked for.
const MAX_LINES = 20_000;
const MAX_LINE_LENGTH = 1000;

export const indentOf = (line: string): number => line.search(/\S|$/);

function plainLine(line: string): string {
  return (
    stripVTControlCharacters(line.slice(0, MAX_LINE_LENGTH))
      // A pager's bold and underline.
      .replace(/.\x08/gs, "")
      .replace(/^ *\t/, "        ")
      .replaceAll("\t", "  ")
      .replace(/\p{Cc}/gu, "")
      // The boxes that Python's rich draws.
      .replace(/^╭─ (.+?) ─+╮$/, "$1:")
      .replace(/^│ [ *]?|[│╰─╯]+$/g, "  ")
      .trimEnd()
  );
}

const HEADING = /^ ?(?:([A-Za-z][^:]{0,100}):|([A-Z][A-Z ]{2,40}))$/;
const HEADING_WITH_TEXT = /^ ?(usage|synopsis|aliases|examples?):\s+(.*)$/i;

export function splitSections(help: string): Section[] {
  const sections: Section[] = [{ title: "", lines: [] }];
  for (const line of help.split(/\r\n?|\n/, MAX_LINES).map(plainLine)) {
    const [, title, text] = HEADING_WITH_TEXT.exec(line) ?? [];
    const heading = title ?? HEADING.exec(line)?.slice(1).join("");
    if (heading) sections.push({ title: heading, lines: text ? [`       ${text}`] : [] });
    else sections.at(-1)?.lines.push(line);
  }
  return sections;
}

/** Where the description starts in a row that has one. */
function descriptionColumn(line: string): number | undefined {
  const gap = /(?<=\S) {2,}(?=[^\s-])/.exec(line);
  return gap ? gap.index + gap[0].length : undefined;
}

/** Groups lines under each one that `isHead` accepts, unless it lies where the last one's description does. */
export function splitEntries(lines: string[], isHead: (text: string) => boolean): Entry[] {
  const entries: Entry[] = [];
  let open: { entry: Entry; indent: number; column: number | undefined } | undefined;
  for (const line of lines) {
    const [indent, text] = [indentOf(line), line.trim()];
    // `-a, --all` and a lone `--color` start four columns apart.
    const inDescription = open && indent >= Math.max(open.column ?? open.indent + 7, open.indent + 5);
    if (text && !inDescription && isHead(text)) {
      open = { entry: { head: text, body: [] }, indent, column: descriptionColumn(line) };
      entries.push(open.entry);
    } else if (open && (text === "" || indent > open.indent)) {
      open.entry.body.push(text);
      if (text) open.column ??= indent;
    } else open = undefined;
  }
  return entries;
}

export function firstParagraph(lines: string[]): string {
  const from = lines.findIndex((line) => line.trim() !== "");
  const end = lines.findIndex((line, index) => index > from && line.trim() === "");
  return lines.slice(Math.max(from, 0), end < 0 ? undefined : end).join(" ");
}

/** A description, without the notes that clap, click and commander put after it. */
export const descriptionIn = (lines: string[]): string =>
  firstParagraph(lines).replace(
    /\s*[[(](?:possible values|choices|env(?: var)?|(?:short |default )?alias(?:es)?): .*|\s*\(default:? \[\]\)|(?<=\w\.) +\[[^[\]]*\]$/,
    "",
  );

/** The names in notes such as `[aliases: a, b]`. */
export const aliasesIn = (lines: string[], note = "alias"): string[] =>
  new RegExp(`\\[${note}(?:es)?: ([\\w, -]+)\\]`).exec(lines.join(" "))?.[1]?.split(/, */) ?? [];

/** The rows at the indent of the first. Text at the margin only divides them into groups. */
export function rowsOf(lines: string[]): Entry[] {
  const indent = indentOf(lines.find((line) => /^ +\S/.test(line)) ?? "");
  const entries: Entry[] = [];
  let open: Entry | undefined;
  for (const line of lines) {
    if (line === "" || indentOf(line) > indent) open?.body.push(line.trim());
    else if (indentOf(line) < Math.max(indent, 1)) open = undefined;
    else {
      open = { head: line.trim(), body: [] };
      entries.push(open);
    }
  }
  return entries;
}
