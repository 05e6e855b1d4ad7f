/** Text; a move along the row; or a bell, SGR, an edit within the row, or the `ESC ( B` of terminfo's reset. */
const TOKEN = /([^\x00-\x1f\x7f]+)|([\b\r])|\x1b\[(\d*)([CD])|\x07|\x1b\[[\d;:]*[mKP@X]|\x1b\(B/y;

/**
 * The furthest right that the cursor can end up, if the output surely stays on its row and short of the last
 * column's wrap. Each byte counts as a cell, which is never too few. It is far quicker than the screen model.
 */
export function columnAfter(bytes: Buffer, start: number, columns: number): number | undefined {
  const text = bytes.toString("latin1");
  // The last character may be cut.
  if (text.charCodeAt(text.length - 1) > 0x7f) return undefined;
  let column = start;
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length; ) {
    const token = TOKEN.exec(text);
    if (!token) return undefined;
    if (token[1]) column += token[1].length;
    else if (token[2]) column = token[2] === "\r" ? 0 : column - 1;
    else if (token[4]) column += (Number(token[3]) || 1) * (token[4] === "C" ? 1 : -1);
    if (column >= columns) return undefined;
    column = Math.max(0, column);
  }
  return column;
}
