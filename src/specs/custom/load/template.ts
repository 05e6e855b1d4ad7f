// A `script_template` is a command with placeholders for parts of the line: `{current_token}`, `{prev_token}`, and
// an earlier option's value, as `{--env}` or, with a default, `{--env:-dev}`.
import { basename } from "node:path";

/** The groups are the name and the default. */
export const PLACEHOLDER = /\{((?:current|prev)_token|--?\w[\w-]*)(?::-([^{}]*))?\}/g;

export const placeholdersIn = (text: string): string[] =>
  Array.from(text.matchAll(PLACEHOLDER), ([, name]) => name as string);

/** Whether typed text would be the program, or land in the code that a shell is given with `-c`. */
export function splicesIntoShell(words: string[]): boolean {
  const shell = words.findIndex((word) => /^(?:ba|da|z|k|fi|a|c|tc)?sh$/.test(basename(word)));
  const flag = words.findIndex((word, index) => index > shell && /^(?:-\w*c\w*|--command)$/.test(word));
  const code = shell >= 0 && flag >= 0 ? words.slice(flag + 1).find((word) => !word.startsWith("-")) : "";
  return placeholdersIn(`${words[0]} ${code}`).length > 0;
}

/** The command for this line, or undefined when it cannot run. `options` has the line's values by option name. */
export function fillTemplate(
  words: string[],
  tokens: string[],
  options: ReadonlyMap<string, string> = new Map(),
): string[] | undefined {
  const values = new Map([
    ...options,
    ["current_token", (tokens.at(-1) ?? "").replace(/^--?[\w-]+=/, "")],
    // The command's own name does not count.
    ["prev_token", tokens.slice(1, -1).at(-1) ?? ""],
  ]);
  const filled: string[] = [];
  for (const [at, word] of words.entries()) {
    let missing: string | undefined;
    const text = word.replace(PLACEHOLDER, (_, name: string, fallback?: string) => {
      const value = values.get(name) ?? fallback;
      if (value === undefined) missing = name;
      return value ?? "";
    });
    const isOption = word.startsWith("-");
    if (missing === undefined) {
      // Typed text must not become an option.
      if (text.startsWith("-") && !isOption && !words.slice(0, at).includes("--")) return undefined;
      filled.push(text);
    }
    // An option that the line lacks is not passed on. Without any other word, the command would mean something else.
    else if (words[at - 1] === missing) filled.pop();
    else if (!isOption) return undefined;
  }
  return filled;
}
