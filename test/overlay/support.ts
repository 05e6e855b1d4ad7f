import { Unicode11Addon } from "@xterm/addon-unicode11";
import xterm from "@xterm/headless";
import { defaultConfig } from "../../src/config/defaults.ts";
import { layoutPopup } from "../../src/overlay/layout.ts";
import { resolveLook } from "../../src/overlay/look.ts";

export function item(label, more = {}) {
  return { names: [label], label, matches: [], hint: "", description: "", kind: "subcommand", ...more };
}

export function frameOf(
  items,
  { view = {}, notes = {}, space = {}, popup = {}, theme = {}, terminal = {} } = {},
) {
  const defaults = defaultConfig();
  const config = {
    ...defaults,
    popup: { ...defaults.popup, ...popup },
    theme: { ...defaults.theme, ...theme },
  };
  const look = resolveLook(config, {
    color: true,
    trueColor: true,
    fewColors: false,
    unicode: true,
    background: "dark",
    ...terminal,
  });
  const suggestions = { items, anchor: 0, loading: false, ...notes };
  return layoutPopup(
    { suggestions, scroll: 0, ...view },
    { columns: 80, rows: 20, anchorColumn: 4, ...space },
    look,
  );
}

/** Draws a frame on an emulator. With Unicode 6 tables it stands for a terminal that makes emoji one cell wide. */
export async function draw(frame, columns = 80, unicodeVersion = "11") {
  const terminal = new xterm.Terminal({ cols: columns, rows: frame.rows.length + 1, allowProposedApi: true });
  terminal.loadAddon(new Unicode11Addon());
  terminal.unicode.activeVersion = unicodeVersion;
  const output = frame.rows.map((row) => `\x1b[${frame.left + 1}G${row}`).join("\r\n");
  await new Promise((resolve) => terminal.write(output, resolve));
  const buffer = terminal.buffer.active;
  return {
    lines: frame.rows.map((_, row) => buffer.getLine(row).translateToString(true)),
    cell: (row, column) => buffer.getLine(row).getCell(column),
    lastRow: buffer.cursorY,
  };
}
