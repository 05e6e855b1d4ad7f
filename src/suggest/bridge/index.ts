import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { onDisk } from "../../machine/disk.ts";
import type { Candidate, SourceContext } from "../source.ts";
import { Session } from "./session.ts";
import { inertPrefix, inertWord, isPlainCommand, stemOf } from "./words.ts";

// Completion scripts walk the whole line in shell code. This is far above a line that a person types.
const MAX_LINE_LENGTH = 4000;

let session: Session | undefined;

function isProgram(path: string): Promise<boolean> {
  return onDisk(path, () => stat(path)).then(
    (stats) => stats.isFile() && (stats.mode & 0o111) !== 0,
    // An error with no code is a disk that does not answer.
    (error: NodeJS.ErrnoException) => error.code === undefined,
  );
}

/** The finished words as the shell gets them. After a wrapper such as `strace`, a script would run `./configure`. */
function finishedWords(words: string[], { state, mayRun }: SourceContext): Promise<string[]> {
  return Promise.all(
    words.slice(0, -1).map(async (word, index) => {
      const isSuspect = index > 0 && word.includes("/") && !mayRun([word]);
      return isSuspect && (await isProgram(resolve(state.cwd, word))) ? "_" : inertWord(word);
    }),
  );
}

async function complete(words: string[], context: SourceContext, asked: Session): Promise<Candidate[]> {
  const before = await finishedWords(words, context);
  if (context.signal.aborted) return [];
  const typed = inertPrefix(words.at(-1) ?? "");
  const stem = stemOf(typed);
  const broad = await asked.answer(before, stem, context);
  const matched = broad.candidates.some(({ names }) => names[0]?.startsWith(typed));
  if (typed === stem || (matched && !broad.cut) || context.signal.aborted) return broad.candidates;

  // Some lists appear only once a first letter is there, and some are too long to give whole.
  const narrow = await (asked.narrower(before, stem, typed) ?? asked.answer(before, typed, context));
  if (narrow.candidates.length === 0) return broad.candidates;
  const known = new Set(narrow.candidates.map(({ names }) => names[0]));
  return [
    ...narrow.candidates,
    ...(broad.cut ? [] : broad.candidates.filter(({ names }) => !known.has(names[0]))),
  ];
}

/**
 * What the shell's own completion system offers for the last of these unquoted words. Each candidate
 * replaces that whole word. They are not filtered by it, so that a typo can still match.
 */
export async function completeInShell(
  { words }: { words: string[] },
  context: SourceContext,
): Promise<Candidate[]> {
  const { signal } = context;
  if (signal.aborted || words.length < 2 || words.join(" ").length > MAX_LINE_LENGTH) return [];
  if (!isPlainCommand(words[0] ?? "") || !context.mayRun(words)) return [];
  session ??= new Session();
  session.follow(context);

  // The question stays open when its asker leaves: the next key in the word wants the same answer.
  const answer = complete(words, context, session);
  return new Promise((settle, fail) => {
    const leave = (): void => settle([]);
    signal.addEventListener("abort", leave, { once: true });
    answer.then(settle, fail).finally(() => signal.removeEventListener("abort", leave));
  });
}

/** Ends the shell that answers, and all that it started. */
export function closeBridges(): void {
  session?.close();
  session = undefined;
}
