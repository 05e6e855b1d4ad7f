// What a completion script is shown of the typed line, and what the programs that it starts may do.
import { join, resolve } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import { findProgram } from "../../machine/files.ts";
import { isInstalled } from "../../machine/policy/judge.ts";
import {
  arePlain,
  hasKnownScript,
  mayDelegate,
  pathsIn,
  privatePartAt,
} from "../../machine/policy/typed-words.ts";
import { baseName } from "../../shells/words.ts";
import type { AskContext } from "../context.ts";

export interface ShownLine {
  words: string[];
  /** For shell/bridge/guard.sh, which explains them. */
  permits: string;
  /** The script must not work in the real folder. */
  needsStandIns: boolean;
  /** The script is not shown some part of the line. */
  isBlanked: boolean;
}

/** Holds the place of a finished word, or of its part, that a script is not shown. */
const BLANK = "_";
/** The start of an absolute path: alone, after an option, or in a list. */
const ABSOLUTE_PATH = /(?<=^|^-\w|[=:,])(~(?=\/|$)|(?=\/))/g;

/** The word, with its absolute paths pointing into the stand-ins under `root`. */
export const amongStandIns = (word: string, root: string, home: string): string =>
  word.replace(ABSOLUTE_PATH, (tilde) => (tilde ? join(root, home) : root));

/** Whether `..`, another person's home or a path after bundled letters could lead from the stand-ins to real files. */
function leavesStandIns(word: string, cwd: string): boolean {
  const climbs = word.split("..").length - 1;
  const depth = word.search(ABSOLUTE_PATH) >= 0 ? 0 : cwd.split("/").filter(Boolean).length;
  return climbs > depth || /(^|[=:])~[^/]|^-\w\w+\//.test(word);
}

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

  const namesProgram = async (word: string, at: number): Promise<unknown> =>
    word.includes("/") ? found[at]?.executable : at > 0 && (await findProgram(machine, word, state.env.PATH));
  const inner = mayDelegate(baseName(command)) ? await Promise.all(args.slice(0, -1).map(namesProgram)) : [];
  const isKnown = hasKnownScript(baseName(command)) && !inner.some(Boolean);
  const needsStandIns = !isKnown && !isTrusted;
  const shown = args.map((word, at) => {
    if (isKnown) return word;
    const privateAt = privatePartAt(word, args[at - 1] ?? "", files.has(withoutOption(word)));
    const from = needsStandIns && leavesStandIns(word, state.cwd) ? 0 : privateAt;
    return from === undefined ? word : word.slice(0, from) + (at < args.length - 1 ? BLANK : "");
  });
  // By its bare name, the command itself is found through the guard too.
  const name = !isOnPath && given.unknown ? command : baseName(command);
  return {
    words: [name, ...shown],
    permits: Object.entries(given)
      .flatMap(([permit, isGiven]) => (isGiven ? permit : []))
      .join(" "),
    needsStandIns,
    isBlanked: (!isOnPath && name !== command) || shown.some((word, at) => word !== args[at]),
  };
}
