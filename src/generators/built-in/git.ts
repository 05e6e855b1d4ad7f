import { relative } from "node:path";
import { type Call, type Item, type ListItems, lineHas, linesOf } from "./source.ts";

/** All above files, which have 50. */
const PRIORITY = { likeliest: 75, branch: 70, changed: 65, remoteBranch: 60, tag: 58, commit: 52 };
/** Nobody picks an older commit from a list. */
const MAX_COMMITS = 300;

const STATES: Record<string, string> = {
  M: "Modified",
  A: "Added",
  D: "Deleted",
  R: "Renamed",
  U: "Unmerged",
  "?": "Untracked",
};

/** After `--` only paths follow, and outside a refspec a path follows `REVISION:`. */
const takesRevision = (call: Call): boolean =>
  !call.position.sawDoubleDash && (!call.term.includes(":") || lineHas(call, "push", "pull", "fetch"));

interface Ref {
  name: string;
  isCurrent: boolean;
  subject: string;
}

/** Newest first. */
async function refs(call: Call, kind: string): Promise<Ref[]> {
  if (!takesRevision(call)) return [];
  const format = "--format=%(HEAD)%(refname:lstrip=2) %(subject)";
  return linesOf(await call.run("git", "for-each-ref", "--sort=-creatordate", format, `refs/${kind}`))
    .map((line) => {
      const end = line.indexOf(" ", 1);
      return { name: line.slice(1, end), isCurrent: line[0] === "*", subject: line.slice(end + 1) };
    })
    .filter(({ name }) => !name.endsWith("/HEAD"));
}

const deletesRemote = (call: Call): boolean => lineHas(call, "push") && lineHas(call, "-d", "--delete");

/** How far the current branch moves up the list. Undefined where naming it would do nothing, or fail. */
function currentBonus(call: Call): number | undefined {
  const deletes = lineHas(call, "branch", "push") && lineHas(call, "-d", "-D", "--delete");
  const isFirst = call.position.operands.length === 0;
  if (deletes || (isFirst && lineHas(call, "merge", "rebase", "cherry-pick"))) return undefined;
  if (lineHas(call, "switch") && !lineHas(call, "-c", "-C", "--detach")) return undefined;
  if (lineHas(call, "push", "pull")) return 5;
  // It still serves in `git checkout main -- FILE`.
  return lineHas(call, "checkout") && !lineHas(call, "-b", "-B") ? -15 : -5;
}

export const branches: ListItems = async (call) => {
  const bonus = currentBonus(call);
  // These take the remote's branches, so those that it is known to have come first.
  const others = lineHas(call, "pull") || deletesRemote(call) ? PRIORITY.tag + 1 : PRIORITY.branch;
  return (await refs(call, "heads"))
    .filter(({ isCurrent }) => !isCurrent || bonus !== undefined)
    .map(({ name, isCurrent, subject }) => ({
      name,
      type: "branch",
      description: isCurrent ? "Current branch" : subject,
      priority: isCurrent ? PRIORITY.branch + (bonus ?? 0) : others,
    }));
};

export const remoteBranches: ListItems = async (call) =>
  (await refs(call, "remotes")).map(({ name, subject }) => ({
    name,
    type: "branch",
    description: subject,
    // An upstream is nearly always a remote's branch, and so is a new branch's start.
    priority: lineHas(call, "branch") ? PRIORITY.likeliest : PRIORITY.remoteBranch,
  }));

/** Remote branches without the remote's name: those of the remote on the line, or else those with no local copy. */
export const trackableBranches: ListItems = async (call) => {
  if (lineHas(call, "push") && !deletesRemote(call)) return [];
  const remote = lineHas(call, "pull", "fetch", "push") ? call.position.operands[0] : undefined;
  const [all, local] = await Promise.all([refs(call, "remotes"), remote ? [] : refs(call, "heads")]);
  const taken = new Set(local.map(({ name }) => name));
  return all
    .filter(({ name }) => !remote || name.startsWith(`${remote}/`))
    .map(({ name }) => ({
      name: name.slice(name.indexOf("/") + 1),
      type: "branch" as const,
      description: remote ? name : `Track ${name}`,
      priority: PRIORITY.remoteBranch + 1,
    }))
    .filter(({ name }) => !taken.has(name));
};

