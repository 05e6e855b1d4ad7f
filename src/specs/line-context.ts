// `git -C app checkout ` should list app's branches, and `kubectl -n shop logs ` the pods of shop.
// specs/corrections/_context.json says which options of which commands decide where their generators look.
import { resolve } from "node:path";
import { baseName } from "../shells/words.ts";
import { readPacked } from "./corpus/pack.ts";
import { optionValues } from "./walk/option-values.ts";
import type { Position } from "./walk/position.ts";

interface Rule {
  commands: string[];
  /** Its options may follow a subcommand too. Otherwise they mean something else there, as `git commit -C` does. */
  anywhere?: boolean;
  /** Options that change the folder, for the line's file names too. */
  folder?: string[];
  /** Options that name the project's folder, and leave file names relative to the shell's. */
  project?: string[];
  /** Options that a generator's own run of the program is given. A letter is passed as the long name before it. */
  options?: string[];
  /** The program that the generators run, where that is not the command. */
  program?: string;
}

export interface LineContext {
  /** What the line's file names are relative to. */
  folder: string;
  /** Where generators run. */
  cwd: string;
  /** A generator's command line, with the options that hold for it. */
  withOptions(argv: string[]): string[];
}

let rules: Rule[] | undefined;

function passedOn(words: string[], names: string[]): string[] {
  return names.flatMap((name, at) => {
    const long = name.startsWith("--") ? name : names[at - 1];
    return optionValues(words, [name]).map((value) => `${long}=${value}`);
  });
}

export function lineContext(position: Position, shellFolder: string): LineContext {
  rules ??= readPacked<{ default: Rule[] }>("corrections", "_context")?.default ?? [];
  const own = rules.filter(({ commands }) => commands.includes(position.command));
  const wordsFor = ({ anywhere }: Rule): string[] => position.words.slice(0, anywhere ? undefined : 1).flat();
  const paths = (field: "folder" | "project"): string[] =>
    own.flatMap((rule) => optionValues(wordsFor(rule), rule[field] ?? []));
  const folder = resolve(shellFolder, ...paths("folder"));
  const addOptions = (argv: string[], rule: Rule): string[] => {
    if (baseName(argv[0] ?? "") !== (rule.program ?? rule.commands[0])) return argv;
    const isGiven = (option: string): boolean =>
      argv.some((word) => word.split("=")[0] === option.split("=")[0]);
    const options = passedOn(wordsFor(rule), rule.options ?? []).filter((option) => !isGiven(option));
    const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
    return argv.toSpliced(rule.anywhere ? end : 1, 0, ...options);
  };
  return {
    folder,
    cwd: resolve(folder, ...paths("project")),
    withOptions: (argv) => own.reduce(addOptions, argv),
  };
}
