import type { Mark, PromptMark } from "../parser/marks.ts";
import type { Size } from "../parser/size.ts";
import { LineTracker } from "../shells/line-tracker.ts";
import { shellName } from "../shells/name.ts";
import type { PromptState } from "./link.ts";
import { OutputTail } from "./output-tail.ts";
import type { Piece, PopupParts, RelayPort } from "./port.ts";
import { type Event, paintsGreyText, type Setup } from "./state.ts";

/** A `stat` on each key would be wasted, and nobody saves a file and is back at the keys sooner. */
const CONFIG_CHECK_MS = 250;

/** A serial line, or a terminal that nobody has sized, reports 0. */
export const usableSize = ({ columns, rows }: Size): [number, number] => [
  Math.max(2, columns || 80),
  rows || 24,
];

/** Turns the shell's output into events, and keeps the engine told of the shell's state and of the settings. */
export class ShellWatcher {
  readonly tracker: LineTracker;
  /** From the latest prompt whose state has been read. */
  atPrompt: PromptState | undefined;
  setup: Setup;

  /** Names the newest state that the hooks have written. */
  private latest: PromptMark | undefined;
  private unread: PromptMark | undefined;
  /** The text last seen on the line, and what that was when a command with no text began. */
  private lastSeen = "";
  private submitted: string | undefined;
  private readonly tail = new OutputTail();
  private configCheckedAt = 0;

  constructor(
    private readonly port: RelayPort,
    private readonly parts: PopupParts,
    private readonly emit: (event: Event) => void,
  ) {
    this.tracker = new LineTracker(...usableSize(port.size()));
    this.setup = this.setupWith(port.config.current());
  }

  output(bytes: Buffer): void {
    if (this.tracker.phase === "running") this.tail.add(bytes);
    this.tracker.output(bytes);
  }

  observe(pieces: Piece[]): void {
    const { tracker } = this;
    for (const piece of pieces) {
      if (Buffer.isBuffer(piece)) this.output(piece);
      else this.takeMark(piece);
    }
    const drawing = { editing: tracker.phase === "editing", awaited: tracker.awaited };
    const { line } = tracker;
    if (line) this.lastSeen = line.before + line.after;
    this.emit({ kind: "output", line, drawing });
  }

  /** Waits until the prompt has been drawn, so as not to delay it. `onLate` follows a read that took a while. */
  readState(onLate: () => void): void {
    const { unread: prompt, tracker } = this;
    if (!prompt || tracker.phase === "prompting") return;
    this.unread = undefined;
    const shell = shellName(prompt.shell);
    if (!shell) {
      this.parts.link.discardState(prompt);
      return;
    }
    const read = this.parts.link.readState(prompt, shell);
    if (!(read instanceof Promise)) {
      this.takeState(read);
      return;
    }
    this.emit({ kind: "hooks", hooks: "reading" });
    void read.then((late) => {
      // Once a command has started, this state's status would be taken for that command's.
      if (this.latest !== prompt || tracker.phase === "running") return;
      this.takeState(late);
      onLate();
    });
  }

  checkConfig(): void {
    const now = this.parts.clock.now();
    if (now - this.configCheckedAt < CONFIG_CHECK_MS) return;
    this.configCheckedAt = now;
    const config = this.port.config.current();
    if (config !== this.setup.config) this.announce(config);
  }

  resize(): void {
    this.tracker.resize(...usableSize(this.port.size()));
  }

  /** With no state, this prompt gets no popup. */
  private takeState(read: PromptState | undefined): void {
    if (!read) {
      this.emit({ kind: "hooks", hooks: "unread" });
      return;
    }
    const ran = read.ran ?? (this.submitted === read.newestEntry ? this.submitted : undefined);
    this.submitted = undefined;
    if (ran) this.parts.client.ran(ran);
    if (ran?.startsWith(" ")) this.tail.clear();
    this.atPrompt = { ...read, state: { ...read.state, output: this.tail.text } };
    this.announce(this.port.config.current(read.ownEnvironment));
    this.emit({ kind: "hooks", hooks: "ready" });
  }

  private announce(config: Setup["config"]): void {
    this.setup = this.setupWith(config);
    this.emit({ kind: "setup", setup: this.setup });
    const settings = {
      suggest: config.suggest,
      paths: config.paths,
      hidesGreyText: !paintsGreyText(this.setup),
    };
    if (this.atPrompt) this.parts.client.update(this.atPrompt.state, settings);
  }

  private setupWith(config: Setup["config"]): Setup {
    const { tracker, atPrompt } = this;
    return {
      config,
      viMode: atPrompt?.viMode ?? false,
      seesViMode: tracker.seesViMode,
      answersSignal: tracker.prompt?.answersSignal ?? false,
      drawsGreyText: atPrompt?.state.drawsGreyText ?? false,
      declinesGreyText: atPrompt?.state.declinesGreyText ?? false,
      reboundKeys: atPrompt?.state.reboundKeys ?? this.setup?.reboundKeys ?? [],
      delayMs: this.parts.link.delayMs,
    };
  }

  private expectState(prompt: PromptMark): void {
    if (this.unread) this.parts.link.discardState(this.unread);
    this.latest = this.unread = prompt;
  }

  private takeMark(mark: Mark): void {
    const { tracker } = this;
    const wasRunning = tracker.phase === "running";
    tracker.mark(mark);
    if (mark.kind === "prompt") {
      this.expectState(mark);
      this.emit({ kind: tracker.phase === "running" ? "command" : "prompt" });
    } else if (wasRunning) return;
    else if (mark.kind === "state" && this.latest)
      this.expectState({ ...this.latest, cwd: mark.cwd, stateFile: mark.stateFile });
    else if (mark.kind === "command") {
      this.emit({ kind: "command" });
      this.tail.clear();
      // bash names its line only at the next prompt, and only if it kept it.
      this.parts.client.ran(mark.text ?? "");
      this.submitted = mark.text ? undefined : this.lastSeen;
    } else if (mark.kind === "answer") this.emit({ kind: "answer", line: tracker.answeredLine(mark) });
    else if (tracker.provesEditing(mark)) this.emit({ kind: "editing" });
  }
}
