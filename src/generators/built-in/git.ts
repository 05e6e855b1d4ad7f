// git's refs and commits. Only plumbing is run: a repository's settings can change what other commands print, or
// make them run code.
import { relative } from "node:path";
import { ALIAS_COMMAND, aliasesIn } from "../../specs/corpus/git-aliases.ts";
import { type Call, type Item, type ListItems, lineHas, linesOf } from "./source.ts";

/** All above files, which have 50. */
export const PRIORITY = {
  unmerged: 80,
  likeliest: 75,
  branch: 70,
  changed: 65,
  remoteBranch: 60,
  tag: 58,
  commit: 52,
};
/** Nobody picks an older commit from a list. */
const MAX_COMMITS = 300;

/** These choose a side of a conflict, and so take only unmerged files. */
export const takesSide = (call: Call): boolean => lineHas(call, "--ours", "--theirs");

/** After `--` only paths follow, and outside a refspec a path follows `REVISION:`. */
const takesRevision = (call: Call): boolean =>
  !call.position.sawDoubleDash &&
  !takesSide(call) &&
  (!call.term.includes(":") || lineHas(call, "push", "pull", "fetch"));

/** The settings whose names fit a pattern, each under the pattern's first group. */
export async function settings(
  { run }: Call,
  pattern: RegExp,
  ...options: string[]
): Promise<[string, string][]> {
  const entries = (await run("git", "config", "-z", ...options, "--get-regexp", pattern.source)).split("\0");
  return entries.filter(Boolean).map((entry) => {
    const [name = "", ...value] = entry.split("\n");
    return [pattern.exec(name)?.[1] ?? name, value.join("\n")];
  });
}

interface Ref {
  name: string;
  isCurrent: boolean;
  /** Where it is checked out, if it is. */
  worktree: string;
  subject: string;
}

/** Newest first. */
async function refs(call: Call, kind: string): Promise<Ref[]> {
  if (!takesRevision(call)) return [];
  const format = "--format=%(refname:lstrip=2)%00%(HEAD)%00%(symref)%00%(worktreepath)%00%(subject)";
  return linesOf(
    await call.run("git", "for-each-ref", "--sort=-creatordate", format, `refs/${kind}`),
  ).flatMap((line) => {
    const [name = "", head, linksTo, worktree = "", subject = ""] = line.split("\0");
    return linksTo ? [] : { name, isCurrent: head === "*", worktree, subject };
  });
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
  // git refuses to check out or delete a branch that another worktree holds.
  const needsFree =
    lineHas(call, "switch", "checkout", "branch") && !lineHas(call, "-b", "-B", "-c", "-C", "--detach");
  return (await refs(call, "heads")).flatMap(({ name, isCurrent, worktree, subject }): Item | [] => {
    if (isCurrent && bonus === undefined) return [];
    if (isCurrent)
      return {
        name,
        type: "branch",
        description: "Current branch",
        priority: PRIORITY.branch + (bonus ?? 0),
      };
    const description = worktree ? `Checked out in ${relative(call.state.cwd, worktree)}` : subject;
    return { name, type: "branch", description, priority: worktree && needsFree ? PRIORITY.commit : others };
  });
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
  const [all, local, known] = await Promise.all([
    refs(call, "remotes"),
    remote ? [] : refs(call, "heads"),
    remoteUrls(call),
  ]);
  const taken = new Set(local.map(({ name }) => name));
  // A remote's own name may hold a slash, so the longest that fits is the one.
  const owners = known.map(([name]) => name).sort((a, b) => b.length - a.length);
  return all.flatMap(({ name: full }): Item | [] => {
    const owner = owners.find((name) => full.startsWith(`${name}/`));
    const name = full.slice(`${owner}/`.length);
    if (!owner || (remote && owner !== remote) || taken.has(name)) return [];
    return {
      name,
      type: "branch",
      description: remote ? full : `Track ${full}`,
      priority: PRIORITY.remoteBranch + 1,
    };
  });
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

/** Each commit's short hash and subject. */
const revisions = async (
  { run }: Call,
  ...range: string[]
): Promise<{ name: string; description: string }[]> =>
  Array.from(
    (await run("git", "rev-list", "--oneline", `--max-count=${MAX_COMMITS}`, ...range, "--")).matchAll(
      /^(\w+) ?(.*)/gm,
    ),
    ([, name = "", description = ""]) => ({ name, description }),
  );

export const commits: ListItems = async (call) => {
  if (!takesRevision(call)) return [];
  // What the current branch already has cannot be picked.
  const range = lineHas(call, "cherry-pick") ? ["--branches", "--remotes", "--not", "HEAD"] : ["HEAD"];
  return (await revisions(call, ...range)).map((commit) => ({
    ...commit,
    keywords: commit.description,
    priority: PRIORITY.commit,
  }));
};

export const stashes: ListItems = async (call) =>
  (await revisions(call, "--walk-reflogs", "--ignore-missing", "refs/stash")).map(({ description }, at) => ({
    name: `stash@{${at}}`,
    description,
    keywords: description,
  }));

const remoteUrls = (call: Call): Promise<[string, string][]> => settings(call, /^remote\.(.+)\.url$/);

export const remotes: ListItems = async (call) =>
  (await remoteUrls(call)).map(([name, url]) => ({
    name,
    // A URL may hold a token.
    description: url.replace(/\/\/[^/]*@/, "//"),
    priority: name === "origin" ? PRIORITY.likeliest : PRIORITY.branch,
  }));

export const aliases: ListItems = async ({ run }) =>
  Array.from(aliasesIn(await run("git", ...ALIAS_COMMAND)), ([name, command]) => ({
    name,
    description: `Alias for '${command}'`,
  }));
