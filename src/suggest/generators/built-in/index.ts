// Sources that a spec names with `{ "builtin": NAME }`.
import type { Machine } from "../../../machine/machine.ts";
import type { ShellState } from "../../../shells/state.ts";
import * as git from "./git.ts";
import * as kubectl from "./kubectl.ts";
import * as project from "./project.ts";
import type { NativeSource } from "./source.ts";
import { sshHosts } from "./ssh.ts";
import * as system from "./system.ts";

export type NativeContext = Fig.GeneratorContext & { state?: ShellState; machine?: Machine };

function generator(source: NativeSource, getQueryTerm?: Fig.Generator["getQueryTerm"]): Fig.Generator {
  return {
    getQueryTerm,
    async custom(tokens, execute, { state, machine }: NativeContext) {
      const run = async ([command = "", ...args]: string[], cwd?: string): Promise<string> =>
        (await execute({ command, args, cwd })).stdout;
      return (await source({
        tokens,
        state: state as ShellState,
        machine: machine as Machine,
        run,
      })) as Fig.Suggestion[];
    },
  };
}

/** The last name in `main..topic`, `HEAD:main` or `^main`. */
const lastRevision = (term: string): string => term.replace(/^.*[^./]\.{2,3}|^.*:|^[+^]/, "");

const revisions = (source: NativeSource): Fig.Generator => ({
  ...generator(source, lastRevision),
  trigger: ":",
});

const lastName = (term: string): string => term.replace(/^.*[:/]/s, "");
const parentOf = (term: string): string => term.slice(0, term.length - lastName(term).length);

export const NATIVE_SOURCES: ReadonlyMap<string, Fig.Generator> = new Map(
  Object.entries({
    git_branches: revisions(git.branches),
    git_remote_branches: revisions(git.remoteBranches),
    git_trackable_branches: generator(git.trackableBranches),
    git_tags: revisions(git.tags),
    git_commits: revisions(git.commits),
    git_tree_paths: {
      ...generator(git.treePaths, lastName),
      trigger: (term: string, old: string) => parentOf(term) !== parentOf(old),
    },
    git_remotes: generator(git.remotes),
    git_worktrees: generator(git.worktrees),
    git_files: generator(git.files),
    git_changed_files: generator(git.changedFiles),
    makefile_targets: generator(project.makeTargets),
    npm_scripts: generator(project.npmScripts),
    cargo_workspace_members: generator(project.cargoMembers),
    pip_packages: generator(project.pipPackages),
    kubectl_namespaces: generator(kubectl.namespaces),
    kubectl_pods: generator(kubectl.pods),
    kubectl_resources: generator(kubectl.resources),
    kubectl_containers: generator(kubectl.containers),
    ssh_hosts: generator(sshHosts, "@"),
    users: generator(system.users),
    groups: generator(system.groups),
    owners: { ...generator(system.owners, ":"), trigger: ":" },
    processes: generator(system.processes),
    process_names: generator(system.processNames),
    signals: generator(system.signals),
    variables: generator(system.variables),
  }),
);
