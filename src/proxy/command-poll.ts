import type { Mark } from "../parser/marks.ts";
import type { PromptObserver } from "./observer.ts";

/** Soon enough for a pane key pressed right after starting vim, and late enough for the program to have started. */
const FIRST_LOOK_MS = 25;
/** A silent command is looked at less and less often, and then left alone, so an idle tab costs nothing. */
const LAST_LOOK_MS = 10_000;
const BUSY_LOOK_MS = 200;

/** Calls `look` now and then while a command runs, since nothing tells when it starts a program or changes folder. */
export class CommandPoll implements PromptObserver {
  private timer: NodeJS.Timeout | undefined;
  /** 0 at a prompt. */
  private delay = 0;

  constructor(private readonly look: () => void) {}

  mark({ kind }: Mark): string {
    if (kind === "command") this.lookIn(FIRST_LOOK_MS);
    else if (kind === "prompt") {
      clearTimeout(this.timer);
      this.delay = 0;
    }
    return "";
  }

  /** Output may mean that another program has taken over. */
  output(): void {
    if (this.delay > BUSY_LOOK_MS) this.lookIn(BUSY_LOOK_MS);
  }

  private lookIn(delay: number): void {
    clearTimeout(this.timer);
    this.delay = delay;
    this.timer = setTimeout(() => {
      this.look();
      if (delay < LAST_LOOK_MS) this.lookIn(delay * 2);
    }, delay);
  }
}
