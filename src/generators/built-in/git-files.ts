// The paths that git's commands take, by the state of the index and the working tree.
import { dirname, join, relative, resolve } from "node:path";
import { findUpwards, readText } from "../../machine/files.ts";
import type { Machine } from "../../machine/machine.ts";
import { PRIORITY, settings, takesSide } from "./git.ts";
import { namesIn } from "./manifests.ts";
import {
  type Call,
  folderPart,
  type Item,
  type ListItems,
  lineHas,
  pathItem,
  VALUE_PRIORITY,
} from "./source.ts";

const STATES: Record<string, string> = { A: "Added", D: "Deleted", U: "Unmerged", "?": "Untracked" };

/** What git leaves in its folder while an operation waits. The first that is there decides. */
const STOPPED = [
  ["rebase-apply/applying", "am"],
  ["rebase-apply", "rebase"],
  ["rebase-merge", "rebase"],
  ["MERGE_HEAD", "merge"],
  ["CHERRY_PICK_HEAD", "cherry-pick"],
  ["REVERT_HEAD", "revert"],
] as const;

/** The subcommand that waits for `--continue` or `--abort` in the repository around a folder. It runs nothing. */
export async function stoppedOperation(
  machine: Machine,
  folder: string,
): Promise<(typeof STOPPED)[number][1] | undefined> {
  const found = await findUpwards(machine, folder, [".git"]);
  if (!found) return undefined;
  // In a linked worktree or a submodule, `.git` is a file that names the folder.
  const own = resolve(
    found.directory,
    /^gitdir: (.*)/.exec(await readText(machine, found.file))?.[1] ?? ".git",
  );
  const [exist, steps] = await Promise.all([
    machine.stat(STOPPED.map(([name]) => join(own, name))),
    readText(machine, join(own, "sequencer/todo")),
  ]);
  // Once a conflict in a series of commits is committed, only the list of steps is left.
  const series = steps.startsWith("revert") ? "revert" : steps ? "cherry-pick" : undefined;
  return STOPPED[exist.findIndex(Boolean)]?.[1] ?? series;
}

/** Each letter and path, from the top of the repository, that differs between HEAD and the index. */
async function staged({ run }: Call): Promise<[string, string][]> {
  const [changes, head] = await Promise.all([
    run("git", "diff-index", "--cached", "--name-status", "-z", "HEAD", "--"),
    run("git", "rev-parse", "--quiet", "--verify", "HEAD"),
  ]);
  if (head)
    return Array.from(changes.matchAll(/(.)\0([^\0]+)\0/g), ([, letter = "", path = ""]) => [letter, path]);
  const all = await run("git", "ls-files", "-z", "--full-name", "--", ":/");
  return all
    .split("\0")
    .filter(Boolean)
    .map((path) => ["A", path]);
}

/** The same for the index and the working tree. */
async function unstaged(call: Call, withUntracked: boolean): Promise<[string, string][]> {
  const hides = withUntracked && (await settings(call, /^status\.showuntrackedfiles$/)).at(-1)?.[1];
  const others = ["--others", "--exclude-standard", "--directory", "--no-empty-directory"];
  const kinds = [
    "--modified",
    "--deleted",
    ...(withUntracked && !/^(no|false)$/.test(`${hides || ""}`) ? others : []),
  ];
  const text = await call.run("git", "ls-files", "-z", "-t", "--full-name", ...kinds, "--", ":/");
  // A deleted file comes twice, first as removed.
  return Array.from(text.matchAll(/(.) ([^\0]+)\0/g), ([, tag = "", path = ""]) => [
    tag.replace("R", "D"),
    path,
  ]);
}

