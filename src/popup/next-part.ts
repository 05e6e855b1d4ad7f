/**
 * Blanks, then a word up to the end of a folder's name or of `--option=`, then the blanks after it. An escaped
 * blank is part of its word. The slashes that start a path or follow `https:` are not worth a key of their own.
 */
const PART = /^\s*(?:(?:~|\.)?\/+)?(?:\\.|[^\s/=])*[/=]*\s*/su;

/** What Alt+Right takes of the grey text: its next word, or the next part of a path. */
export const nextPart = (prediction: string): string => PART.exec(prediction)?.[0] ?? prediction;
