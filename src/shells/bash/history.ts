import { join } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import type { HistoryFormat } from "../history-formats.ts";

/** With timestamps, an entry runs to the next one; without, it is a line. */
function bashEntries(text: string): string[] {
  const [unstamped = "", ...stamped] = text.replaceAll("\r\n", "\n").split(/^#\d{9,}\n/m);
  // A shell without HISTTIMEFORMAT may have added its lines since, and a real entry is rarely this long.
  const maxLines = 8;
  const isOneCommand = (lines: string[]): boolean =>
    lines.length <= maxLines && lines.some((line) => /^(\s|done\b|fi\b|esac\b|[})]|EOF$)|[\\|]$/.test(line));
  const entries = stamped.flatMap((entry) => {
    const lines = entry.trimEnd().split("\n");
    return lines.length > 1 && isOneCommand(lines) ? lines.join("\n") : lines;
  });
  return [...unstamped.split("\n"), ...entries];
}

export const bashHistory: HistoryFormat = {
  defaultFile: (env) => env.HISTFILE ?? join(homeDirectory(env), ".bash_history"),
  entries: bashEntries,
};
