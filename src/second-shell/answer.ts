import { resolve } from "node:path";
import { homeDirectory } from "../base/paths.ts";
import type { Bridge, Completion } from "../shells/bridge.ts";
import type { AskContext } from "./context.ts";
import type { Reply } from "./process.ts";

/** What the second shell offered for one prefix. */
export interface Answer extends Omit<Reply, "matches"> {
  prefix: string;
  /** One for each word, and none of the kind `unsaid`. */
  completions: Completion[];
}

/**
 * Scripts made from a program's help pass on its `--`, `-*` and placeholders such as `<FILE>...`.
 * The second shell's own variables and functions are nothing that the live one has.
 */
const NOT_A_VALUE = /^(?:-+\*?|[<[][A-Z_]+[>\]](?:\.\.\.)?|_(?:gl|ghostline|GHOSTLINE)_.*)$/;

/** Tells files from other words, by listing the folder that the prefix names. */
async function kindsAt(
  prefix: string,
  { state, machine }: AskContext,
): Promise<(word: string) => Completion["kind"]> {
  const [start = "", folder = ""] = /^(?:[^/]*=)?(.*\/)?/s.exec(prefix) ?? [];
  const path = resolve(
    state.cwd,
    folder.replace(/^~(?=\/)/, () => homeDirectory(state.env)),
  );
  const names = new Set((await machine.list(path).catch(() => undefined))?.names);
  return (word) => (word.startsWith(start) && names.has(word.slice(start.length)) ? "file" : "word");
}

export async function answerFrom(
  { matches, ...facts }: Reply,
  prefix: string,
  bridge: Bridge,
  context: AskContext,
): Promise<Answer> {
  const completions = new Map<string, Completion>();
  let kindOf: ((word: string) => Completion["kind"]) | undefined;
  for (const match of matches) {
    const completion = bridge.readMatch(match);
    if (completion.kind === "unsaid") {
      kindOf ??= await kindsAt(prefix, context);
      // fish puts a tab before a description, and does not escape one in a file's name.
      const withTab = `${completion.word}\t${completion.description}`;
      if (kindOf(withTab) === "file") Object.assign(completion, { word: withTab, description: "" });
    }
    const { word, kind } = completion;
    const description = completion.description.replace(/\s+/g, " ").trim();
    const isPath = kind === "file" || kind === "folder";
    if (word === "" || (NOT_A_VALUE.test(word) && (description === "" || word[0] === "_"))) continue;
    if (completions.get(word)?.description) continue;
    completion.description = description;
    if (word.endsWith("/") && (isPath || kind === "unsaid" || description === "")) completion.kind = "folder";
    else if (kind === "unsaid" && kindOf) {
      completion.kind = description === "" ? kindOf(word) : "word";
      if (completion.kind === "file") completion.ending = "space";
    }
    completions.set(word, completion);
  }
  return { ...facts, prefix, completions: [...completions.values()] };
}
