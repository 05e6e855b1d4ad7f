import { type Grammar, readTokens, type Token } from "../options.ts";

/** docker and kubectl share a library of options, which also takes `--tty=true` and `-n=name`. */
export function readGoTokens(args: string[], grammar: Grammar): Token[] | undefined {
  const spelledOut = args.flatMap((word) => {
    const [, letter, value] = /^(-[a-zA-Z])=(.*)$/s.exec(word) ?? [];
    return letter && value !== undefined
      ? [letter, value]
      : word.replace(/^(--(?:interactive|stdin|tty))=true$/, "$1");
  });
  return readTokens(spelledOut, grammar);
}
