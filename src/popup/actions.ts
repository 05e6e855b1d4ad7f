import type { ShellLine } from "../parser/marks.ts";
import { applyEdit, type Suggestion } from "../suggest/types.ts";
import type { SuggestClient } from "../suggest/worker/client.ts";
import { identityOf, wholeLine } from "./list.ts";
import type { Menu } from "./menu.ts";
import type { Prompt } from "./prompt.ts";
import { ECHO_MS, sameLine } from "./typing.ts";
import type { Waiter } from "./waiter.ts";

// Each wait ends as soon as it can. These limits only bound how long a stuck shell or engine holds a key.
const ANSWER_MS = 3000;
const FIRST_RESULT_MS = 3000;
const REDRAW_MS = 200;
/** From the request: for slow sources when there are rows already, and when there are none. */
const BETTER_ROWS_MS = 300;
const ANY_ROWS_MS = 1000;

const fromNow = (milliseconds: number): number => performance.now() + milliseconds;

/** What the popup's keys do when they have to wait for the shell or the engine. Each says if it took its key. */
export class Actions {
  constructor(
    private readonly prompt: Prompt,
    private readonly menu: Menu,
    private readonly waiter: Waiter,
    private readonly client: SuggestClient,
    private readonly log: (problem: unknown) => void,
  ) {}

  /** Inserts the selected row, or else the top one. */
  async accept(): Promise<boolean> {
    const { list } = this.menu;
    const line = await this.lineAsTyped();
    if (!line || (line.before.trim() === "" && !list.current)) return false;
    return (await this.rowsFor(line)) && (await this.insert(line)) !== undefined;
  }

  /** Inserts the selected row. Resolves with whether the line should then run. */
  async acceptToRun(): Promise<boolean> {
    const { line } = this.menu.list;
    this.waiter.reset();
    const inserted = line && (await this.insert(line));
    return inserted !== undefined && !inserted.insertOnly;
  }

  async move(rows: number): Promise<boolean> {
    const line = await this.lineAsTyped();
    if (!line || (line.before.trim() === "" && !this.menu.list.current)) return false;
    if (!(await this.rowsFor(line, 0))) return false;
    // Enter must never act on a selection that has not been shown.
    if (!(await this.waiter.until(() => this.menu.view.painted, fromNow(ECHO_MS)))) return false;
    this.menu.list.move(rows);
    return true;
  }

  /** `alsoAccepts`: the key is Tab or the like, which inserts a lone row, and is the shell's if there is none. */
  async trigger(alsoAccepts: boolean): Promise<boolean> {
    const { menu } = this;
    const line = await this.lineAsTyped();
    if (!line) return false;
    menu.open(line, menu.view.painted);
    if (!alsoAccepts) return true;
    if (!(await this.rowsFor(line))) return false;
    if (menu.list.complete && menu.list.items.length === 1) await this.insert(line);
    return true;
  }

  /** The line once the shell has read every key so far. */
  private async lineAsTyped(): Promise<ShellLine | undefined> {
    const { prompt, waiter } = this;
    const { typing } = prompt;
    waiter.reset();
    // This first wait also lets the keys before ours go out.
    const echoed = (): boolean => prompt.line !== undefined || !typing.awaitingEcho;
    if (!(await waiter.until(echoed, typing.lastKeyAt + ECHO_MS)) || !prompt.line) return undefined;
    if (!typing.inFlight) return typing.predicted ?? prompt.line;
    return this.ask(() => prompt.link.askLine());
  }

  /** Resolves with whether there is a row to act on. */
  private async rowsFor(line: ShellLine, betterRowsMs = BETTER_ROWS_MS): Promise<boolean> {
    const { waiter } = this;
    const { list } = this.menu;
    list.request(line);
    const { requestedAt } = list;
    if (list.selected !== undefined) return true;
    await waiter.until(() => list.current, requestedAt + FIRST_RESULT_MS);
    await waiter.until(() => list.complete || list.items.length > 0, requestedAt + ANY_ROWS_MS);
    await waiter.until(() => list.complete, requestedAt + betterRowsMs);
    return waiter.until(() => sameLine(list.line, line) && list.items.length > 0, 0);
  }

  /** Resolves with the row that went in. */
  private async insert(line: ShellLine): Promise<Suggestion | undefined> {
    const { list } = this.menu;
    const wasSelected = list.selected !== undefined;
    const row = list.items[list.selected ?? 0];
    const actual = row && (await this.edit(line, row));
    if (actual === true) return row;
    // The screen misled us, as it does about a tab or a combining mark. Now the shell has told us its line.
    if (!row || !actual || !(await this.rowsFor(actual))) return undefined;
    const again = wasSelected
      ? list.items.find((item) => identityOf(item) === identityOf(row))
      : list.items[0];
    return again && (await this.edit(actual, again)) === true ? again : undefined;
  }

  /** Resolves with true, or with the line that the shell had instead. */
  private async edit(line: ShellLine, row: Suggestion): Promise<true | ShellLine | undefined> {
    const { prompt, menu } = this;
    const edited = applyEdit(wholeLine(line), row.edit);
    const answer = await this.ask(() => prompt.link.sendEdit(line, edited));
    prompt.link.withdrawEdit();
    if (!answer || answer.earlier + answer.before !== edited.before || answer.after !== edited.after)
      return answer;

    this.client.accepted(wholeLine(line), row);
    const goesOn = prompt.config.trigger.auto_trigger ? row.kind !== "history" : row.kind === "folder";
    menu.list.selected = undefined;
    if (!goesOn) menu.close();
    // The next key may be another Tab, which needs the line.
    await this.waiter.until(() => prompt.line !== undefined, fromNow(REDRAW_MS));
    return true;
  }

  private async ask(send: () => void): Promise<ShellLine | undefined> {
    const { prompt } = this;
    const { answer: previous, typing } = prompt;
    const deadline = fromNow(ANSWER_MS);
    // The keys behind ours may have been let go, and may have started a command.
    if (this.waiter.interrupted) return undefined;
    this.menu.prepareForWidget();
    try {
      send();
    } catch (error) {
      this.log(error);
      return undefined;
    }
    if (await this.waiter.until(() => prompt.answer !== previous, deadline)) {
      const report = prompt.answer?.report;
      if (report) typing.answered(report);
      return report;
    }
    if (performance.now() >= deadline - 1) {
      prompt.deaf = true;
      this.log("the shell did not answer the edit key; something may have unbound it");
    }
    return undefined;
  }
}
