import { join } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import type { HistoryFormat } from "../history-format.ts";

/** Bounds the search for the end of a command that has none, as after Ctrl+C. */
const MAX_LINES = 100;
const QUOTED = /\\[^\n]|\$'(?:\\.|[^'\\])*'|'[^']*'|"(?:\\.|[^"\\])*"|(?<!\S)#[^\n]*/gs;
const HERE_DOCUMENT = /(?<!<)<<-? *\\?(["']?)(\w+)\1(.*?)\n(?:.*?\n)??\t*\2$/gms;
const OPENER = /(?<=(?:^|[;&|({)\n]|\b(?:do|then|else)\s)\s*)(?:for|while|until|select|if|case)\s|\{\s/g;
const CLOSER = /(?<=[;&\n]\s*)(?:done|fi|esac|\})(?![\w-])/g;
const STARTS_BLOCK = /^(?:(?:for|while|until|select|if|case) |[\w-]+ ?\(\)|function )/;

/** Whether bash would ask for another line after this text. */
function isUnfinished(text: string): boolean {
  const code = `${text.replace(HERE_DOCUMENT, "$3").replace(QUOTED, (part) => (part[0] === "#" ? "" : "_"))}\n`;
  const count = (pattern: RegExp): number => code.match(pattern)?.length ?? 0;
  return (
    /["']|(?<!<)<<-? *[A-Za-z_]|(\\|\||&&|\(\))\s*$/.test(code) ||
    count(OPENER) > count(CLOSER) ||
    count(/\(/g) > count(/\)/g)
  );
}

/** How many lines make the command that starts at this one. */
function linesOfCommand(lines: string[], at: number): number {
  for (let count = 1; count <= Math.min(MAX_LINES, lines.length - at); count++)
    if (!isUnfinished(lines.slice(at, at + count).join("\n"))) return count;
  return 1;
}

/**
 * Nothing marks the end of an entry: a shell without HISTTIMEFORMAT may have added lines after a timestamp's own
 * command. So an entry goes on only while its command is unfinished. With no timestamp, only a loop or the like
 * does, since a stray quote would swallow the lines after it.
 */
function bashEntries(text: string): string[] {
  const entries: string[] = [];
  for (const [stamps, part] of text
    .replaceAll("\r\n", "\n")
    .split(/^#\d{9,}\n/m)
    .entries()) {
    const lines = part.trimEnd().split("\n");
    for (let at = 0, count = 1; at < lines.length; at += count) {
      const line = lines[at] as string;
      const mayGoOn = lines.length > 1 && ((stamps > 0 && at === 0) || STARTS_BLOCK.test(line));
      count = mayGoOn ? linesOfCommand(lines, at) : 1;
      entries.push(count === 1 ? line : lines.slice(at, at + count).join("\n"));
    }
  }
  return entries;
}

export const bashHistory: HistoryFormat = {
  defaultFile: (env) => env.HISTFILE ?? join(homeDirectory(env), ".bash_history"),
  entries: bashEntries,
  // The hook lists them with SOH in place of the time.
  copiedEntries: (text) => text.split(/^ *\d+[ *] \cA/m),
};
