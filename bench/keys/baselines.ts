// What people have without ghostline, simulated.
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { nextPart } from "../../src/popup/next-part.ts";
import type { Move, View } from "./typist.ts";

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).map(
      (entry) => entry.name + (entry.isDirectory() ? "/" : " "),
    );
  } catch {
    return [];
  }
}

/** A shell's Tab: the only program or file that starts with the word, or the start that several share. */
function plainTab(typed: string, cwd: string, programs: string[]): string | undefined {
  const word = /[^\s|;&<>]*$/.exec(typed)?.[0] ?? "";
  const nameAt = word.lastIndexOf("/") + 1;
  const name = word.slice(nameAt);
  const isCommand = nameAt === 0 && /(^|[|;&])\s*$/.test(typed.slice(0, typed.length - word.length));
  const names = isCommand
    ? programs.map((program) => `${program} `)
    : word.startsWith("/")
      ? []
      : namesIn(resolve(cwd, word.slice(0, nameAt)));
  const matches = names.filter((candidate) => candidate.startsWith(name));
  let shared = matches[0] ?? name;
  for (const match of matches) while (!match.startsWith(shared)) shared = shared.slice(0, -1);
  return typed === "" || shared === name ? undefined : typed + shared.slice(name.length);
}

/** Right takes all of the grey text, and Alt+Right its next part. */
export const greyMoves = (typed: string, grey: string | undefined): Move[] =>
  grey ? [grey, typed + nextPart(grey.slice(typed.length))].map((line) => ({ line, keys: 1 })) : [];

/** fish and zsh-autosuggestions: the newest line that starts so, nothing on an empty prompt, and a plain Tab. */
export function newestLine(typed: string, history: string[], cwd: string, programs: string[]): View {
  const goesOn = (line: string): boolean =>
    typed !== "" && line.length > typed.length && line.startsWith(typed);
  const [grey, tab] = [history.findLast(goesOn), plainTab(typed, cwd, programs)];
  return { grey, tab, moves: [...greyMoves(typed, grey), ...(tab ? [{ line: tab, keys: 1 }] : [])] };
}
