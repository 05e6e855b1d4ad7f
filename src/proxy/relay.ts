import { log } from "../base/log.ts";
import { LiveConfig } from "../config/live.ts";
import { MarkScanner } from "../parser/mark-scanner.ts";
import type { Mark } from "../parser/marks.ts";
import type { Piece, RemoteShell } from "../popup/port.ts";
import { Background } from "./background.ts";
import { Flood } from "./flood.ts";
import type { HookChannel } from "./hook-channel.ts";
import type { PromptObserver } from "./observer.ts";
import { PopupGuard } from "./popup-guard.ts";
import type { Pty } from "./pty.ts";
import { TerminalQueries } from "./queries.ts";
import type { Terminal } from "./terminal.ts";

/** Output that ends with what could begin a mark is held this long. The rest of a real one follows at once. */
const CUT_MARK_WAIT_MS = 20;

/** Moves bytes between the terminal and the shell, with backpressure both ways. */
export class Relay {
  readonly popup: PopupGuard;
  readonly queries: TerminalQueries;
  readonly background: Background;
  readonly observers: PromptObserver[] = [];
  /** The shell has reached its rc block, so the person's files have begun to run. */
  hasStarted = false;
  hasPrompted = false;
  atPrompt = false;
  /** After `ghostline off`, nothing of ours reaches the terminal or the shell. */
  isOff = false;

  private readonly scanner: MarkScanner;
  private readonly flood = new Flood((bytes) => this.lookAtFlood(bytes));
  readonly config = new LiveConfig(process.env);
  private pieces: Piece[] = [];
  private forwarded: Buffer[] = [];
  private cutMarkTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly pty: Pty,
    channel: HookChannel,
    shellExecutable: string,
    remote: RemoteShell | undefined,
  ) {
    this.scanner = new MarkScanner(channel.token, {
      bytes: (bytes) => this.takeBytes(bytes),
      mark: (mark) => this.takeMark(mark),
    });
    this.queries = new TerminalQueries(
      (text) => terminal.write(text),
      (chunk) => this.input(chunk),
      () => this.atPrompt,
    );
    this.background = new Background(this.queries, process.env);
    this.popup = new PopupGuard({
      remote,
      sessionDirectory: channel.directory,
      shellExecutable,
      ptyDescriptor: pty.descriptor,
      config: this.config,
      background: this.background,
      size: () => terminal.size,
      askTerminal: (...question) => this.queries.ask(...question),
      toTerminal: (text) => terminal.write(text),
      toShell: (bytes) => {
        for (const observer of this.observers) observer.input?.(bytes);
        pty.write(bytes);
      },
      log,
    });
    terminal.onInput = (chunk) => {
      this.flood.catchUp();
      this.queries.input(chunk);
    };
    terminal.onDrain = () => this.resumeOutput();
    pty.onDrain = () => terminal.resume();
    terminal.write(this.config.takeMessages());
    terminal.resume();
  }

  output(chunk: Buffer): void {
    if (this.isFlood(chunk)) {
      this.terminal.write(chunk);
      this.flood.add(chunk);
    } else {
      clearTimeout(this.cutMarkTimer);
      this.flood.catchUp();
      this.queries.output(chunk);
      this.scanner.push(chunk);
      this.forward();
    }
    if (this.terminal.backedUp) this.pty.pause();
    else this.awaitCutMark();
  }

  /** Passes on what was held back as a possible mark. */
  flush(): void {
    this.scanner.release();
    this.forward();
  }

  /** Lets each observer put back what it has changed in the terminal. */
  leave(): void {
    this.terminal.write(this.tell((observer) => observer.leave?.() ?? ""));
  }

  private isFlood(chunk: Buffer): boolean {
    if (this.atPrompt || !Flood.mayHold(chunk)) return false;
    return !this.observers.some(({ writesByItself }) => writesByItself) && this.scanner.passesWhole(chunk);
  }

  private lookAtFlood(bytes: Buffer): void {
    this.queries.output(bytes);
    for (const observer of this.observers) observer.output?.(bytes);
    // While a command runs, the popup has nothing to write.
    this.popup.output([bytes], () => {});
  }

  /** An observer's fault must not cost the output around the mark. */
  private tell(event: (observer: PromptObserver) => string): string {
    let text = "";
    for (const observer of this.observers) {
      try {
        text += event(observer);
      } catch (error) {
        log(error);
      }
    }
    return text;
  }

  private resumeOutput(): void {
    this.pty.resume();
    this.awaitCutMark();
  }

  private awaitCutMark(): void {
    if (!this.scanner.holding) return;
    clearTimeout(this.cutMarkTimer);
    this.cutMarkTimer = setTimeout(() => this.flush(), CUT_MARK_WAIT_MS);
  }

  private input(chunk: Buffer): void {
    this.popup.input(chunk);
    if (this.pty.backedUp) this.terminal.pause();
  }

  private takeBytes(bytes: Buffer): void {
    for (const observer of this.observers) observer.output?.(bytes);
    this.pieces.push(bytes);
    this.forwarded.push(bytes);
  }

  private takeMark(mark: Mark): void {
    this.hasStarted = true;
    if (mark.kind === "start") return;
    if (mark.kind === "off" || mark.kind === "on") {
      this.forward();
      if (mark.kind === "off") this.leave();
      this.isOff = mark.kind === "off";
      this.popup.pause(this.isOff);
      return;
    }
    this.pieces.push(mark);
    let text = "";
    if (mark.kind === "command") this.atPrompt = false;
    if (mark.kind === "prompt") {
      this.hasPrompted = this.atPrompt = true;
      this.config.current();
      text = this.config.takeMessages();
    }
    text += this.tell((observer) => observer.mark(mark));
    if (text && !this.isOff) this.forwarded.push(Buffer.from(text));
  }

  private forward(): void {
    const { pieces, forwarded, popup, terminal } = this;
    if (pieces.length === 0) return;
    this.pieces = [];
    this.forwarded = [];
    popup.output(pieces, (before = "", after = "", replaced) => {
      const output = replaced?.size ? forwarded.map((bytes) => replaced.get(bytes) ?? bytes) : forwarded;
      const parts = before || after ? [Buffer.from(before), ...output, Buffer.from(after)] : output;
      terminal.write(parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts));
    });
  }
}
