// A program built with cobra answers `PROGRAM __complete WORD…` with a row for each completion of the last word,
// as `name<TAB>description`, and then a line such as `:4` whose bits say what else the shell should do.

export interface Completions {
  rows: { name: string; description: string }[];
  /** Absent when the program failed, or is not cobra's. */
  directive?: number;
}

export const DIRECTIVES = { error: 1, noSpace: 2, extensions: 8, folders: 16 };

export function parseCompletions(stdout: string): Completions {
  const lines = stdout.trimEnd().split(/\r?\n/);
  const directive = Number(/^:(\d+)$/.exec(lines.pop() ?? "")?.[1]);
  if (Number.isNaN(directive) || directive & DIRECTIVES.error) return { rows: [] };
  const rows = lines
    .map((line) => line.split("\t"))
    .map(([name = "", description = ""]) => ({ name, description }))
    .filter(({ name }) => name !== "" && !name.startsWith("_activeHelp_"));
  return { rows, directive };
}
