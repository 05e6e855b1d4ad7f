import { dirname, join } from "node:path";
import { homeDirectory } from "../base/paths.ts";
import type { ShellState } from "./state.ts";
import type { CursorWord, Word } from "./words.ts";

const valueIn = (pairs: [string, string][] | undefined, name: string): string | undefined =>
  pairs?.find(([key]) => key === name)?.[1];

function variableValue(name: string, { cwd, env, pathVariables }: ShellState): string | undefined {
  if (name === "PWD") return cwd;
  return Object.hasOwn(env, name) ? env[name] : valueIn(pathVariables, name);
}

function homeOf(user: string, { env, cwd, namedDirectories }: ShellState): string {
  const named = valueIn(namedDirectories, user);
  if (named) return named;
  if (user === "+") return cwd;
  if (user === "-") return env.OLDPWD ?? cwd;
  if (user === "" || user === env.USER) return homeDirectory(env);
  // Node cannot look up another user; home folders nearly always lie side by side.
  return user === "root" ? "/root" : join(dirname(homeDirectory(env)), user);
}

/** The value of a range of a word, with `~` and variables put in. Undefined when a variable's value is not known. */
export function expandRange(
  word: Word | CursorWord,
  state: ShellState,
  from = 0,
  to = word.text.length,
): string | undefined {
  if (word.dynamic) return undefined;
  let value = "";
  let at = from;
  const origin = "origins" in word ? word.origins[from] : undefined;
  const tilde = /^~([\w.+-]*)(?=\/|$)/.exec(word.text.slice(from, to));
  if (tilde && !origin?.quote && word.raw[origin ? origin.offset - word.start : from] === "~") {
    value = homeOf(tilde[1] ?? "", state);
    at += tilde[0].length;
  }
  for (const { start, end, name } of word.variables) {
    if (start < at || end > to) continue;
    const variable = variableValue(name, state);
    if (variable === undefined) return undefined;
    value += word.text.slice(at, start) + variable;
    at = end;
  }
  return value + word.text.slice(at, to);
}
