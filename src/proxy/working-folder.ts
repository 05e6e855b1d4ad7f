import type { Mark } from "../parser/marks.ts";
import type { PromptObserver } from "./observer.ts";

/** Keeps this process in the shell's folder: tmux and terminals look there to open a new pane or tab. */
export class WorkingFolder implements PromptObserver {
  private folder = "";

  constructor(private readonly onChange?: (folder: string) => void) {}

  mark(mark: Mark): string {
    if (mark.kind !== "prompt" || mark.cwd === this.folder) return "";
    this.folder = mark.cwd;
    let reached = mark.cwd;
    try {
      process.chdir(reached);
    } catch {
      // Deleted, or not UTF-8. Staying behind would keep a disk from being unmounted.
      reached = "/";
      process.chdir(reached);
    }
    this.onChange?.(reached);
    return "";
  }
}
