import { hostname } from "node:os";
import type { Mark } from "../parser/marks.ts";

const osc = (body: string): string => `\x1b]${body}\x07`;

/** Turns our private marks into standard OSC 133 and OSC 7, unless something else in the shell sends those. */
export class Announcer {
  private phase: "starting" | "prompt" | "input" | "running" = "starting";
  private othersMarkPrompts = false;
  private othersReportDirectory = false;
  private shellPid = 0;

  /** A command's output is not searched: it may come from a remote shell, and there is far more of it. */
  output(bytes: Buffer): void {
    if (this.phase === "running") return;
    this.othersMarkPrompts ||= bytes.includes("\x1b]133;") || bytes.includes("\x1b]633;");
    this.othersReportDirectory ||= bytes.includes("\x1b]7;");
  }

  /** What the terminal gets in the mark's place. */
  translate(mark: Mark): string {
    const previous = this.phase;
    if (mark.kind === "prompt") {
      // A nested shell's integration says nothing about the one that it returns to.
      if (this.shellPid !== 0 && mark.pid !== this.shellPid) {
        this.othersMarkPrompts = false;
        this.othersReportDirectory = false;
      }
      this.shellPid = mark.pid;
      this.phase = "prompt";
      this.othersMarkPrompts ||= mark.marked;
      const finished = previous === "running" ? this.standard(`D;${mark.status}`) : "";
      return finished + this.directory(mark.cwd) + this.standard("A");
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

  private standard(mark: string): string {
    return this.othersMarkPrompts ? "" : osc(`133;${mark}`);
  }

  private directory(cwd: string): string {
    if (this.othersReportDirectory || !cwd.startsWith("/")) return "";
    return osc(`7;file://${hostname()}${cwd.split("/").map(encodeURIComponent).join("/")}`);
  }
}
