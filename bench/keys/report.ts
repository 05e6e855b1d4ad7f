export const percent = (part: number, whole: number): string =>
  whole === 0 ? "-" : `${((100 * part) / whole).toFixed(1)}%`;

/** The first column is set to the left, and the figures to the right. */
export function printTable(rows: (string | number)[][]): void {
  const width = (column: number): number => Math.max(...rows.map((row) => String(row[column] ?? "").length));
  for (const row of rows) {
    const cells = row.map((cell, at) => String(cell)[at === 0 ? "padEnd" : "padStart"](width(at)));
    console.log(cells.join("  "));
  }
  console.log();
}
