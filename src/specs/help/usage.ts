import { describeArgument } from "./signature.ts";

/** What a usage line says of options, which are listed elsewhere. */
const NOT_AN_ARGUMENT = /^(?:[\w-]*[ _-])?(?:options?|opts|flags?|switches)$|^-/i;

/** The words of a usage line. Whatever is in brackets is one word. */
export function splitUsage(usage: string): string[] {
  const words = [""];
  let depth = 0;
  for (const character of usage.replace(/ \.\.\./g, "...")) {
    if ("[<{(".includes(character)) depth++;
    else if ("]>})".includes(character)) depth = Math.max(0, depth - 1);
    if (character === " " && depth === 0) words.push("");
    else words[words.length - 1] += character;
  }
  return words.filter((word) => word !== "");
}

/** A Fig argument for a placeholder such as `<name>`, `[FILE]...` or `{a,b}`. */
export function positionalOf(word: string): Fig.Arg | undefined {
  const inner = word.replaceAll("...", "").replace(/^[[<{(]+|[\]>})]+$/g, "");
  // `[FILE [FILE ...]]` is argparse's way to write a list.
  const name = inner.replace(/[>\]]? +[[<].*/, "").trim();
  if (!/^\w[\w ,|.:=/@-]*$/.test(name) || NOT_AN_ARGUMENT.test(name)) return undefined;
  return {
    ...describeArgument(name),
    ...(word.startsWith("[") && { isOptional: true }),
    ...(word.includes("...") && { isVariadic: true }),
  };
}

/** The positional arguments in the first form that a usage section gives. */
export function usageArguments(lines: string[], commandPath: string[]): Fig.Arg[] {
  const start = lines.findIndex((line) => line.trim() !== "");
  // A long form goes on below, with a bracket or a placeholder. Another form starts with the program's name.
  const end = lines.findIndex(
    (line, index) =>
      index > start && !/^ {8,}(?:[[<{(.]|[a-z_]+ \[[a-z_]+ \.\.\.|\w+$|-\S+ [A-Z_]+(?:$| [^ ]))/.test(line),
  );
  const words = splitUsage(lines.slice(start, end < 0 ? undefined : end).join(" ")).slice(commandPath.length);
  const args = new Map<string, Fig.Arg>();
  for (const [index, word] of words.entries()) {
    const isValue = /^-[\w-]+$/.test(words[index - 1] ?? "") && words[index - 1] !== "--";
    const argument = isValue ? undefined : positionalOf(word);
    if (!argument?.name) continue;
    const known = args.get(argument.name);
    args.set(argument.name, known ? { ...known, isVariadic: true } : argument);
  }
  return [...args.values()];
}
