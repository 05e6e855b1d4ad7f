// The real driver between a scripted shell, a scripted engine and an emulated terminal, on a clock that tests turn.
import xterm from "@xterm/headless";
import { defaultConfig } from "../../src/config/defaults.ts";
import { Driver } from "../../src/popup/driver.ts";

export const [TAB, ENTER, ESC, DOWN, UP, RIGHT, LEFT] = [
  "\t",
  "\r",
  "\x1b",
  "\x1b[B",
  "\x1b[A",
  "\x1b[C",
  "\x1b[D",
];
const EDIT_KEY = "\x1b[24;8~";
const KEY = /\x1b\[200~.*?\x1b\[201~|\x1b\[[\d;]*[A-Z~]|\x1b[._f]|./gs;

export class FakeClock {
  time = 1000;
  private timers = new Set<{ at: number; run: () => void }>();

  now = () => this.time;

  after = (milliseconds, run) => {
    const timer = { at: this.time + Math.max(0, milliseconds), run };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  };

  get pending() {
    return this.timers.size;
  }

  async advance(milliseconds) {
    const end = this.time + milliseconds;
    for (;;) {
      await new Promise(setImmediate);
      const [next] = [...this.timers].filter(({ at }) => at <= end).sort((a, b) => a.at - b.at);
      if (!next) break;
      this.timers.delete(next);
      this.time = Math.max(this.time, next.at);
      next.run();
    }
    this.time = end;
  }
}

/** What the engine would say of these words: the only one, or their shared start, or the first. */
export function answerFrom(words, { before }, more = {}) {
  const anchor = before.lastIndexOf(" ") + 1;
  const word = before.slice(anchor);
  const editTo = (text) => ({ start: anchor, consume: 0, text, cursor: text.length });
  const names = words.filter((name) => name.startsWith(word));
  const items = names.map((name) => ({
    ...{ names: [name], label: name, matches: [], hint: "", description: "", kind: "subcommand" },
    ...{
      edit: editTo(name.endsWith("/") ? name : `${name} `),
      dangerous: false,
      insertOnly: name.endsWith("/"),
    },
  }));
  let text = names[0] ?? "";
  for (const name of names) while (!name.startsWith(text)) text = text.slice(0, -1);
  const sharesMore = names.length > 1 && text.length > word.length;
  const single = sharesMore ? { kind: "start", text, edit: editTo(text) } : { kind: "row", row: 0 };
  const unseen = sharesMore || names.length === 1 ? single : { kind: "stay" };
  const double = word === "" ? { kind: "stay" } : unseen;
  return {
    items,
    anchor,
    loading: false,
    tab: names.length > 0 ? { single, unseen, double } : undefined,
    ...more,
  };
}

const WORDS = ["checkout", "cherry-pick", "clone", "pull", "push", "status", "tmp-1", "tmp-2"];

/** Edits and reports its line as zsh does. */
class FakeShell {
  line = "";
  ran = [];
  /** Every key that is not text, except our edit key. */
  keys = [];
  edit;
  echoMs = 1;
  /** Between the report of a line and its drawing. */
  drawMs = 0;
  answers = true;
  private busyUntil = 0;
  private prompts = 0;

  constructor(
    private readonly clock,
    readonly output,
  ) {}

  stall(milliseconds) {
    this.busyUntil = this.clock.now() + milliseconds;
  }

  /** `gapMs` lies before each of the marks that end the prompt, as when the network splits them. */
  prompt(gapMs = 0) {
    this.line = "";
    const mark = { kind: "prompt", shell: "zsh", pid: 1, status: 0, cwd: "/" };
    const start = [{ ...mark, stateFile: `1.${++this.prompts}` }, "$ "];
    const end = [{ kind: "input" }, this.report("line")];
    if (gapMs === 0) return this.output(...start, ...end);
    this.output(...start);
    this.stall(gapMs * end.length);
    for (const [at, part] of end.entries()) this.clock.after(gapMs * (at + 1), () => this.output(part));
  }

  receive(bytes) {
    this.busyUntil = Math.max(this.busyUntil, this.clock.now() + this.echoMs);
    this.clock.after(this.busyUntil - this.clock.now(), () => {
      for (const key of bytes.toString().match(KEY)) this.press(key);
    });
  }

  private report(kind) {
    return { kind, line: { before: this.line, after: "", earlier: "" } };
  }

  private show(line, ...marks) {
    const drawing = line.startsWith(this.line) ? line.slice(this.line.length) : `\r$ ${line}\x1b[K`;
    this.line = line;
    this.output(...marks.map((kind) => this.report(kind)), this.report("line"));
    if (drawing && this.drawMs) this.clock.after(this.drawMs, () => this.output(drawing));
    else if (drawing) this.output(drawing);
  }

  private press(key) {
    if (key === EDIT_KEY) {
      if (this.answers)
        this.show(this.edit?.from.before === this.line ? this.edit.to.before : this.line, "answer");
    } else if (key === ENTER || key === "\x03") {
      if (key === ENTER) this.ran.push(this.line);
      this.output("\r\n", { kind: "command", text: this.line });
      this.prompt();
    } else if (key === "\x7f") this.show(this.line.slice(0, -1));
    else if (key.startsWith("\x1b[200~")) this.show(this.line + key.slice(6, -6));
    else if (key >= " ") this.show(this.line + key);
    else {
      this.keys.push(key);
      this.show(this.line);
    }
  }
}

export async function openPopup({
  settings = {},
  link = {},
  state = {},
  rows = 24,
  rowsAbove = 0,
  ...options
} = {}) {
  const clock = new FakeClock();
  const config = defaultConfig();
  for (const [table, values] of Object.entries(settings)) Object.assign(config[table], values);
  const terminal = new xterm.Terminal({ cols: 80, rows, allowProposedApi: true, logLevel: "off" });
  const toTerminal = (text) => terminal._core.writeSync(text);
  toTerminal("above\r\n".repeat(rowsAbove));

  const shell = new FakeShell(clock, (...parts) => {
    const pieces = parts.map((part) => (typeof part === "string" ? Buffer.from(part) : part));
    const text = parts.filter((part) => typeof part === "string").join("");
    driver.output(pieces, (before = "", after = "") => toTerminal(before + text + after));
  });
  const engine = {
    /** Each request, as the text before the cursor and its options. */
    asked: [],
    /** The results for a line, each with the time until it comes. */
    answer: (line, _options) => [[2, answerFrom(WORDS, line)]],
    cancel: () => {},
    ...options.engine,
  };
  const client = {
    ...{ update() {}, ran() {}, close: async () => {}, cancel: () => engine.cancel() },
    // Unlike the real one it never drops a late result, so that the popup has to.
    suggest(line, onResult, more) {
      engine.asked.push([line.before, more]);
      for (const [delay, result] of engine.answer(line, more)) clock.after(delay, () => onResult(result));
    },
  };
  const log = [];
  const queries = [];
  const port = {
    config: { current: () => config },
    background: { shade: "dark", isKnown: true, check() {}, onChange() {} },
    size: () => ({ columns: terminal.cols, rows }),
    askTerminal(query, onAnswer, around) {
      queries.push(query);
      if (around) toTerminal(around.before);
      const position = `${terminal.buffer.active.cursorY + 1};${terminal.buffer.active.cursorX + 1}`;
      if (around) toTerminal(around.after);
      if (!options.mute) clock.after(options.replyMs ?? 1, () => onAnswer(position));
      return true;
    },
    toTerminal,
    toShell: (bytes) => shell.receive(bytes),
    log: (problem) => log.push(String(problem)),
  };
  const later = (result) => {
    if (!link.delayMs) return result();
    return new Promise((resolve) => clock.after(link.delayMs, () => resolve(result())));
  };
  const { viMode = false, ...shellState } = state;
  const driver = new Driver(port, {
    clock,
    client,
    link: {
      delayMs: 0,
      readState: () => later(() => ({ state: shellState, ownEnvironment: { LANG: "C.UTF-8" }, viMode })),
      writeEdit: (from, to) => later(() => Object.assign(shell, { edit: { from, to } }) && undefined),
      withdrawEdit: () => Object.assign(shell, { edit: undefined }),
      discardState() {},
      signal() {},
      ...link,
    },
  });
  shell.echoMs += link.delayMs ?? 0;
  shell.prompt(options.promptGapMs);
  await clock.advance(10);

  const allRows = () => {
    const { active } = terminal.buffer;
    return Array.from({ length: active.length }, (_, row) =>
      active.getLine(row).translateToString().trimEnd(),
    );
  };
  const cursorRow = () => terminal.buffer.active.baseY + terminal.buffer.active.cursorY;
  return {
    ...{ clock, shell, engine, driver, log, queries, terminal, allRows },
    /** Sends it in one read, and lets time pass. */
    async type(keys, thenMs = 50) {
      driver.input(Buffer.from(keys));
      await clock.advance(thenMs);
    },
    row: () => allRows()[cursorRow()],
    below: () =>
      allRows()
        .slice(cursorRow() + 1)
        .join("\n")
        .trimEnd(),
    scrolled: () => terminal.buffer.active.baseY - Math.max(0, rowsAbove + 1 - rows),
  };
}
