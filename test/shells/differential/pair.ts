// Types the same line and a Tab into a bare shell and into ghostline, and reads back what each made of it.
import { PROMPT, startShell } from "../../support/shells.ts";
import { KEYS } from "../../support/terminal.ts";

const CURSOR = "‸";
const REPORT = 7788;

/**
 * Ctrl-G reports the line and empties it. Keys are dealt with in order, by the shell and by ghostline alike, so
 * its report shows the finished work of the Tab before it, however long that took.
 */
const SENTINEL = {
  zsh: `report-line() { printf '\\e]${REPORT};%s\\a' "$LBUFFER${CURSOR}$RBUFFER" >$TTY; BUFFER= }
zle -N report-line; bindkey '^G' report-line
LISTMAX=1000000; unsetopt auto_list`,
  bash: `_report_line() {
  printf '\\e]${REPORT};%s\\a' "\${READLINE_LINE:0:READLINE_POINT}${CURSOR}\${READLINE_LINE:READLINE_POINT}"
  READLINE_LINE=
}
bind -x '"\\C-g": _report_line'`,
  fish: `function report_line
  set -l line (commandline -b | string collect)
  set -l at (commandline -C)
  printf '\\e]${REPORT};%s${CURSOR}%s\\a' (string sub -l $at -- "$line" | string collect) (string sub -s (math $at + 1) -- "$line")
  commandline -r ''
  commandline -f cancel
end
bind \\cg report_line`,
};

async function startTyping(shell, options) {
  const rc = `${options.rc}\n${SENTINEL[shell]}`;
  const terminal = await startShell(shell, { columns: 160, rows: 40, ...options, rc });
  const reports: string[] = [];
  terminal.emulator.parser.registerOscHandler(REPORT, (line) => reports.push(line) > 0);

  return async (line: string, thenRun = "true") => {
    const [before, after = ""] = line.split(CURSOR);
    terminal.type(before + after + KEYS.left.repeat(after.length));
    await terminal.waitForLine(PROMPT + before);
    terminal.key("tab", "ctrl+g");
    const result = await terminal.waitFor(() => reports.shift(), `the line after ${line} and Tab`);
    const reportedAt = terminal.bytes.length;
    terminal.type(`${thenRun}; printf '\\33]777;next\\7'\r`);
    await terminal.waitFor(() => {
      const at = terminal.bytes.indexOf("\x1b]777;next", reportedAt);
      return at >= 0 && terminal.bytes.includes(PROMPT.trim(), at) && terminal.beforeCursor === PROMPT;
    }, `a new prompt after ${line}`);
    return result.replace(new RegExp(`${CURSOR}$`), "");
  };
}

/** One pair of sessions serves any number of lines. In a line, `‸` marks the cursor. */
export async function startPair(shell, options) {
  // One after the other, or both would write zsh's completion dump.
  const inBare = await startTyping(shell, { ...options, bare: true });
  const inOurs = await startTyping(shell, options);
  return async (line: string, thenRun?: string) => {
    const [bare, ours] = await Promise.all([inBare(line, thenRun), inOurs(line, thenRun)]);
    return { line, bare, ours };
  };
}

/** The text before the cursor as the program would get it: without quoting, and with NUL between words. */
function meaning(line: string) {
  return line
    .split(CURSOR)[0]
    .replace(
      /\\(.)|\$?'([^']*)'?|"((?:\\.|[^"])*)"?| +/g,
      (_, escaped, single, double) => escaped ?? single ?? double?.replace(/\\([$"\\`])/g, "$1") ?? "\0",
    );
}

export const isCompleted = ({ line, bare }) => meaning(bare) !== meaning(line);

/** The bare shell completed something, and ghostline stopped short of it or went to another word. */
export const isWorse = (outcome) =>
  isCompleted(outcome) && !meaning(outcome.ours).startsWith(meaning(outcome.bare));
