import type { Config } from "../config/schema.ts";
import type { Mark, PromptMark, ShellLine } from "../parser/marks.ts";
import type { Size } from "../parser/size.ts";
import { LineTracker } from "../shells/line-tracker.ts";
import { shellOf } from "../shells/protocol.ts";
import type { ShellState } from "../shells/state.ts";
import type { SuggestClient } from "../suggest/worker/client.ts";
import type { Piece, RelayPort } from "./port.ts";
import { ShellLink } from "./shell-link.ts";
import { Typing } from "./typing.ts";

/** A `stat` on each key would be wasted, and nobody saves a file and is back at the keys sooner. */
const CONFIG_CHECK_MS = 250;

/** A serial line, or a terminal that nobody has sized, reports 0. */
const usable = ({ columns, rows }: Size): [number, number] => [Math.max(2, columns || 80), rows || 24];

/** The shell at its prompt: its line, its state, and the settings that hold there. */
export class Prompt {
  readonly tracker: LineTracker;
  readonly link: ShellLink;
  typing = new Typing();
  config: Config;
  state: ShellState | undefined;
  /** The widget's last answer. A new object for each one. */
  answer: { report: ShellLine | undefined } | undefined;
  /** The widget failed to answer at this prompt, so no row could be inserted. */
  deaf = false;

  private unread: PromptMark | undefined;
  private configCheckedAt = 0;

  constructor(
    private readonly host: RelayPort,
    private readonly client: SuggestClient,
    private readonly onLeave: () => void,
  ) {
    this.tracker = new LineTracker(...usable(host.size()));
    this.link = new ShellLink(host);
    this.config = host.config.current();
  }

  get running(): boolean {
    return this.tracker.phase === "running";
  }

  /** The line, if it is known and can be completed. */
  get line(): ShellLine | undefined {
    return this.state && !this.deaf ? this.typing.line : undefined;
  }

  observe(pieces: Piece[]): void {
    for (const piece of pieces) {
      if (Buffer.isBuffer(piece)) this.tracker.output(piece);
      else this.takeMark(piece);
    }
    this.typing.see(this.tracker.line);
  }

  /** Waits until the prompt has been drawn, so as not to delay it. */
  loadState(): void {
    if (!this.unread || this.tracker.phase === "prompting") return;
    const prompt = this.unread;
    const shell = shellOf(prompt);
    this.unread = undefined;
    if (!shell) {
      this.link.discardState(prompt);
      return;
    }
    const { state, ran } = this.link.readState(prompt, shell);
    if (ran) this.client.ran(ran);
    this.state = state;
    this.config = this.host.config.current(state.env);
    this.updateEngine();
  }

  checkConfig(): void {
    if (performance.now() - this.configCheckedAt < CONFIG_CHECK_MS) return;
    this.configCheckedAt = performance.now();
    const previous = this.config;
    this.config = this.host.config.current();
    if (this.config !== previous) this.updateEngine();
  }

  resize(): void {
    this.tracker.resize(...usable(this.host.size()));
  }

  private updateEngine(): void {
    const { suggest, paths } = this.config;
    if (this.state) this.client.update(this.state, { suggest, paths });
  }

  private takeMark(mark: Mark): void {
    const wasRunning = this.running;
    this.tracker.mark(mark);
    if (mark.kind === "prompt") {
      if (this.unread) this.link.discardState(this.unread);
      this.unread = mark;
      this.deaf = false;
      this.leave();
    } else if (wasRunning) return;
    else if (mark.kind === "command") {
      this.leave();
      if (mark.text) this.client.ran(mark.text);
    } else if (mark.kind === "answer") this.answer = { report: this.tracker.answeredLine(mark) };
    else if (this.tracker.provesEditing(mark)) this.typing.trust();
  }

  private leave(): void {
    this.typing = new Typing();
    this.onLeave();
  }
}
