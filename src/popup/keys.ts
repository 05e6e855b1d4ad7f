import type { InputEvent } from "../parser/key-decoder.ts";
import type { Actions } from "./actions.ts";
import type { KeyConsumer, Taken } from "./key-queue.ts";
import type { Menu } from "./menu.ts";
import type { Prompt } from "./prompt.ts";
import type { Waiter } from "./waiter.ts";

/** The key after one of these is the second half of a chord, or is to be taken literally. */
const PREFIXES = new Set(["escape", "ctrl+x", "ctrl+v", "ctrl+q", "ctrl+]", "ctrl+alt+]"]);
const SUBMITS = new Set(["enter", "ctrl+j", "ctrl+m", "ctrl+o", "alt+enter"]);
/** A terminal sends a key's bytes together, so this only has to outlast a split by the network or by tmux. */
const ESCAPE_WAIT_MS = 25;
const REPLY_WAIT_MS = 100;
const ENTER: InputEvent = { kind: "key", name: "enter", bytes: Buffer.from("\r") };

/** Decides whose each key is. */
export class Keys implements KeyConsumer {
  private afterPrefix = false;

  constructor(
    private readonly prompt: Prompt,
    private readonly menu: Menu,
    private readonly actions: Actions,
    private readonly waiter: Waiter,
    private readonly toShell: (bytes: Buffer) => void,
  ) {}

  take(event: InputEvent): Taken {
    const { prompt, menu, actions } = this;
    if (event.kind === "report")
      return menu.background.takeReply(event.bytes) || menu.reflow.takeReply(event.bytes);
    if (event.kind !== "key" || prompt.running || this.afterPrefix) return false;
    if (!prompt.line && !prompt.typing.awaitingEcho) return false;

    const bindings = prompt.config.keybindings;
    const is = (action: keyof typeof bindings): boolean => bindings[action].includes(event.name);
    if (is("trigger") && !(is("accept") && menu.isOpen)) return actions.trigger(is("accept"));
    if (!menu.isOpen) return false;
    const { painted, pageSize } = menu.view;
    const hasSelection = painted && menu.list.selected !== undefined;
    if (is("accept_and_enter") && hasSelection) return this.acceptAndRun();
    // Bound to accept, Enter would otherwise insert a row after each word and never run the line.
    const isBetweenWords = (prompt.typing.predicted ?? prompt.line)?.before.endsWith(" ");
    if (event.name === "enter" && isBetweenWords && !hasSelection) return false;
    if (is("accept")) return actions.accept();
    if (is("navigate_down")) return actions.move(1);
    if (is("navigate_up")) return hasSelection && actions.move(-1);
    if (event.name === "pagedown") return actions.move(pageSize);
    if (event.name === "pageup") return painted && actions.move(-pageSize);
    if (!is("dismiss") || !painted) return false;
    menu.dismiss();
    return !(event.name === "escape" && prompt.link.dump.viMode);
  }

  passed(event: InputEvent): void {
    const { menu, afterPrefix } = this;
    const { typing, tracker, link, running } = this.prompt;
    if (event.kind === "report" || running) return;
    const name = event.kind === "key" ? event.name : "";
    const { viMode } = link.dump;
    this.afterPrefix = !afterPrefix && PREFIXES.has(name) && !(viMode && name === "escape");

    if (!afterPrefix && (event.kind === "text" || name === "backspace")) {
      tracker.keySent("typing");
      if (event.kind === "text") typing.typed(event.text);
      else typing.erased();
      menu.typed(event.kind === "text" ? event.text : "");
    } else {
      tracker.keySent("other");
      // zsh reports its keymap. The others look the same in vi's command mode as in insert mode.
      const mayLeaveInsertMode = viMode && !tracker.seesViMode && /^(escape|alt\+|unknown)/.test(name);
      typing.pressed(SUBMITS.has(name) || mayLeaveInsertMode);
      menu.close();
    }
  }

  rest(): void {
    this.menu.refresh();
  }

  interrupt(): void {
    this.waiter.interrupt();
  }

  patienceMs(): number {
    if (this.menu.background.expectingReply) return REPLY_WAIT_MS;
    return this.menu.isOpen && (this.menu.view.painted || this.prompt.typing.inFlight) ? ESCAPE_WAIT_MS : 0;
  }

  /** A new prompt: no chord is half typed. */
  reset(): void {
    this.afterPrefix = false;
  }

  private async acceptAndRun(): Promise<true> {
    if (await this.actions.acceptToRun()) {
      this.toShell(ENTER.bytes);
      this.passed(ENTER);
    }
    return true;
  }
}
