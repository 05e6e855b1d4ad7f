import { asArray } from "../../base/collections.ts";
import { CHOICES, describeArgument } from "./signature.ts";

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
  const name = inner.replace(/[>\]}]? +[[<].*/, "").trim();
  if (!/^\w[\w ,|.:=/@-]*$/.test(name) || NOT_AN_ARGUMENT.test(name)) return undefined;
  const isChoice = word.includes("{") && CHOICES.test(`{${name}}`);
  return {
    ...describeArgument(isChoice ? `{${name}}` : name),
    ...(word.startsWith("[") && { isOptional: true }),
    ...(word.includes("...") && { isVariadic: true }),
  };
}

/** A long form goes on below, with a bracket or a placeholder. Another form starts with the program's name. */
const CONTINUATION = /^ {8,}(?:[[<{(.]|[a-z_]+ \[[a-z_]+ \.\.\.|\w+$|-\S+ [A-Z_]+(?:$| [^ ]))/;

/** The words after the command in the first form of a usage section. `isOneForm`: it ends only at an empty line. */
export function usageWords(lines: string[], commandPath: string[], isOneForm: boolean): string[] {
  const start = lines.findIndex((line) => line.trim() !== "");
  const end = lines.findIndex((line, at) => at > start && (isOneForm ? !line : !CONTINUATION.test(line)));
  return splitUsage(lines.slice(start, end < 0 ? undefined : end).join(" ")).slice(commandPath.length);
}

const optionNamed = (name: string | undefined, options: Fig.Option[]): Fig.Option | undefined =>
  options.find((option) => asArray(option.name).includes(name as string));

/** Notes on each option of a group such as `[--now | --at TIME]` that it excludes the others. */
export function markExclusive(words: string[], options: Fig.Option[]): void {
  for (const word of words.filter((group) => /^[[(<{]-.*\|/.test(group))) {
    const alternatives = word.slice(1, -1).split(/ ?\| ?(?=-)/);
    // `[-a -b | -c]` says more than a spec can.
    if (alternatives.some((alternative) => /[ [(]-/.test(alternative))) continue;
    const group = new Set(
      alternatives.flatMap((alternative) => optionNamed(/^[\w-]+/.exec(alternative)?.[0], options) ?? []),
    );
    for (const option of group.size > 1 ? group : []) {
      const others = [...group].filter((other) => other !== option).flatMap(({ name }) => name);
      option.exclusiveOn = [...(option.exclusiveOn ?? []), ...others];
    }
  }
}

/** The positional arguments among a usage's words. */
export function usageArguments(words: string[], options: Fig.Option[]): Fig.Arg[] {
  const args = new Map<string, Fig.Arg>();
  let values = 0;
  let listed: string | undefined;
  for (const word of words) {
    // A required option stands outside brackets, with its values after it.
    if (/^--?\w[\w-]*$/.test(word)) {
      const option = optionNamed(word, options);
      values = option ? asArray(option.args).length : 1;
      listed = asArray(option?.args).find((arg) => arg.isVariadic)?.name;
      continue;
    }
    const argument = values-- > 0 ? undefined : positionalOf(word.replace(/^\[-- /, "["));
    if (!argument?.name || argument.name === listed) continue;
    const known = args.get(argument.name);
    args.set(argument.name, known ? { ...known, isVariadic: true } : argument);
  }
  return [...args.values()];
}
