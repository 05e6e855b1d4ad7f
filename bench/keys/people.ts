// People's histories, replayed beside the real engine. No line is ever run.
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { ImaginedShell } from "./shell.ts";

export interface Person {
  id: string | number;
  score_from: number;
  programs: string[];
  dirs: string[];
  /** The first line at which it exists, and the path. A folder's ends in a slash. */
  files: [number, string][];
  /** An index in `dirs`, and the text. */
  lines: [number, string][];
}

/** One of a person's lines, at the prompt where they typed it. */
export interface Turn {
  line: string;
  cwd: string;
  /** Oldest first. */
  earlier: string[];
}

export const readPeople = (file: string): Person[] =>
  readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** Where each word of a line starts, by its spaces alone, so that no tool's own parser decides. */
export const wordsOf = (line: string): { at: number; word: string }[] =>
  [...line.matchAll(/\S+/g)].map((found) => ({ at: found.index, word: found[0] }));

function create(path: string): void {
  try {
    mkdirSync(path.endsWith("/") ? path : dirname(path), { recursive: true });
    if (!path.endsWith("/")) writeFileSync(path, "");
  } catch {
    // The files are guessed from commands, and some names were guessed to be both a file and a folder.
  }
}

/** Gives the lines from `from` on. A file appears `filesEarlyBy` lines before the data says. */
export function* replay(
  person: Person,
  shell: ImaginedShell,
  from: number,
  filesEarlyBy = 0,
): Generator<Turn> {
  const inside = (path: string): string =>
    join(shell.root, "files", resolve("/", path), path.endsWith("/") ? "/" : "");
  const earlier: string[] = [];
  try {
    for (const folder of person.dirs) create(inside(`${folder}/`));
    for (const [at, [folder, line]] of person.lines.entries()) {
      for (const [since, path] of person.files)
        if (Math.max(0, since - filesEarlyBy) === at) create(inside(path));
      // A line that starts with `~` is an artefact of the pseudonyms.
      if (at >= from && !line.startsWith("~")) {
        const cwd = inside(person.dirs[folder] as string);
        shell.prompt(cwd);
        yield { line, cwd, earlier };
      }
      appendFileSync(shell.historyFile, `${line}\n`);
      earlier.push(line);
    }
  } finally {
    shell.close();
  }
}
