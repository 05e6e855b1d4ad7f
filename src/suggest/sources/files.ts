import { namesPath } from "../argument.ts";
import type { Context, Source } from "../context.ts";
import commands from "../data/commands.json" with { type: "json" };
import type { Group } from "../offer.ts";
import type { ArgumentPlace, Place } from "../place.ts";
import { fileGroups } from "./folders.ts";
import { takesFiles } from "./spec/arguments.ts";

const NOT_A_FILE = new RegExp(commands.argumentsThatAreNoFiles.join("|"), "i");
/** The last word of an argument's name. A bare `path` is as often a URL's. */
const FILE_OR_FOLDER = /(?:^|[-_ ])(?:files?|file[-_ ]?(?:name|path)|(dir|directory|folder))$/i;

/** Files where no spec asks for them: after a redirection, for a command with no spec, and as a guess. */
export const files: Source = {
  name: "files",
  offer(place, context) {
    if (place.role === "path") return fileGroups(place, context, 0);
    if (place.role === "assignment") return assignedFiles(place, context);
    if (place.role !== "argument" || place.runs) return [];
    if (jumps(place)) return fileGroups(place, context, 0, "folders");
    if (place.walk.hasSpec) return besideSpec(place, context);
    if (context.offered.some(({ source }) => source === "man page") && place.argument?.arg.suggestions)
      return [];
    return /^-*[\w-]+=/.test(place.word.text) ? assignedFiles(place, context) : fileGroups(place, context, 0);
  },
  judge(place, { offered }) {
    const folders = jumps(place) ? offered.find(({ source }) => source === "files")?.list.keys : undefined;
    // z's spec lists this folder's folders too, but without their slash.
    return (
      folders &&
      (({ names }, { source }) =>
        source === "spec" && folders.includes(`${names[0]}/`) ? "left out" : undefined)
    );
  },
};

/** `z` takes a folder as `cd` does, besides the places that it remembers. */
const jumps = (place: Place): boolean =>
  place.role === "argument" && !place.isOption && commands.standInForCd.includes(place.words[0] ?? "");

/** Files after the `=` of `NAME=` or `--name=`, or after a later `:`. */
function assignedFiles(place: Place, context: Context): Group[] {
  const { text } = place.word;
  return fileGroups(place, context, Math.max(text.indexOf("="), text.lastIndexOf(":")) + 1);
}

function besideSpec(place: ArgumentPlace, context: Context): Group[] {
  const { word, isOption, argument } = place;
  const from = argument?.from ?? 0;
  if (isOption) return /=./s.test(word.text) ? assignedFiles(place, context) : [];
  if (takesFiles(place) || place.isFreeText) return [];
  // The spec's author may just have left the files out.
  if (/^(\.{1,2}|~)?\//.test(word.text.slice(from))) return fileGroups(place, context, from);
  const specKnows = context.offered.some(
    ({ source, holds, list, pending }) =>
      source === "spec" && (!holds || holds === "files") && (pending || list.keys.length > 0),
  );
  return specKnows ? [] : guessedFiles(place, context);
}

/**
 * Where a spec has nothing for a partly typed word, the files that start with it, as in `-d @body.json`. The corpus
 * often calls an argument a file or a folder and lists none, and there they do not wait for a letter.
 */
function guessedFiles(place: ArgumentPlace, context: Context): Group[] {
  const { arg, from = 0 } = place.argument ?? {};
  const typed = place.word.text.slice(from);
  const isText = arg && NOT_A_FILE.test(String(arg.name)) && !namesPath(arg);
  const [isPath, isFolder] = (place.isDoubtful && FILE_OR_FOLDER.exec(String(arg?.name))) || [];
  if ((typed === "" && !isPath) || isText || /^["']/.test(place.word.raw)) return [];
  const start = from + (/^(\w+=)?@?/.exec(typed)?.[0].length ?? 0);
  const groups = fileGroups(place, context, start, isFolder && typed === "" ? "folders" : undefined);
  return groups.map((group) => ({ ...group, guess: true, matching: "prefix" }));
}
