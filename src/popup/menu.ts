import type { Config } from "../config/schema.ts";
import { detectCapabilities, followsBackground, type Look, resolveLook } from "../overlay/look.ts";
import { BEGIN_UPDATE, END_UPDATE } from "../overlay/paint.ts";
import type { ShellLine } from "../parser/marks.ts";
import type { SuggestClient } from "../suggest/worker/client.ts";
import { Background } from "./background.ts";
import { List } from "./list.ts";
import type { Prompt } from "./prompt.ts";
import { REPLY_WAIT_MS, Reflow } from "./reflow.ts";
import { sameLine } from "./typing.ts";
import { View } from "./view.ts";

/** Rows for an earlier line stay up this long while the engine works on the new one. */
const STALE_ROWS_MS = 200;
/** A shell redraws its line soon after a resize, if it is going to. */
const AFTER_RESIZE_MS = 60;
/** The screen cannot always show that zsh has drawn the line that it reported, as when that has several rows. */
const REDRAW_MS = 50;

const beforeLastWord = ({ before }: ShellLine): string => before.slice(0, before.lastIndexOf(" ") + 1);

/** Whether the popup is open, and what it shows for the line. */
export class Menu {
  readonly list: List;
  readonly view: View;
  readonly reflow: Reflow;
  readonly background = new Background(process.env);
  /** Wanted, though there may be nothing to show yet. */
  isOpen = false;

  /** The line that it was opened over. Until that changes, the key that opened it may have done something else. */
  private openedOver: ShellLine | undefined;
  private allowEmptyLine = false;
  private dismissedAfter: string | undefined;
  private delayTimer: NodeJS.Timeout | undefined;
  private redrawTimer: NodeJS.Timeout | undefined;
  private quietUntil = 0;
  private look: { for: unknown[]; look: Look } | undefined;
  private readonly update = (): void => {
    this.refresh();
    this.onUpdate();
  };

  constructor(
    private readonly prompt: Prompt,
    client: SuggestClient,
    private readonly toTerminal: (text: string) => void,
    private readonly onUpdate: () => void,
  ) {
    this.list = new List(client, this.update);
    this.reflow = new Reflow(toTerminal);
    this.view = new View(prompt.tracker, this.update);
  }

  /** Text, or a Backspace, is on its way to the shell. */
  typed(text: string): void {
    const { auto_trigger, delay_ms, auto_chars } = this.prompt.config.trigger;
    const { line, predicted } = this.prompt.typing;
    this.list.selected = undefined;
    this.allowEmptyLine = false;
    if (text.includes(" ")) this.dismissedAfter = undefined;
    else this.endDismissal(predicted);
    if (this.isOpen || !auto_trigger || this.dismissedAfter !== undefined) return;
    clearTimeout(this.delayTimer);
    const open = (): void => {
      this.isOpen = true;
      this.openedOver = line;
    };
    if (delay_ms === 0 || auto_chars.some((character) => text.endsWith(character))) open();
    else {
      this.delayTimer = setTimeout(() => {
        open();
        this.refresh();
      }, delay_ms);
    }
  }

  /** Opens it on request. `refresh` runs the generators again. */
  open(line: ShellLine, refresh: boolean): void {
    this.isOpen = true;
    this.allowEmptyLine = true;
    this.openedOver = undefined;
    this.dismissedAfter = undefined;
    this.list.request(line, refresh);
  }

  close(): void {
    clearTimeout(this.delayTimer);
    this.isOpen = false;
    this.list.clear();
  }

  /** Closes it until the next word. */
  dismiss(): void {
    const line = this.prompt.typing.predicted ?? this.prompt.line;
    this.dismissedAfter = line && beforeLastWord(line);
    this.close();
  }

  reset(): void {
    this.dismissedAfter = undefined;
    this.close();
  }

  /** Brings the request and the screen up to date. */
  refresh(): void {
    const text = this.nextFrame();
    if (text) this.toTerminal(BEGIN_UPDATE + text + END_UPDATE);
  }

  prepareForWidget(): void {
    const move = this.prompt.tracker.leaveSharedRow();
    if (move) this.toTerminal(this.view.erase() + move);
  }

  /** Resolves when the cursor is on the line and nothing is under it, so that the shell can redraw. */
  async resized(): Promise<void> {
    const drift = (): number => this.view.possibleDrift(this.prompt.tracker.columns);
    this.quietUntil = performance.now() + AFTER_RESIZE_MS + REPLY_WAIT_MS;
    const drifted = drift() > 0 && (await this.reflow.movesCursor());
    this.toTerminal(this.view.eraseAfterResize(drifted ? drift() : 0));
    this.quietUntil = performance.now() + AFTER_RESIZE_MS;
    this.refresh();
  }

  /**
   * Brings the request up to date, and returns what would do the same for the screen.
   * `putBack`: the rows were erased only to let the shell's output by.
   */
  nextFrame(putBack = false): string {
    const { list, view, prompt } = this;
    const { line, tracker } = prompt;
    clearTimeout(this.redrawTimer);
    if (!prompt.typing.predicted) this.endDismissal(line);
    if (!this.isOpen || !line) return view.erase();
    // Asking about the predicted line lets the engine work while the shell echoes.
    const target = prompt.typing.predicted ?? line;
    if (!sameLine(target, this.openedOver)) this.openedOver = undefined;
    if (this.openedOver || (target.before.trim() === "" && !this.allowEmptyLine)) {
      list.clear();
      return view.erase();
    }
    list.request(target);

    const now = performance.now();
    if (now < this.quietUntil) return this.redrawAt(this.quietUntil);
    if (!tracker.canWrite) return "";
    const redrawDue = prompt.typing.lastKeyAt + REDRAW_MS;
    if (tracker.awaitingRedraw && now < redrawDue) return this.redrawAt(redrawDue);
    if (!list.current || !sameLine(list.line, line)) {
      if (now >= list.requestedAt + STALE_ROWS_MS) return view.erase();
      this.redrawAt(list.requestedAt + STALE_ROWS_MS);
      if (!putBack) return "";
    }
    const query = followsBackground(prompt.config) ? this.background.query() : "";
    return query + view.draw(list, line, this.currentLook(prompt.config));
  }

  private redrawAt(time: number): "" {
    this.redrawTimer = setTimeout(this.update, time - performance.now() + 1);
    return "";
  }

  private endDismissal(line: ShellLine | undefined): void {
    if (line && (line.before === "" || beforeLastWord(line) !== this.dismissedAfter)) {
      this.dismissedAfter = undefined;
    }
  }

  private currentLook(config: Config): Look {
    const { shade } = this.background;
    const env = this.prompt.state?.env ?? process.env;
    const inputs = [config, shade, env];
    if (!this.look?.for.every((input, index) => input === inputs[index])) {
      this.look = {
        for: inputs,
        look: resolveLook(config, { ...detectCapabilities(env), background: shade }),
      };
    }
    return this.look.look;
  }
}