export const tags: ListItems = async (call) => {
  // Otherwise `git tag` takes the name of a new one.
  if (lineHas(call, "tag") && call.position.operands.length === 0 && !lineHas(call, "-d", "-v", "-f", "-l"))
    return [];
  return (await refs(call, "tags")).map(({ name, subject }) => ({
    name,
    description: `Tag: ${subject}`,
    priority: PRIORITY.tag,
  }));
};

export const commits: ListItems = async (call) => {
  if (!takesRevision(call)) return [];
  // What the current branch already has cannot be picked.
  const range = lineHas(call, "cherry-pick") ? ["--branches", "--remotes", "--not", "HEAD"] : [];
  const log = await call.run("git", "log", `--max-count=${MAX_COMMITS}`, "--format=%h %s", ...range);
  return linesOf(log).map((line) => ({
    name: line.split(" ", 1),
    description: line.slice(line.indexOf(" ") + 1),
    priority: PRIORITY.commit,
  }));
};

export const stashes: ListItems = async ({ run }) =>
  linesOf(await run("git", "stash", "list", "--format=%gd %gs")).map((line) => ({
    name: line.split(" ", 1),
    description: line.slice(line.indexOf(" ") + 1),
  }));

/** The entries of the folder in `REVISION:folder/`. */
export const treePaths: ListItems = async ({ term, run }) => {
  const [, revision, folder] = /^([^-:][^:]*|):(.*\/|)/.exec(term) ?? [];
  if (revision === undefined) return [];
  const tree = await run("git", "ls-tree", "-z", "--full-tree", `${revision || "HEAD"}:${folder}`);
  return Array.from(
    tree.matchAll(/\d+ (\w+) \w+\t([^\0]+)/g),
    ([, type, name]): Item =>
      type === "tree" ? { name: `${name}/`, type: "folder" } : { name, type: "file" },
  );
};

export const remotes: ListItems = async ({ run }) =>
  linesOf(await run("git", "remote", "-v")).map((line) => {
    const [name, url = ""] = line.split(/\s/);
    // A URL may hold a token.
    return { name, description: url.replace(/\/\/[^/]*@/, "//"), priority: name === "origin" ? 75 : 70 };
  });

/** The linked worktrees. The main one, which git lists first, cannot be moved, locked or removed. */
export const worktrees: ListItems = async ({ run }) =>
  (await run("git", "worktree", "list", "--porcelain"))
    .split("\n\n")
    .slice(1)
    .map((entry) => ({
      name: /^worktree (.*)/m.exec(entry)?.[1],
      description: /^branch refs\/heads\/(.*)/m.exec(entry)?.[1],
    }));

export const changedFiles: ListItems = async (call) => {
  const [prefix, status] = await Promise.all([
    call.run("git", "rev-parse", "--show-prefix"),
    call.run("git", "status", "--porcelain", "-z", "--no-renames", "--ignore-submodules=dirty"),
  ]);
  // These modes of `git reset` take no paths.
  if (lineHas(call, "reset") && lineHas(call, "--hard", "--soft", "--merge", "--keep")) return [];
  const isStaged = lineHas(call, "--staged", "--cached", "reset");
  const eitherColumn = lineHas(call, "commit", "stash", "status");
  const skipsUntracked = isStaged || lineHas(call, "restore", "diff", "checkout", "rm", "commit", "stash");
  const priority = lineHas(call, "diff", "reset") ? PRIORITY.likeliest : PRIORITY.changed;
  return status.split("\0").flatMap((entry): Item[] => {
    const letter = (eitherColumn ? entry.slice(0, 2).trim()[0] : entry[isStaged ? 0 : 1]) ?? " ";
    if (letter === " " || (letter === "?" ? skipsUntracked : lineHas(call, "clean"))) return [];
    const isFolder = entry.endsWith("/");
    const name = (relative(`/${prefix}`, `/${entry.slice("XY ".length)}`) || ".") + (isFolder ? "/" : "");
    return [{ name, type: isFolder ? "folder" : "file", description: STATES[letter], priority }];
  });
};

export const files: ListItems = async (call) => {
  const [changed, tracked] = await Promise.all([changedFiles(call), call.run("git", "ls-files", "-z")]);
  return [...changed, ...tracked.split("\0").map((name): Item => ({ name, type: "file" }))];
};
