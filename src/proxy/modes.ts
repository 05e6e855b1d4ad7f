// What Node cannot do to a terminal, done by programs that every system has.
import type { Size } from "../parser/size.ts";
import { SET_MODES } from "./inner-terminal.ts";
import { runSystemProgram } from "./system-program.ts";

/** Unlike Node's raw mode, this turns off output processing, which would change a bare LF. */
const RAW = ["raw", "-echo", "-iexten", "-opost"];

const TIOCGWINSZ = process.platform === "darwin" ? 0x40087468 : 0x5413;
const PRINT_WINDOW = `ioctl STDIN, ${TIOCGWINSZ}, $size = "\\0" x 8; print join " ", unpack "S4", $size`;

export function enterRawMode(): boolean {
  return runSystemProgram("stty", RAW) !== undefined;
}

/** `modes` is what `stty -g` printed. */
export function restoreModes(modes: string): void {
  runSystemProgram("/bin/sh", ["-c", SET_MODES, "ghostline", modes]);
}

/** The window's size with its pixels, if the terminal gives them and perl is there to ask. */
export function measurePixels(): Required<Size> | undefined {
  return parseSize(runSystemProgram("perl", ["-e", PRINT_WINDOW]));
}

/** Both in one child, since the first prompt waits for them and each child costs Node some milliseconds. */
export function enterRawModeAndMeasure(): { raw: boolean; measured: Required<Size> | undefined } {
  const script = `$| = 1; ${PRINT_WINDOW}; exec "stty", @ARGV; exit 1`;
  const printed = runSystemProgram("perl", ["-e", script, "--", ...RAW]);
  return { raw: printed !== undefined || enterRawMode(), measured: parseSize(printed) };
}

function parseSize(printed = ""): Required<Size> | undefined {
  const [rows, columns, width, height] = printed.split(" ").map(Number);
  return rows && columns && width && height ? { rows, columns, width, height } : undefined;
}
