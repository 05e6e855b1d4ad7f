import type { Group } from "../candidate.ts";
import type { Context, Source } from "../context.ts";
import commands from "../data/commands.json" with { type: "json" };
import { namesPath } from "../locate/argument.ts";
import type { ArgumentSlot, Slot } from "../locate/locate.ts";
import { fileGroups } from "./folders.ts";
import { takesFiles } from "./spec/arguments.ts";

const NOT_A_FILE = new RegExp(commands.argumentsThatAreNoFiles.join("|"), "i");
/** The last word of an argument's name. A bare `path` is as often a URL's. */
const FILE_OR_FOLDER = /(?:^|[-_ ])(?:files?|file[-_ ]?(?:name|path)|(dir|directory|folder))$/i;

/** Files where no spec asks for them: after a redirection, for a command with no spec, and as a guess. */
export const files: Source = {
  name: "files",
  offer(slot, context) {
    if (slot.role === "path") return fileGroups(slot, context, 0);
    if (slot.role === "assignment") return assignedFiles(slot, context);
    if (slot.role !== "argument" || slot.runs) return [];
    if (jumps(slot)) return fileGroups(slot, context, 0, "folders");
    if (slot.walk.hasSpec) return besideSpec(slot, context);
    if (context.offered.some(({ source }) => source === "man page") && slot.argument?.arg.suggestions)
      return [];
    return /^-*[\w-]+=/.test(slot.word.text) ? assignedFiles(slot, context) : fileGroups(slot, context, 0);
  },
  judge(slot, { offered }) {
    const folders = jumps(slot) ? offered.find(({ source }) => source === "files")?.list.keys : undefined;
    // z's spec lists this folder's folders too, but without their slash.
    return (
      folders &&
      (({ names }, { source }) =>
        source === "spec" && folders.includes(`${names[0]}/`) ? "left out" : undefined)
    );
  },
};

/** `z` takes a folder as `cd` does, besides the places that it remembers. */
const jumps = (slot: Slot): boolean =>
  slot.role === "argument" && !slot.isOption && commands.standInForCd.includes(slot.words[0] ?? "");

/** Files after the `=` of `NAME=` or `--name=`, or after a later `:`. */
function assignedFiles(slot: Slot, context: Context): Group[] {
  const { text } = slot.word;
  return fileGroups(slot, context, Math.max(text.indexOf("="), text.lastIndexOf(":")) + 1);
}

function besideSpec(slot: ArgumentSlot, context: Context): Group[] {
  const { word, isOption, argument } = slot;
  const from = argument?.from ?? 0;
  if (isOption) return /=./s.test(word.text) ? assignedFiles(slot, context) : [];
  if (takesFiles(slot) || slot.isFreeText) return [];
  // The spec's author may just have left the files out.
  if (/^(\.{1,2}|~)?\//.test(word.text.slice(from))) return fileGroups(slot, context, from);
  const specKnows = context.offered.some(
    ({ source, holds, list, pending }) =>
      source === "spec" && (!holds || holds === "files") && (pending || list.keys.length > 0),
  );
  return specKnows ? [] : guessedFiles(slot, context);
}

/**
 * Where a spec has nothing for a partly typed word, the files that start with it, as in `-d @body.json`. The corpus
 * often calls an argument a file or a folder and lists none, and there they do not wait for a letter.
 */
function guessedFiles(slot: ArgumentSlot, context: Context): Group[] {
  const { arg, from = 0 } = slot.argument ?? {};
  const typed = slot.word.text.slice(from);
  const isText = arg && NOT_A_FILE.test(String(arg.name)) && !namesPath(arg);
  const [isPath, isFolder] = (slot.isDoubtful && FILE_OR_FOLDER.exec(String(arg?.name))) || [];
  if ((typed === "" && !isPath) || isText || /^["']/.test(slot.word.raw)) return [];
  const start = from + (/^(\w+=)?@?/.exec(typed)?.[0].length ?? 0);
  const groups = fileGroups(slot, context, start, isFolder && typed === "" ? "folders" : undefined);
  return groups.map((group) => ({ ...group, guess: true, matching: "prefix" }));
}
