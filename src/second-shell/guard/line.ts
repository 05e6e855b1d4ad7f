// What a completion script is shown of the typed line, and what the programs that it starts may do.
import { resolve } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import { isInstalled } from "../../machine/policy/judge.ts";
import { arePlain, pathsIn, privatePartAt } from "../../machine/policy/typed-words.ts";
import { baseName } from "../../shells/words.ts";
import type { AskContext } from "../context.ts";

export interface ShownLine {
  words: string[];
  /** For shell/bridge/guard.sh, which explains them. */
  permits: string;
  /** The folder and every path on the line are trusted, so the script may work in the real folder. */
  isTrusted: boolean;
  /** The script is not shown some part of the line. */
  isBlanked: boolean;
}

/** Holds the place of a finished word, or of its part, that a script is not shown. */
const BLANK = "_";
/** What could lead out of the empty folder: `..`, `~`, or an absolute path, alone, after an option or in a list. */
const LEADS_OUT = /\.\.|~|(^-[^=]*|^\+\w*|^|[=:,@% ])\//;

/** `words` are the command, its finished arguments, and the start of the last one. */
export async function showLine(words: string[], context: AskContext): Promise<ShownLine> {
  const { state, settings, machine, trust } = context;
  const [command = "", ...args] = words;
  const home = homeDirectory(state.env);
  const withoutOption = (word: string): string => word.replace(/^-[\w-]+=/, "");
  const isOnPath = isInstalled(command, state);
  const [isTrusted, found] = await Promise.all([
    trust.covers(state.cwd, pathsIn(isOnPath ? args : words, home)),
    machine.stat(args.map((word) => resolve(state.cwd, withoutOption(word).replace(/^~(?=\/|$)/, home)))),
  ]);
  const files = new Set(args.filter((_, at) => found[at]).map(withoutOption));
  const isPlain = arePlain(args, (word) => isTrusted && files.has(word));
  const given = {
    describe: isPlain,
    project: isTrusted,
    unknown: isTrusted && isPlain,
    network: settings.suggest.network,
  };
  const shown = args.map((word, at) => {
    const privateAt = privatePartAt(word, args[at - 1] ?? "", files.has(withoutOption(word)));
    const from = !isTrusted && LEADS_OUT.test(word) ? 0 : privateAt;
    return from === undefined ? word : word.slice(0, from) + (at < args.length - 1 ? BLANK : "");
  });
  // By its bare name, the command itself is found through the guard too.
  const name = !isOnPath && given.unknown ? command : baseName(command);
  return {
    words: [name, ...shown],
    permits: Object.entries(given)
      .flatMap(([permit, isGiven]) => (isGiven ? permit : []))
      .join(" "),
    isTrusted,
    isBlanked: (!isOnPath && name !== command) || shown.some((word, at) => word !== args[at]),
  };
}
