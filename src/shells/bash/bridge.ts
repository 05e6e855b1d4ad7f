import { dirname, isAbsolute, join } from "node:path";
import type { Bridge, BridgeStart, Completion, RawMatch } from "../bridge.ts";

const SHARE = `_ghostline_session=$2; . "$1"; printf '\\0%s\\0' "$3"; _ghostline_share`;

/** One variable as `declare -p` prints it. Before bash 5.2, a quoted value may span lines. */
const DECLARATION = /^declare -(\S+) (\w+)=(?:"(?:[^"\\]|\\.)*"|\$'(?:[^'\\]|\\.)*'|[^\n"])*$/gms;
/** The variables of the shell itself and of ghostline, which are not copied. */
const NOT_THE_PERSONS =
  /^(?:BASH(?!_COMPLETION).*|COMP_(?:WORDS|CWORD|LINE|POINT|KEY|TYPE)|COMPREPLY|HIST.*|EPOCH.*|S?RANDOM|SECONDS|LINENO|FUNCNAME|GROUPS|DIRSTACK|PIPESTATUS|OPT(?:IND|ARG|ERR)|IFS|PATH|(?:OLD)?PWD|COLUMNS|LINES|TMOUT|POSIXLY_CORRECT|PROMPT_COMMAND|PS\d|_|_(?:gl|ghostline|GHOSTLINE)_.*)$/;

/** Where the main script of bash-completion may be, likeliest first. */
function libraryPaths({ executable, env }: BridgeStart): string[] {
  const prefixes = [
    dirname(dirname(executable)),
    env.HOMEBREW_PREFIX ?? "",
    "/usr/local",
    "/usr",
    "/opt/homebrew",
  ];
  const shared = [
    ...(env.XDG_DATA_DIRS ?? "").split(":"),
    ...prefixes.map((prefix) => join(prefix, "share")),
  ];
  return [
    ...shared.map((directory) => join(directory, "bash-completion/bash_completion")),
    ...[...prefixes, "/"].map((prefix) => join(prefix, "etc/bash_completion")),
  ].filter((path) => isAbsolute(path));
}

/**
 * readline quotes a file's name itself. Any other reply is text for the line, which may be quoted, end in its own
 * space, or hold a description: bash has no field for one, so cobra and others put it after the word.
 */
function readMatch({ flags, text }: RawMatch): Completion {
  const ending = /[pd]/.test(flags) ? "open" : "space";
  if (/[fd]/.test(flags))
    return { word: text, description: "", kind: flags.includes("d") ? "folder" : "file", ending };
  const [, reply = text, description = ""] = /^(\S+)(?:\t| {2,}\(| +-- )(.*?)\)?$/s.exec(text) ?? [];
  const trimmed = reply.replace(/(?<!\\) +$/, "");
  const word = /^'([^']*)'$/.exec(trimmed)?.[1] ?? trimmed.replace(/\\(.)/gs, "$1");
  return { word, description, kind: "word", ending: trimmed === reply ? ending : "space" };
}

export const bashBridge: Bridge = {
  script: "bridge.bash",
  shareScript: "share.bash",
  arguments: async (start) => [
    "--norc",
    "--noprofile",
    start.script,
    start.definitions,
    (await start.firstExisting(libraryPaths(start))) ?? "",
  ],
  shareArguments: (...parameters) => ["+m", "-i", "-c", SHARE, "bash", ...parameters],
  // Exported variables arrive in the environment, and a reference or a read-only one cannot be set again.
  settings: (text) =>
    Array.from(text.matchAll(DECLARATION)).flatMap(([declaration, attributes = "", name = ""]) =>
      /[xrn]/.test(attributes) || NOT_THE_PERSONS.test(name) ? [] : declaration,
    ),
  readMatch,
  completesAliasByName: true,
};
