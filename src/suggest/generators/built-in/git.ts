import { relative, resolve } from "node:path";
import { type Item, linesOf, type NativeCall, type NativeSource, optionValues } from "./source.ts";

/** All above files, which have 50. */
const PRIORITY = { branch: 70, changed: 65, remoteBranch: 60, tag: 58, commit: 52 };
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

function git({ tokens, state, run }: NativeCall, ...args: string[]): Promise<string> {
  // After the subcommand, `-C` means something else.
  const subcommandAt = tokens.findIndex(
    (token, at) => at > 0 && !token.startsWith("-") && !/^-[cC]$/.test(tokens[at - 1] ?? ""),
  );
  const folders = /(^|\/)git$/.test(tokens[0] ?? "")
    ? optionValues(tokens.slice(0, subcommandAt + 1), "-C")
    : [];
  return run(["git", ...args], resolve(state.cwd, ...folders));
}

const onlyPathsFollow = ({ tokens }: NativeCall): boolean => tokens.slice(0, -1).includes("--");

/** Outside a refspec, a path follows `REVISION:`. */
const isInTree = ({ tokens }: NativeCall): boolean =>
  (tokens.at(-1) ?? "").includes(":") && !tokens.some((token) => /^(push|pull|fetch)$/.test(token));

/** Newest first. */
async function refs(
  call: NativeCall,
  kind: string,
): Promise<{ name: string; isCurrent: boolean; subject: string }[]> {
  if (onlyPathsFollow(call) || isInTree(call)) return [];
  const format = "--format=%(HEAD)%(refname:lstrip=2) %(subject)";
  return linesOf(await git(call, "for-each-ref", "--sort=-creatordate", format, `refs/${kind}`))
    .map((line) => {
      const end = line.indexOf(" ", 1);
      return { name: line.slice(1, end), isCurrent: line[0] === "*", subject: line.slice(end + 1) };
    })
    .filter(({ name }) => !name.endsWith("/HEAD"));
}

export const branches: NativeSource = async (call) => {
  const needsAnother = / (merge|rebase|cherry-pick|(branch|push)( \S+)* (-[dD]|--delete)) /.test(
    call.tokens.join(" "),
  );
  // One pushes the current branch, but switches to another.
  const currentBonus = call.tokens.some((token) => token === "push" || token === "pull") ? 5 : -5;
  return (await refs(call, "heads"))
    .filter(({ isCurrent }) => !(isCurrent && needsAnother))
    .map(({ name, isCurrent, subject }) => ({
      name,
      type: "branch",
      description: isCurrent ? "Current branch" : subject,
      priority: PRIORITY.branch + (isCurrent ? currentBonus : 0),
    }));
};

export const remoteBranches: NativeSource = async (call) =>
  (await refs(call, "remotes")).map(({ name, subject }) => ({
    name,
    type: "branch",
    description: subject,
    priority: PRIORITY.remoteBranch,
  }));

/** Remote branches by the name that `git switch` would give their local copy. */
export const trackableBranches: NativeSource = async (call) =>
  (await refs(call, "remotes")).map(({ name }) => ({
    name: name.slice(name.indexOf("/") + 1),
    type: "branch",
    description: `Track ${name}`,
    priority: PRIORITY.remoteBranch + 1,
  }));

export const tags: NativeSource = async (call) =>
  (await refs(call, "tags")).map(({ name, subject }) => ({
    name,
    description: `Tag: ${subject}`,
    priority: PRIORITY.tag,
  }));

export const commits: NativeSource = async (call) => {
  if (onlyPathsFollow(call) || isInTree(call)) return [];
  const everywhere = call.tokens.includes("cherry-pick") ? ["--all"] : [];
  const log = await git(call, "log", `--max-count=${MAX_COMMITS}`, "--format=%h %s", ...everywhere);
  return linesOf(log).map((line) => ({
    name: line.split(" ", 1),
    description: line.slice(line.indexOf(" ") + 1),
    priority: PRIORITY.commit,
  }));
};

/** The entries of the folder in `REVISION:folder/`. */
export const treePaths: NativeSource = async (call) => {
  const [, revision, folder] = /^([^-:][^:]*|):(.*\/|)/.exec(call.tokens.at(-1) ?? "") ?? [];
  if (revision === undefined) return [];
  const tree = await git(call, "ls-tree", "-z", "--full-tree", `${revision || "HEAD"}:${folder}`);
  return Array.from(
    tree.matchAll(/\d+ (\w+) \w+\t([^\0]+)/g),
    ([, type, name]): Item =>
      type === "tree" ? { name: `${name}/`, type: "folder" } : { name, type: "file" },
  );
};

export const remotes: NativeSource = async (call) =>
  linesOf(await git(call, "remote", "-v")).map((line) => {
    const [name, url = ""] = line.split(/\s/);
    // A URL may hold a token.
    return { name, description: url.replace(/\/\/[^/]*@/, "//"), priority: name === "origin" ? 75 : 70 };
  });

export const worktrees: NativeSource = async (call) =>
  Array.from(
    (await git(call, "worktree", "list", "--porcelain")).matchAll(/^worktree (.*)/gm),
    ([, name]) => ({ name }),
  );

export const changedFiles: NativeSource = async (call) => {
  const [prefix, status] = await Promise.all([
    git(call, "rev-parse", "--show-prefix"),
    git(call, "status", "--porcelain", "-z", "--no-renames", "--ignore-submodules=dirty"),
  ]);
  const has = (...words: string[]): boolean =>
    call.tokens.slice(0, -1).some((token) => words.includes(token));
  const column = has("--staged", "--cached", "-S", "reset") ? 0 : 1;
  const skipsUntracked = column === 0 || has("restore", "diff", "checkout", "rm", "commit");
  return status.split("\0").flatMap((entry): Item[] => {
    const letter = entry[column] ?? " ";
    if (letter === " " || (letter === "?" && skipsUntracked)) return [];
    const isFolder = entry.endsWith("/");
    const name = (relative(`/${prefix}`, `/${entry.slice("XY ".length)}`) || ".") + (isFolder ? "/" : "");
    return [
      { name, type: isFolder ? "folder" : "file", description: STATES[letter], priority: PRIORITY.changed },
    ];
  });
};

export const files: NativeSource = async (call) => {
  const [changed, tracked] = await Promise.all([changedFiles(call), git(call, "ls-files", "-z")]);
  return [...changed, ...tracked.split("\0").map((name): Item => ({ name, type: "file" }))];
};
