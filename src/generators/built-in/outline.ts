// Source files are skimmed, not parsed: a project's tests are thousands of files in several languages, and all that
// is wanted of each is a few names. Strings and comments are blanked, and indentation says what lies inside what.

export interface Heading {
  /** The groups of the pattern. */
  groups: Record<string, string | undefined>;
  /** The headings around it, outermost first. */
  parents: Heading[];
  /** The text between the heading before and this one, which ends with its decorators or attributes. */
  before: string;
}

/** A longer line is data. Cutting it bounds the time that any pattern can take. */
const LONG_LINE = /^(.{500}).+/gm;

/** Blanks the lines that lie inside a string or a comment, which `literals` matches. Tests often quote code. */
export const withoutQuotedLines = (text: string, literals: RegExp): string =>
  text.replace(literals, (literal) => (literal.includes("\n") ? '""' : literal)).replace(LONG_LINE, "$1");

/** The matches of a global pattern that starts with `^(?<indent>[ \t]*)`, each with those that it lies inside. */
export function outline(text: string, pattern: RegExp): Heading[] {
  let open: Heading[] = [];
  let end = 0;
  return Array.from(text.matchAll(pattern), ({ 0: whole, groups = {}, index }) => {
    const before = text.slice(end, index);
    // Any line that is indented no further ends a block, unless it only closes the heading's own brackets.
    let depth = groups.indent?.length ?? 0;
    for (const [, indent = ""] of before.matchAll(/\n([ \t]*)[\w}]/g)) depth = Math.min(depth, indent.length);
    const heading = {
      groups,
      before,
      parents: open.filter((outer) => (outer.groups.indent ?? "").length < depth),
    };
    open = [...heading.parents, heading];
    end = index + whole.length;
    return heading;
  });
}
