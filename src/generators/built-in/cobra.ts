// The values that a program built with cobra gives for the line. `spec learn` names this generator for its arguments.
import { resolve } from "node:path";
import { DIRECTIVES, parseCompletions } from "../../specs/learn/cobra.ts";
import { type Call, folderPart, pathItem } from "./source.ts";

type Context = Fig.GeneratorContext & Pick<Call, "machine" | "state">;

/** The program gets a word only up to its last mark, so that the letters after it can match loosely. */
const startOf = (word: string): string => word.replace(/[^/=:,@]*$/, "");

/** The folders, and the files with one of these extensions, in the folder that the word names. */
async function paths(
  { machine, state, searchTerm }: Context,
  extensions: string[],
): Promise<Fig.Suggestion[]> {
  const folder = folderPart(searchTerm);
  const { names } = await machine.list(resolve(state.cwd, folder));
  return names
    .filter((name) => name.endsWith("/") || extensions.some((extension) => name.endsWith(`.${extension}`)))
    .filter((name) => !name.startsWith("."))
    .map((name) => pathItem(folder + name) as Fig.Suggestion);
}

export const cobra: Fig.Generator = {
  trigger: (term, old) => startOf(term) !== startOf(old),
  async custom([command = "", ...words], execute, context) {
    const args = ["__complete", ...words.slice(0, -1), startOf(words.at(-1) ?? "")];
    const { rows, directive = 0 } = parseCompletions((await execute({ command, args })).stdout);
    if (directive & DIRECTIVES.folders) return paths(context as Context, []);
    if (directive & DIRECTIVES.extensions)
      return paths(
        context as Context,
        rows.map(({ name }) => name),
      );
    // It lists a missing required flag everywhere, and the spec has that already.
    return rows
      .filter(({ name }) => !name.startsWith("-"))
      .map((row) => ({ ...row, staysOpen: Boolean(directive & DIRECTIVES.noSpace) }));
  },
};
