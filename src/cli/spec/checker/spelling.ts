/** Edits between two words, counting a swap of neighbours as one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Number.POSITIVE_INFINITY;
  for (let row = 1; row <= a.length; row++) {
    const costs = [row];
    rows.push(costs);
    for (let column = 1; column <= b.length; column++) {
      const swapped = a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      costs[column] = Math.min(
        at(row - 1, column) + 1,
        at(row, column - 1) + 1,
        at(row - 1, column - 1) + (a[row - 1] === b[column - 1] ? 0 : 1),
        swapped ? at(row - 2, column - 2) + 1 : Number.POSITIVE_INFINITY,
      );
    }
  }
  return at(a.length, b.length);
}

/** What other formats call the same thing. */
const SYNONYMS = new Map(
  Object.entries({
    arguments: "args",
    flags: "options",
    commands: "subcommands",
    choices: "suggestions",
    values: "suggestions",
    desc: "description",
    help: "description",
    files: "filepaths",
    file: "filepaths",
    directories: "folders",
    dirs: "folders",
  }),
);

const simplify = (word: string): string =>
  word
    .toLowerCase()
    .replace(/[\s_-]/g, "")
    .replace(/^is(?=.{4})/, "");

/** The known word that was most likely meant, if one is close. */
export function likelyMeant(written: string, known: string[]): string | undefined {
  const word = simplify(written.slice(0, 60));
  const synonym = SYNONYMS.get(word);
  if (synonym && known.includes(synonym)) return synonym;
  const [nearest] = known
    .map((name) => ({ name, edits: distance(word, simplify(name)) }))
    .sort((a, b) => a.edits - b.edits);
  return nearest && nearest.edits <= (word.length > 5 ? 2 : 1) ? nearest.name : undefined;
}