export const changedFiles: ListItems = async (call) => {
  // These modes of `git reset` take no paths.
  if (lineHas(call, "reset") && lineHas(call, "--hard", "--soft", "--merge", "--keep")) return [];
  const onlyUnmerged = takesSide(call) || lineHas(call, "mergetool");
  const onlyStaged = lineHas(call, "--staged", "--cached", "reset");
  const takesStaged = onlyStaged || lineHas(call, "commit", "stash", "status");
  const skipsUntracked = lineHas(call, "restore", "diff", "checkout", "rm", "commit", "stash");
  const [prefix, inIndex, inTree] = await Promise.all([
    call.run("git", "rev-parse", "--show-prefix"),
    staged(call),
    onlyUnmerged || onlyStaged ? [] : unstaged(call, !skipsUntracked),
  ]);
  const changes = lineHas(call, "clean")
    ? inTree.filter(([letter]) => letter === "?")
    : [...inIndex.filter(([letter]) => letter === "U" || (takesStaged && !onlyUnmerged)), ...inTree];
  const priority = lineHas(call, "diff", "reset") ? PRIORITY.likeliest : PRIORITY.changed;
  const seen = new Set<string>();
  return changes
    .filter(([, path]) => !seen.has(path) && seen.add(path))
    .sort(([a], [b]) => Number(a === "?") - Number(b === "?"))
    .map(([letter, path]) => ({
      ...pathItem((relative(`/${prefix}`, `/${path}`) || ".") + (path.endsWith("/") ? "/" : "")),
      description: STATES[letter] ?? "Modified",
      priority: letter === "U" ? PRIORITY.unmerged : priority,
    }));
};

/** git refuses the files outside a sparse checkout, which it tags with `S`, unless it is told `--sparse`. */
export const files: ListItems = async (call) => {
  const [changed, tracked] = await Promise.all([changedFiles(call), call.run("git", "ls-files", "-z", "-t")]);
  const entries = tracked.split("\0").filter((entry) => entry[0] !== "S" || lineHas(call, "--sparse"));
  return [...changed, ...entries.map((entry): Item => ({ name: entry.slice("H ".length), type: "file" }))];
};

async function treeEntries({ run }: Call, ...tree: string[]): Promise<Item[]> {
  return Array.from(
    (await run("git", "ls-tree", "-z", ...tree)).matchAll(/\d+ (\w+) \w+\t([^\0]+)/g),
    ([, type, name = ""]) => pathItem(type === "tree" ? `${name}/` : name),
  );
}

/** The entries of the folder in `REVISION:folder/`. */
export const treePaths: ListItems = async (call) => {
  const [, revision, folder] = /^([^-:][^:]*|):(.*\/|)/.exec(call.term) ?? [];
  return revision === undefined ? [] : treeEntries(call, "--full-tree", `${revision || "HEAD"}:${folder}`);
};

/** The folders of the current commit, also those that a sparse checkout keeps off the disk. */
export const treeFolders: ListItems = (call) =>
  treeEntries(call, "-d", "--full-tree", `HEAD:./${folderPart(call.term)}`);

export const submodules: ListItems = async (call) => {
  const top = await call.run("git", "rev-parse", "--show-toplevel");
  const paths = top ? await settings(call, /^submodule\.(.+)\.path$/, `--file=${top}/.gitmodules`) : [];
  const [here = "", ...checkouts] = await call.machine.realPaths([
    call.state.cwd,
    ...paths.map(([, path]) => join(top, path, ".git")),
  ]);
  return paths.map(([, path], at) => ({
    name: relative(here, join(top, path)) || ".",
    description: checkouts[at] ? "Submodule" : "Submodule, not checked out",
    priority: VALUE_PRIORITY,
  }));
};

/** The linked worktrees. The main one cannot be moved, locked or removed. */
export const worktrees: ListItems = async ({ state, machine, run }) => {
  const common = await run("git", "rev-parse", "--git-common-dir");
  const folder = resolve(state.cwd, common, "worktrees");
  const items = (common ? await namesIn(machine, folder) : []).map(async (id) => {
    const [link = "", head = ""] = await Promise.all(
      ["gitdir", "HEAD"].map((name) => readText(machine, join(folder, id, name))),
    );
    const name = link && dirname(resolve(folder, id, link.replace(/\n$/, "")));
    return { name, description: /^ref: refs\/heads\/(?!\.invalid)(.*)/.exec(head)?.[1] };
  });
  return Promise.all(items);
};
