/** Rows on screen, placed relative to the cursor, since the real row is unknown. */
export interface Painting {
  /** From the cursor's row down to the first row. */
  offset: number;
  left: number;
  rows: readonly string[];
}

export const BEGIN_UPDATE = "\x1b[?2026h";
export const END_UPDATE = "\x1b[?2026l";

const SAVE_CURSOR = "\x1b7\x1b[m";
const RESTORE_CURSOR = "\x1b8";
const ERASE_BELOW = "\r\x1b[J";
const down = (rows: number): string => (rows > 0 ? `\x1b[${rows}B` : "");
const replaceRow = (left: number, text: string): string => `\x1b[2K\x1b[${left + 1}G${text}`;

/** Index scrolls at the bottom of the screen and keeps the column, so going back up finds the same cell. */
export const makeRoom = (rows: number): string => `${"\x1bD".repeat(rows)}\x1b[${rows}A`;

/** Writes at the cursor and leaves it there. With wrapping off, a window that has just narrowed cuts the text. */
export const atCursor = (text: string): string => `${SAVE_CURSOR}\x1b[?7l${text}\x1b[?7h${RESTORE_CURSOR}`;

export function erase({ offset }: Pick<Painting, "offset">): string {
  return SAVE_CURSOR + down(offset) + ERASE_BELOW + RESTORE_CURSOR;
}

/** A resize may have left the cursor on the last row, where moving down would stay on the line. */
export function eraseAfterResize(painting: Pick<Painting, "offset">, drift: number): string {
  return (drift > 0 ? `\x1b[${drift}A` : "") + makeRoom(painting.offset) + erase(painting);
}

/** Two characters of ambiguous width. Some terminals widen symbols and not the lines of a box. */
export const WIDTH_PROBE = "─◇";

/** Goes around a query for the cursor's position: writes the probe over the first row, and then puts the row back. */
export function probeWidth({ offset, left, rows }: Painting): { before: string; after: string } {
  return {
    before: `${BEGIN_UPDATE}${SAVE_CURSOR}${down(offset)}\r${WIDTH_PROBE}`,
    after: `${RESTORE_CURSOR}${atCursor(down(offset) + replaceRow(left, rows[0] ?? ""))}${END_UPDATE}`,
  };
}

/** What turns `previous` into `next`, writing only the rows that differ. */
export function paint(previous: Painting | undefined, next: Painting): string {
  if (previous && previous.offset !== next.offset) return erase(previous) + paint(undefined, next);
  const previousRows = previous?.rows ?? [];
  let body = "";
  let cursorRow = -next.offset;
  next.rows.forEach((text, row) => {
    if (previous?.left === next.left && previousRows[row] === text) return;
    body += down(row - cursorRow) + replaceRow(next.left, text);
    cursorRow = row;
  });
  if (previousRows.length > next.rows.length) body += down(next.rows.length - cursorRow) + ERASE_BELOW;
  if (body === "") return "";
  const room = next.rows.length > previousRows.length ? makeRoom(next.offset + next.rows.length - 1) : "";
  return room + atCursor(body);
}
