import { lstatSync, mkdirSync, readFileSync, readlinkSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { PromptMark, ShellLine } from "../parser/marks.ts";
import { type ShellName, shellName } from "../shells/name.ts";
import type { ShellState } from "../shells/state.ts";
import { parseStateDump, type StateDump } from "../shells/state-dump.ts";
import type { Line } from "../suggest/types.ts";
import type { RelayPort } from "./port.ts";

/** Ctrl+Alt+Shift+F12, which the hooks bind to their editing widget. */
const EDIT_KEY = Buffer.from("\x1b[24;8~");

const NO_STATE: StateDump = {
  env: { ...process.env } as Record<string, string>,
  aliases: [],
  functions: [],
  builtins: [],
  variables: [],
  historyFile: "",
  completionPath: [],
  viMode: false,
  lastHistoryEntry: undefined,
};

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Talks to the shell's hooks, through the session's directory and the edit key. */
export class ShellLink {
  dump = NO_STATE;
  private pid = 0;
  private executable = "";

  constructor(private readonly host: RelayPort) {}

  /** Also returns the command that bash has run since its last prompt, which its marks cannot name. */
  readState(prompt: PromptMark, shell: ShellName): { state: ShellState; ran: string | undefined } {
    const previousEntry = prompt.pid === this.pid ? this.dump.lastHistoryEntry : undefined;
    const text = attempt(() => readFileSync(this.file(prompt.stateFile), "utf8"));
    this.discardState(prompt);
    // A cleaner of temporary files may have taken the directory from a tab that sat for days.
    if (text === undefined) attempt(() => mkdirSync(this.host.sessionDirectory, { mode: 0o700 }));
    this.dump = parseStateDump(text ?? "") ?? this.dump;
    if (prompt.pid !== this.pid || shellName(this.executable) !== shell) this.identify(prompt);

    // A name that is not UTF-8 has no string, but Linux offers another way there.
    const cwd =
      prompt.cwd.includes("\ufffd") && process.platform === "linux" ? `/proc/${prompt.pid}/cwd` : prompt.cwd;
    const { viMode, lastHistoryEntry, ...rest } = this.dump;
    const isNew = previousEntry !== undefined && lastHistoryEntry !== previousEntry;
    // Clearing the history leaves no entry, not even its own.
    const entry =
      lastHistoryEntry === "" ? "history -c" : /^ *\d+[ *] (.*)\n$/s.exec(lastHistoryEntry ?? "")?.[1];
    return {
      state: { ...rest, shell, executable: this.executable, cwd, status: prompt.status },
      ran: isNew ? entry : undefined,
    };
  }

  /** It holds the environment, secrets and all, so it never stays. */
  discardState({ stateFile }: PromptMark): void {
    attempt(() => unlinkSync(this.file(stateFile)));
  }

  /** The widget answers with the line, having changed it only if it was still `from`. */
  sendEdit(from: ShellLine, to: Line): void {
    const directory = this.host.sessionDirectory;
    if (lstatSync(directory).uid !== process.getuid?.()) throw new Error(`${directory} is not ours`);
    const fields = [from.before, from.after, to.before.slice(from.earlier.length), to.after];
    writeFileSync(this.file("edit"), `${fields.join("\0")}\0`, { mode: 0o600 });
    this.askLine();
  }

  withdrawEdit(): void {
    attempt(() => unlinkSync(this.file("edit")));
  }

  /** The answer comes once the shell has read every key before this one. */
  askLine(): void {
    this.host.toShell(EDIT_KEY);
  }

  /** fish 4 reports its line on this signal, which any other program ignores. */
  signal(): void {
    if (this.pid > 0) attempt(() => process.kill(this.pid, "SIGURG"));
  }

  private file(name: string): string {
    return join(this.host.sessionDirectory || "/dev/null", name);
  }

  private identify({ pid, shell }: PromptMark): void {
    const candidates = [attempt(() => readlinkSync(`/proc/${pid}/exe`)), this.host.shellExecutable];
    this.pid = pid;
    this.executable = candidates.find((file) => file && shellName(file) === shell) ?? shell;
  }
}
