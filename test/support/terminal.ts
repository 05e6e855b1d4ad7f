import { Unicode11Addon } from "@xterm/addon-unicode11";
import xterm from "@xterm/headless";
import { Pty } from "../../src/proxy/pty.ts";

const DEADLINE_MS = Number(process.env.TEST_DEADLINE_MS ?? 20_000);

export const KEYS = {
  tab: "\t",
  "shift+tab": "\x1b[Z",
  end: "\x1b[F",
  enter: "\r",
  escape: "\x1b",
  backspace: "\x7f",
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  pageup: "\x1b[5~",
  pagedown: "\x1b[6~",
  "ctrl+/": "\x1f",
};

const POPUP_ROW = /^ *[╭│├╰]/;

export const sleep = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Polls until `read` gives something truthy, and returns it. */
export async function eventually<T>(read: () => T, describe: () => string = () => String(read)) {
  const start = Date.now();
  for (;;) {
    const value = read();
    if (value) return value as NonNullable<T>;
    const waited = Date.now() - start;
    if (waited > DEADLINE_MS) throw new Error(`Timed out waiting for ${describe()}`);
    // A long wait polls less often, and leaves the processor to what it waits for.
    await sleep(Math.min(4 + waited / 10, 25));
  }
}

export interface TerminalOptions {
  env: Record<string, string | undefined>;
  cwd?: string;
  columns?: number;
  rows?: number;
  /** The reply to a query for the background colour. Absent: no reply. */
  background?: string;
}

/** A terminal's window: a program on a real PTY, and the screen that its output draws. */
export class Terminal {
  readonly pty: Pty;
  readonly emulator: InstanceType<typeof xterm.Terminal>;
  exit: { code: number; signal: number } | undefined;
  /** Turn off to keep a flood from slowing the test: bytes are then only collected. */
  rendering = true;
  /** Replace it to hold the terminal's replies back, or to put keys among them. */
  onReply = (reply: string) => this.type(reply);
  /** Grows by doubling, since tests poll `bytes` while megabytes arrive. */
  private received = Buffer.alloc(0);
  private receivedLength = 0;

  constructor([file, ...args]: string[], { env, cwd, columns = 80, rows = 24, background }: TerminalOptions) {
    const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true, logLevel: "off" });
    emulator.loadAddon(new Unicode11Addon());
    emulator.unicode.activeVersion = "11";
    emulator.onData((reply) => this.onReply(reply));
    emulator.parser.registerOscHandler(11, (request) => {
      if (request === "?" && background) this.type(`\x1b]11;${background}\x1b\\`);
      return true;
    });
    this.emulator = emulator;
    this.pty = new Pty({ file, args, env, cwd }, { columns, rows }, (chunk) => {
      const start = this.receivedLength;
      this.receivedLength += chunk.length;
      if (this.receivedLength > this.received.length)
        this.received = Buffer.concat([this.received], 2 * this.receivedLength);
      chunk.copy(this.received, start);
      if (this.rendering) emulator._core.writeSync(this.bytes.subarray(start));
    });
    this.pty.exited.then((exit) => {
      this.exit = exit;
    });
  }

  /** Every byte that the terminal has been sent. */
  get bytes() {
    return this.received.subarray(0, this.receivedLength);
  }

  /** Sends it in one write. */
  type(text: string | Buffer) {
    this.pty.write(Buffer.from(text));
  }

  /** Names from KEYS, or `ctrl+x`, in one write. */
  key(...names: string[]) {
    const control = (name) => String.fromCharCode(/^ctrl\+(.)$/.exec(name)[1].charCodeAt(0) & 0x1f);
    this.type(names.map((name) => KEYS[name] ?? control(name)).join(""));
  }

  paste(text: string | Buffer) {
    this.type(Buffer.concat([Buffer.from("\x1b[200~"), Buffer.from(text), Buffer.from("\x1b[201~")]));
  }

  resize(columns: number, rows: number) {
    this.emulator.resize(columns, rows);
    this.pty.resize({ columns, rows });
  }

  /** The scrollback and the screen, row by row. */
  get allRows() {
    return this.lastRows(this.emulator.buffer.active.length);
  }

  get rows() {
    return this.lastRows(this.emulator.rows);
  }

  private lastRows(length: number): string[] {
    const buffer = this.emulator.buffer.active;
    return Array.from({ length }, (_, row) =>
      buffer
        .getLine(buffer.length - length + row)
        .translateToString(true)
        .trimEnd(),
    );
  }

  get cursor() {
    const { cursorX, cursorY } = this.emulator.buffer.active;
    return { column: cursorX, row: cursorY };
  }

  /** The cursor's row, up to the cursor. */
  get beforeCursor() {
    const buffer = this.emulator.buffer.active;
    return buffer.getLine(buffer.baseY + buffer.cursorY).translateToString(false, 0, buffer.cursorX);
  }

  /** The popup's rows, whether it has its box or has shed it for a rule down the left. "" while there is none. */
  get popup() {
    // Wrapping is off from the start of a frame to its end.
    if (!this.emulator.modes.wraparoundMode) return "";
    return this.rows
      .slice(this.cursor.row + 1)
      .filter((row) => POPUP_ROW.test(row))
      .join("\n");
  }

  screenshot() {
    return this.rows.join("\n").trimEnd();
  }

  /** Fails with a screenshot. */
  waitFor<T>(read: () => T, what = String(read)) {
    return eventually(read, () => `${what}. The screen:\n${this.screenshot()}`);
  }

  waitForText(text: string | RegExp) {
    return this.waitFor(() => matches(this.screenshot(), text), `the text ${text}`);
  }

  /** Waits for a row that holds exactly this, such as a command's output. */
  waitForRow(text: string) {
    return this.waitFor(() => this.rows.includes(text), `the row ${JSON.stringify(text)}`);
  }

  /** Waits until the cursor's row ends with this, just before the cursor. */
  waitForLine(text: string) {
    return this.waitFor(() => this.beforeCursor.endsWith(text), `${JSON.stringify(text)} before the cursor`);
  }

  waitForPopup(text: string | RegExp = "") {
    return this.waitFor(() => this.popup && matches(this.popup, text), `a popup with ${text}`);
  }

  waitForNoPopup() {
    return this.waitFor(() => !this.rows.some((row) => POPUP_ROW.test(row)), "the popup to close");
  }

  /** For what has no end mark: fish draws its line again once it has worked out the colours. */
  waitForStillness(milliseconds = 300) {
    let [length, since] = [this.bytes.length, Date.now()];
    return this.waitFor(() => {
      if (this.bytes.length !== length) [length, since] = [this.bytes.length, Date.now()];
      return Date.now() - since >= milliseconds;
    }, "the output to end");
  }

  waitForExit() {
    return this.waitFor(() => this.exit, "the program to end");
  }

  /** Closes the window, and waits for the program to notice. */
  async close() {
    this.pty.close();
    try {
      await this.waitForExit();
    } finally {
      if (!this.exit) process.kill(this.pty.pid, "SIGKILL");
    }
  }
}

function matches(text: string, wanted: string | RegExp) {
  return typeof wanted === "string" ? text.includes(wanted) : wanted.test(text);
}
