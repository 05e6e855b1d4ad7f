import type { ShellLine } from "../parser/marks.ts";
import { applyEdit, type Line, type Suggestion } from "../suggest/types.ts";
import { sameLine, wholeLine } from "./line.ts";
import type { EditedLine } from "./link.ts";
import type { PopupParts } from "./port.ts";
import { type AtPrompt, type Event, echoMs, type Key, knownLine, type Refusal, type State } from "./state.ts";
import { awaitsEcho } from "./typing.ts";
import { Waiter } from "./waiter.ts";

/** What a held key may reach. */
export interface Surroundings extends PopupParts {
  state(): State;
  /** Takes a step, and brings the screen up to date. */
  apply(event: Event): void;
  /** Sends keys of our own, which end with the edit key. */
  toWidget(bytes: Buffer): void;
  log(problem: unknown): void;
}

/** How an edit ended. `misread`: the shell had this line instead, and left it alone. */
export type Edited =
  { kind: "done" } | { kind: "misread"; line: ShellLine } | { kind: "failed"; why: Refusal };

/** Ctrl+Alt+Shift+F12, which the hooks bind to their editing widget. */
const EDIT_KEY = "\x1b[24;8~";
/** Every wait ends as soon as it can. This only bounds how long a stuck shell or engine holds a key. */
const HOLD_MS = 3000;
/** The longest sequence: the line, the rows, writing the edit and sending its key, twice over. */
const MOST_ROUND_TRIPS = 8;
/** On a slow link, waiting to hear that the file is there would cost a round trip. It mostly arrives first anyway. */
const HEAD_START_MS = 15;
/** After its answer, the shell draws the new line at once. */
const REDRAW_MS = 200;

/** The keys that turn one line into another, if only the text before the cursor differs. */
function keysToType(from: Line, to: Line): string | undefined {
  const [old, wanted] = [[...from.before], [...to.before]];
  let shared = 0;
  while (shared < old.length && old[shared] === wanted[shared]) shared++;
  const added = wanted.slice(shared).join("");
  if (from.after !== to.after || /[\x00-\x1f\x7f]/.test(added)) return undefined;
  // As a paste, so that no abbreviation expands and no plugin pairs a quote.
  return "\x7f".repeat(old.length - shared) + (added && `\x1b[200~${added}\x1b[201~`);
}

/** A key that later keys are waiting behind: its one deadline, and its dealings with the shell. */
export class HeldKey {
  readonly deadline: number;
  readonly waiter: Waiter;
  private latest: AtPrompt;

  constructor(
    readonly key: Key,
    state: AtPrompt,
    private readonly around: Surroundings,
  ) {
    this.latest = state;
    this.waiter = new Waiter(around.clock);
    this.deadline = around.clock.now() + HOLD_MS + MOST_ROUND_TRIPS * state.setup.delayMs;
  }

  /** Leaving the prompt interrupts the key, so what it reads after that no longer matters. */
  get state(): AtPrompt {
    const state = this.around.state();
    if (state.kind === "prompt") this.latest = state;
    return this.latest;
  }

  get now(): number {
    return this.around.clock.now();
  }

  get line(): ShellLine | undefined {
    return knownLine(this.state, this.now);
  }

  apply(event: Event): void {
    this.around.apply(event);
  }

  /** Resolves with whether the condition came to hold by `limit`, or by the deadline if that is sooner. */
  until(condition: () => boolean, limit = this.deadline): Promise<boolean> {
    return this.waiter.until(condition, Math.min(limit, this.deadline));
  }

  /** The line once the shell has read every key so far. */
  async lineAsTyped(): Promise<ShellLine | undefined> {
    const hasHooks = (): boolean => this.state.hooks !== "reading";
    await this.until(hasHooks);
    const { typing, setup } = this.state;
    const hasEchoed = (): boolean => this.line !== undefined || !awaitsEcho(this.state.typing, this.now);
    const echoDue = Math.max(typing.lastKeyAt + echoMs(setup), typing.unknownUntil);
    // Their state is read only once the prompt has ended, and the key may have come before that.
    if (!(await this.until(hasEchoed, echoDue)) || !(await this.until(hasHooks)) || !this.line)
      return undefined;
    if (!this.state.typing.inFlight) return this.state.typing.expected ?? this.line;
    return (await this.askWidget())?.line;
  }

  /** Has the shell change its line, if that is still `from`. `to` includes any earlier lines. */
  async edit(from: ShellLine, to: EditedLine): Promise<Edited> {
    const { isWritten, answer: first } = await this.editThroughFile(from, to);
    let answer = first;
    // With a full disk there is no file for the widget, but it has just confirmed the line, so typing is safe.
    const keys =
      isWritten === false && sameLine(answer?.line, from) ? keysToType(wholeLine(from), to) : undefined;
    if (keys !== undefined) answer = await this.askWidget(keys);

    if (!answer) return { kind: "failed", why: "silent" };
    const { line } = answer;
    if (line && line.earlier + line.before === to.before && line.after === to.after) {
      // The next key may be another Tab, which needs the line.
      await this.until(() => this.line !== undefined, this.now + REDRAW_MS + this.state.setup.delayMs);
      return { kind: "done" };
    }
    const isMisread = line && keys === undefined && !sameLine(line, from);
    return isMisread ? { kind: "misread", line } : { kind: "failed", why: "changed" };
  }

  insert(line: ShellLine, row: Suggestion): Promise<Edited> {
    return this.edit(line, { ...applyEdit(wholeLine(line), row.edit), endsInFolder: row.kind === "folder" });
  }

  /** `isWritten` is absent if the link has not said in time. */
  private async editThroughFile(
    from: ShellLine,
    to: Line,
  ): Promise<{ isWritten?: boolean; answer: AtPrompt["answer"] }> {
    const { link, log } = this.around;
    let isWritten: boolean | undefined;
    const hasEnded = (): boolean => isWritten !== undefined;
    const write = async (): Promise<void> => {
      try {
        await link.writeEdit(from, to);
        isWritten = true;
      } catch (error) {
        log(`the edit could not be written, so it is typed: ${error}`);
        isWritten = false;
      }
      this.waiter.wake();
    };
    const writing = write();
    const keyGoesEarly = !(await this.waiter.until(hasEnded, this.now + HEAD_START_MS));
    let answer = await this.askWidget();
    if (answer) await this.waiter.until(hasEnded, this.shellDeadline());
    // The key overtook the file.
    if (keyGoesEarly && isWritten && sameLine(answer?.line, from)) answer = await this.askWidget();
    if (hasEnded()) link.withdrawEdit();
    else void writing.then(() => link.withdrawEdit());
    return { isWritten, answer };
  }

  /** However long the engine took, the shell gets the time of an echo, or a slow engine would pass for a deaf shell. */
  private shellDeadline(): number {
    return Math.max(this.deadline, this.now + echoMs(this.state.setup));
  }

  /** The widget answers once the shell has read every key before ours. */
  private async askWidget(keys = ""): Promise<AtPrompt["answer"]> {
    // The keys behind ours may have been let go, and may have started a command.
    if (this.waiter.interrupted) return undefined;
    const previous = this.state.answer;
    this.around.toWidget(Buffer.from(keys + EDIT_KEY));
    if (await this.waiter.until(() => this.state.answer !== previous, this.shellDeadline()))
      return this.state.answer;
    if (this.waiter.interrupted) return undefined;
    this.apply({ kind: "hooks", hooks: "deaf" });
    this.around.log("the shell did not answer the edit key; something may have unbound it");
    return undefined;
  }
}
