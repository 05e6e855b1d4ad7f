// git spells an alias as `alias.NAME`, or in newer releases as `alias.NAME.command`. Fig knows only the first.

export const ALIAS_COMMAND = ["config", "-z", "--get-regexp", "^alias\\."];

/** The aliases in that command's output. */
export const aliasesIn = (output: string): Map<string, string> =>
  new Map(
    Array.from(output.matchAll(/(?:^|\0)alias\.(?:([^\n]+)\.command|([^.\n]+))\n([^\0]*)/g), (match) => [
      match[1] ?? match[2] ?? "",
      match[3] ?? "",
    ]),
  );

const alias: NonNullable<Fig.Arg["parserDirectives"]>["alias"] = async (word, execute) =>
  aliasesIn((await execute({ command: "git", args: ALIAS_COMMAND })).stdout).get(word) ?? "";

/** A correction of git's spec that JSON cannot hold. */
export const EXPANDS_ALIASES = { args: { parserDirectives: { alias } } };
