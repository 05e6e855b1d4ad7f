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

export function isPlainCommand(word: string): boolean {
  return /^[\w.+/@~-]+$/.test(word) && !word.startsWith("-") && !word.endsWith("/");
}
