import type { ShellLine } from "../parser/marks.ts";
import type { Line, Suggestion, Suggestions } from "../suggest/types.ts";
import type { SuggestClient } from "../suggest/worker/client.ts";
import { sameLine } from "./typing.ts";

export const wholeLine = ({ earlier, before, after }: ShellLine): Line => ({
  before: earlier + before,
  after,
});

export const identityOf = ({ kind, names }: Suggestion): string => `${kind} ${names[0]}`;

/** The engine's answer for a line, and the person's place in it. */
export class List {
  /** The line last asked about. */
  line: ShellLine | undefined;
  requestedAt = 0;
  /** Until `current`, these are for an earlier line. They stay up so that the popup does not blink. */
  suggestions: Suggestions | undefined;
  current = false;
  selected: number | undefined;

  constructor(
    private readonly client: SuggestClient,
    private readonly onChange: () => void,
  ) {}

  get items(): Suggestion[] {
    return (this.current && this.suggestions?.items) || [];
  }

  get complete(): boolean {
    return this.current && !this.suggestions?.loading;
  }

  request(line: ShellLine, refresh = false): void {
    if (sameLine(line, this.line) && !refresh) return;
    this.line = line;
    this.requestedAt = performance.now();
    this.current = false;
    this.selected = undefined;
    this.client.suggest(wholeLine(line), (result) => this.line === line && this.receive(result, line), {
      refresh,
    });
  }

  clear(): void {
    if (this.line) this.client.cancel();
    this.line = undefined;
    this.suggestions = undefined;
    this.current = false;
    this.selected = undefined;
  }

  /** A step past the last row wraps round, a step above the first selects nothing, and a page stops at the end. */
  move(rows: number): void {
    const last = this.items.length - 1;
    const target = (this.selected ?? -1) + rows;
    if (rows === 1 && target > last) this.selected = 0;
    else if (rows === -1 && target < 0) this.selected = undefined;
    else this.selected = Math.max(0, Math.min(last, target));
  }

  private receive(result: Suggestions, line: ShellLine): void {
    // The finished lines of a multi-line command can no longer be edited.
    let items = result.items.filter(({ edit }) => edit.start >= line.earlier.length);
    if (this.selected !== undefined) {
      // Late rows go below, so that nothing moves under the selection.
      const shown = new Set(this.items.map(identityOf));
      items = [...this.items, ...items.filter((item) => !shown.has(identityOf(item)))];
    }
    this.suggestions = { ...result, items };
    this.current = true;
    this.onChange();
  }
}
