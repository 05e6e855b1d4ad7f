import { resolve } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import { listFolder } from "../../machine/folder.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Candidate } from "../source.ts";

/** Scripts made from a program's help pass on its `--`, `-*` and placeholders such as `<FILE>...`. */
const NOT_A_VALUE = /^(?:-+\*?|[<[][A-Z_]+[>\]](?:\.\.\.)?)$/;

/** Tells files from folders, listing each directory once. */
class FileKinds {
  private readonly listings = new Map<string, Promise<Set<string>>>();
  private readonly state: ShellState;

  constructor(state: ShellState) {
    this.state = state;
  }

  async of(word: string): Promise<"file" | "folder" | undefined> {
    const [, parent = "", name = ""] = /^(?:--?[\w-]+=)?(.*\/)?([^/]+)\/?$/s.exec(word) ?? [];
    const directory = resolve(
      this.state.cwd,
      parent.replace(/^~(?=\/)/, () => homeDirectory(this.state.env)),
    );
    const listing =
      this.listings.get(directory) ??
      listFolder(directory).then(
        ({ names }) => new Set(names),
        () => new Set<string>(),
      );
    this.listings.set(directory, listing);
    const names = await listing;
    return names.has(`${name}/`) ? "folder" : names.has(name) ? "file" : undefined;
  }
}

/** bash has no field for a description. cobra and others put it in the reply, after two spaces. */
function readBashReply(reply: string): { word: string; description: string; spaced: boolean } {
  const [, word = reply, description = ""] = /^(\S+)(?:\t| {2,}\(| +-- )(.*?)\)?$/s.exec(reply) ?? [];
  const unquoted = word.replace(/(?<!\\) +$/, "").replace(/\\(.)/gs, "$1");
  return { word: unquoted, description, spaced: /(?<!\\) $/.test(reply) };
}

/**
 * The flags of a match: `f` it names a file, `p` no space follows, `b` it is a bash reply, still quoted;
 * `a` the shell does not say, so both are judged from the word.
 */
export async function toCandidates(matches: string[][], state: ShellState): Promise<Candidate[]> {
  const files = new FileKinds(state);
  const candidates = new Map<string, Candidate>();
  for (const [flags = "", text = "", given = ""] of matches) {
    const reply = flags.includes("b")
      ? readBashReply(text)
      : { word: text, description: given, spaced: false };
    const description = reply.description.replace(/\s+/g, " ").trim();
    let { word } = reply;
    if (word === "" || (description === "" && NOT_A_VALUE.test(word))) continue;

    const mayBeFile =
      flags.includes("f") || (flags.includes("a") && (description === "" || word.endsWith("/")));
    const fileKind = mayBeFile ? await files.of(word) : undefined;
    if (fileKind === "folder" && flags.includes("f")) word = word.replace(/\/?$/, "/");
    const partial = /[/=]$/.test(word) || (flags.includes("a") ? /[@:,]$/.test(word) : flags.includes("p"));
    const isOption = /^-[^=]*=?$/.test(word);
    if (candidates.get(word)?.description) continue;
    candidates.set(word, {
      names: [word],
      kind:
        word.endsWith("/") && fileKind
          ? "folder"
          : fileKind === "file"
            ? "file"
            : isOption
              ? "option"
              : "argument",
      ...(description && { description }),
      ...(partial && !reply.spaced && { partial: true }),
    });
  }
  return [...candidates.values()];
}
