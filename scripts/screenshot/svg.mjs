// Draws the cells of @xterm/headless screens as windows.
/** @import { IBufferCell, IBufferLine, Terminal } from "@xterm/headless" */
/** @typedef {{ text: string, color: string, fill: string | undefined, bold: boolean }} Cell */

const CELL = { width: 9, height: 21, baseline: 15.5 };
const MARGIN = { side: 20, top: 48, bottom: 10 };
const WINDOW_GAP = 14;
export const BACKGROUND = "#14181f";
const FOREGROUND = "#dde3ea";
const DIMMED = "#8b95a3";
const PALETTE = ["#14181f", "#ff8a80", "#8fd694", "#f0c674", "#79b8ff", "#d2a8ff", "#6fd6d6", "#dde3ea"];
const FONT = "'JetBrains Mono', 'SF Mono', Menlo, 'DejaVu Sans Mono', Consolas, monospace";

const [HALF_X, HALF_Y] = [CELL.width / 2, CELL.height / 2];
/**
 * Borders are drawn as lines from the cell's centre, since a viewer's font would leave gaps between the rows.
 * @type {Record<string, string>}
 */
const STROKES = {
  "─": `m${-HALF_X} 0h${CELL.width}`,
  "│": `m0 ${-HALF_Y}v${CELL.height}`,
  "┃": `m0 ${-HALF_Y}v${CELL.height}`,
  "▌": `m-2 ${-HALF_Y}v${CELL.height}`,
  "├": `h${HALF_X}m${-HALF_X} ${-HALF_Y}v${CELL.height}`,
  "┤": `h${-HALF_X}m${HALF_X} ${-HALF_Y}v${CELL.height}`,
  "╭": corner(1, 1),
  "╮": corner(-1, 1),
  "╰": corner(1, -1),
  "╯": corner(-1, -1),
};

/** @param {number} right @param {number} down */
function corner(right, down) {
  const [x, y] = [right * HALF_X, down * HALF_X];
  return `m${x} 0q${-x} 0 ${-x} ${y}v${down * (HALF_Y - HALF_X)}`;
}

/** @param {string} text */
const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** One of the 256 colours past the first 16: a cube of six levels, and then a ramp of greys. @param {number} index */
function indexedColor(index) {
  if (index >= 232) return (8 + (index - 232) * 10) * 0x010101;
  const levels = [36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6);
  return levels.reduce((rgb, level) => rgb * 256 + (level && 55 + level * 40), 0);
}

/** @param {number} value @param {boolean} isRgb @param {boolean} isDefault */
function colorOf(value, isRgb, isDefault) {
  if (isDefault) return undefined;
  if (!isRgb && value < 16) return PALETTE[value % PALETTE.length];
  return `#${(isRgb ? value : indexedColor(value)).toString(16).padStart(6, "0")}`;
}

/** @param {IBufferLine} line @returns {Cell[]} */
function readRow(line) {
  return Array.from({ length: line.length }, (_, column) => {
    const cell = /** @type {IBufferCell} */ (line.getCell(column));
    return {
      text: cell.getChars() || " ",
      color:
        colorOf(cell.getFgColor(), cell.isFgRGB(), cell.isFgDefault()) ??
        (cell.isDim() ? DIMMED : FOREGROUND),
      fill: colorOf(cell.getBgColor(), cell.isBgRGB(), cell.isBgDefault()),
      bold: Boolean(cell.isBold()),
    };
  });
}

/**
 * Neighbouring cells with one key. Cells without a key are left out.
 * @param {Cell[]} cells @param {(cell: Cell, column: number) => string | undefined} keyOf
 */
function runs(cells, keyOf) {
  /** @type {{ key: string, column: number, cells: [Cell, ...Cell[]] }[]} */
  const found = [];
  cells.forEach((cell, column) => {
    const key = keyOf(cell, column);
    const last = found.at(-1);
    if (!key) return;
    if (last?.key === key && last.column + last.cells.length === column) last.cells.push(cell);
    else found.push({ key, column, cells: [cell] });
  });
  return found;
}

/** @param {Cell} cell @param {number} column */
function wordKey({ text, color, bold }, column) {
  if (text === " " || text in STROKES) return undefined;
  // A glyph from a fallback font may have another width, so it is placed by itself.
  return `${color} ${bold} ${text > "~" ? column : ""}`;
}

/** @param {Cell[]} cells @param {number} row @param {Map<string, string>} strokes */
function drawRow(cells, row, strokes) {
  const top = row * CELL.height;
  cells.forEach(({ text, color }, column) => {
    if (!(text in STROKES)) return;
    const pen = `stroke="${color}" stroke-width="${"┃▌".includes(text) ? 3 : 1}"`;
    strokes.set(
      pen,
      `${strokes.get(pen) ?? ""}M${column * CELL.width + HALF_X} ${top + HALF_Y}${STROKES[text]}`,
    );
  });
  const fills = runs(cells, ({ fill }) => fill).map(
    ({ key, column, cells: { length } }) =>
      `<rect x="${column * CELL.width}" y="${top}" width="${length * CELL.width}" height="${CELL.height}" fill="${key}"/>`,
  );
  const words = runs(cells, wordKey).map(({ column, cells: letters }) => {
    const [{ color, bold }] = letters;
    const word = escaped(letters.map(({ text }) => text).join(""));
    return `<tspan x="${column * CELL.width}" fill="${color}"${bold ? ' font-weight="700"' : ""}>${word}</tspan>`;
  });
  return `${fills.join("")}<text y="${top + CELL.baseline}">${words.join("")}</text>`;
}

/** @param {Terminal} screen */
export function drawWindow(screen) {
  const buffer = screen.buffer.active;
  const lines = Array.from({ length: screen.rows }, (_, row) => buffer.getLine(row) ?? []).flat();
  const used = lines.slice(0, lines.findLastIndex((line) => line.translateToString().trim() !== "") + 1);
  const strokes = new Map();
  const rows = used.map((line, row) => drawRow(readRow(line), row, strokes));
  const width = screen.cols * CELL.width + 2 * MARGIN.side;
  const height = used.length * CELL.height + MARGIN.top + MARGIN.bottom;
  const shapes = `<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="10" fill="${BACKGROUND}" stroke="#303845"/>
${[26, 46, 66].map((x) => `<circle cx="${x}" cy="22" r="6" fill="#39424f"/>`).join("")}
<g transform="translate(${MARGIN.side} ${MARGIN.top})" font-family="${FONT}" font-size="15" style="font-variant-ligatures:none">
${rows.join("\n")}
${[...strokes].map(([pen, path]) => `<path fill="none" ${pen} d="${path}"/>`).join("\n")}
<rect x="${buffer.cursorX * CELL.width + 1}" y="${buffer.cursorY * CELL.height + 1}" width="2" height="${CELL.height - 2}" fill="${FOREGROUND}"/>
</g>`;
  return { width, height, shapes };
}

/** One window above the other. @param {ReturnType<typeof drawWindow>[]} windows @param {string} title */
export function windowsToSvg(windows, title) {
  let top = 0;
  const groups = windows.map(({ height, shapes }) => {
    const group = `<g transform="translate(0 ${top})">\n${shapes}\n</g>`;
    top += height + WINDOW_GAP;
    return group;
  });
  const [width, height] = [Math.max(...windows.map(({ width }) => width)), top - WINDOW_GAP];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${escaped(title)}</title>
${groups.join("\n")}
</svg>
`;
}
