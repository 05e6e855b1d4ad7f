import { hostname } from "node:os";
import type { Mark, PromptMark } from "../parser/marks.ts";
import { LAUNCHERS } from "../shells/launch.ts";
import { shellName } from "../shells/name.ts";
import type { PromptObserver } from "./observer.ts";

const LF = 0x0a;
/** Enough for the sequences that a shell sends before its prompt, a long title among them. */
const MAX_ROW_BYTES = 512;
/** A carriage return, `clear` and the end of a full-screen program leave the cursor in the first column. */
const TO_FIRST_COLUMN = /\r|\x1b\[H|\x1b\[\?1049l/;
const SEQUENCE_OR_CONTROL = /\x1b(?:\[[ -?]*[@-~]|[\]P_][^\x07\x1b]*|[ -/]*[0-~])|[\x00-\x1f]/g;

const osc = (body: string): string => `\x1b]${body}\x07`;

/**
 * Given prompt marks, Konsole draws a red bar beside each failed command (KDE bug 503125). It sets no TERM_PROGRAM,
 * so one that is set belongs to tmux or to another terminal that was started from it.
 */
const isKonsole = ({ KONSOLE_VERSION, TERM_PROGRAM, TMUX } = process.env): boolean =>
  Boolean(KONSOLE_VERSION) && !TERM_PROGRAM && !TMUX;

/** Turns our private marks into standard OSC 133 and OSC 7, unless something else in the shell sends those. */
export class Announcer implements PromptObserver {
  private phase: "starting" | "prompt" | "input" | "running" = "starting";
  private othersMarkPrompts = false;
  private othersReportDirectory = false;
  /** Its process and its program, since `exec` keeps the process. */
  private shell = "";
  /** The end of the output since its last newline. */
  private lastRow = "";

  constructor(private readonly remoteName: string | undefined) {}

  output(bytes: Buffer): void {
    const start = Math.max(bytes.lastIndexOf(LF) + 1, bytes.length - MAX_ROW_BYTES);
    this.lastRow = (start > 0 ? "" : this.lastRow.slice(-MAX_ROW_BYTES)) + bytes.toString("latin1", start);
    // A command's output is not searched: it may come from a remote shell, and there is far more of it.
    if (this.phase === "running") return;
    this.othersMarkPrompts ||= bytes.includes("\x1b]133;") || bytes.includes("\x1b]633;");
    this.othersReportDirectory ||= bytes.includes("\x1b]7;");
  }

  mark(mark: Mark): string {
    const previous = this.phase;
    if (mark.kind === "prompt") {
      // A nested shell's integration says nothing about the one that it returns to.
      const shell = `${mark.pid} ${mark.shell}`;
      if (this.shell !== "" && shell !== this.shell) {
        this.othersMarkPrompts = false;
        this.othersReportDirectory = false;
      }
      this.shell = shell;
      this.phase = "prompt";
      this.othersMarkPrompts ||= mark.marked;
      const finished = previous === "running" ? this.standard(`D;${mark.status}`) : "";
      return finished + this.directory(mark.cwd) + this.standard(this.promptStart(mark));
    }
    if (mark.kind === "input" && previous === "prompt") {
      this.phase = "input";
      return this.standard("B");
    }
    if (mark.kind === "command" && previous !== "running") {
      this.phase = "running";
      return this.standard("C");
    }
    return "";
  }

  /**
   * At A, Ghostty and others start a fresh row, which the shell would not know of; P marks a prompt where it stands.
   * Ghostty and kitty also erase the prompt on a resize, unless told that the shell will not draw it again.
   */
  private promptStart(mark: PromptMark): string {
    const isMidRow = this.lastRow.split(TO_FIRST_COLUMN).at(-1)?.replace(SEQUENCE_OR_CONTROL, "");
    if (isMidRow) return "P;k=i";
    const shell = shellName(mark.shell);
    return shell && LAUNCHERS[shell].redrawsWholePrompt ? "A" : "A;redraw=0";
  }

  private standard(mark: string): string {
    return this.othersMarkPrompts || isKonsole() ? "" : osc(`133;${mark}`);
  }

  private directory(cwd: string): string {
    if (this.othersReportDirectory || !cwd.startsWith("/")) return "";
    const host = this.remoteName === undefined ? hostname() : encodeURIComponent(this.remoteName);
    return osc(`7;file://${host}${cwd.split("/").map(encodeURIComponent).join("/")}`);
  }
}
