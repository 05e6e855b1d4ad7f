import { resolve } from "node:path";
import type { SourceContext } from "../source.ts";

/**
 * Completion scripts evaluate the words they are given, some of them twice, so quoting is not enough.
 * Only characters that mean nothing to any of the shells are ever passed on, and spaces.
 */
const ACTIVE = /[^\p{L}\p{M}\p{N}_\-./:=,+@%~ ]/gu;

/** A finished word as the shell gets it. One with active characters still holds its place on the line. */
export function inertWord(word: string): string {
  return word.replace(ACTIVE, "_").replaceAll(" ", "\\ ") || "''";
}

/** The part of the word being typed that the shell may see. */
export function inertPrefix(word: string): string {
  const end = word.search(ACTIVE);
  return end < 0 ? word : word.slice(0, end);
}

/** The start of a word that decides which list it comes from. One answer then serves each later key. */
export function stemOf(word: string): string {
  return /^.*[/=:,@]|^-{0,2}/s.exec(word)?.[0] ?? "";
}

export function isPlainCommand(word: string): boolean {
  return /^[\w.+/@~-]+$/.test(word) && !word.startsWith("-") && !word.endsWith("/");
}

/** The finished words as the shell gets them. After a wrapper such as `strace`, a script would run `./configure`. */
export async function finishedWords(
  words: string[],
  { state, machine, mayRun }: SourceContext,
): Promise<string[]> {
  const suspects = words.filter((word, at) => at > 0 && word.includes("/") && !mayRun([word]));
  const found = await machine.stat(suspects.map((word) => resolve(state.cwd, word)));
  const programs = suspects.filter((_, at) => found[at]?.executable);
  return words.map((word) => (programs.includes(word) ? "_" : inertWord(word)));
}
