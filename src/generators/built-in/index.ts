// The generators that a spec names with `{ "builtin": NAME }`.
import type { BuiltInGenerator } from "../../specs/generator-names.ts";
import * as cargo from "./cargo.ts";
import * as compose from "./compose.ts";
import * as docker from "./docker.ts";
import * as gh from "./gh.ts";
import * as git from "./git.ts";
import * as kubectl from "./kubectl.ts";
import { makeTargets } from "./make.ts";
import { manPages } from "./man-pages.ts";
import * as npm from "./npm.ts";
import * as python from "./python.ts";
import { type Call, type ListItems, unnamed } from "./source.ts";
import { sshHosts, sshKeys } from "./ssh.ts";
import * as system from "./system.ts";

/** What a built-in generator is given beside Fig's context. */
export type BuiltInContext = Pick<Call, "position" | "state" | "machine">;

function generator(list: ListItems, fields: Fig.Generator = {}): Fig.Generator {
  return {
    ...fields,
    async custom(_tokens, execute, context) {
      const { position, state, machine, searchTerm } = context as Fig.GeneratorContext & BuiltInContext;
      const run: Call["run"] = async (command = "", ...args) => (await execute({ command, args })).stdout;
      return (await unnamed(list)({ term: searchTerm, position, state, machine, run })) as Fig.Suggestion[];
    },
  };
}

/** The last name in `main..topic`, `HEAD:main` or `^main`. */
const lastRevision = (term: string): string => term.replace(/^.*[^./]\.{2,3}|^.*:|^[+^]/, "");
const REVISION = { getQueryTerm: lastRevision, trigger: ":" };
/** What comes before the mark says what to list after it. */
const after = (mark: string): Fig.Generator => ({ getQueryTerm: mark, trigger: mark });

const lastName = (term: string): string => term.replace(/^.*[:/]/s, "");
const parentOf = (term: string): string => term.slice(0, term.length - lastName(term).length);

/** `commands` is the source of first words, and no generator. */
const GENERATORS: Record<Exclude<BuiltInGenerator, "commands">, Fig.Generator> = {
  git_branches: generator(git.branches, REVISION),
  git_remote_branches: generator(git.remoteBranches, REVISION),
  git_trackable_branches: generator(git.trackableBranches),
  git_tags: generator(git.tags, REVISION),
  git_commits: generator(git.commits, REVISION),
  git_stashes: generator(git.stashes),
  git_tree_paths: generator(git.treePaths, {
    getQueryTerm: lastName,
    trigger: (term, old) => parentOf(term) !== parentOf(old),
  }),
  git_remotes: generator(git.remotes),
  git_worktrees: generator(git.worktrees),
  git_files: generator(git.files),
  git_changed_files: generator(git.changedFiles),
  gh_issues: generator(gh.issues),
  gh_runs: generator(gh.runs),
  gh_workflows: generator(gh.workflows),
  makefile_targets: generator(makeTargets),
  npm_scripts: generator(npm.scripts),
  npm_dependencies: generator(npm.dependencies),
  npm_workspaces: generator(npm.workspaces),
  cargo_workspace_members: generator(cargo.members),
  cargo_dependencies: generator(cargo.dependencies),
  pip_packages: generator(python.installedPackages),
  pyproject_dependencies: generator(python.dependencies),
  pyproject_groups: generator(python.groups),
  pyproject_extras: generator(python.extras),
  docker_images: generator(docker.images),
  docker_containers: generator(docker.containers),
  compose_services: generator(compose.services),
  compose_profiles: generator(compose.profiles),
  kubectl_namespaces: generator(kubectl.namespaces),
  kubectl_pods: generator(kubectl.pods, after("/")),
  kubectl_types: generator(kubectl.types, after("/")),
  kubectl_resources: generator(kubectl.resources, after("/")),
  kubectl_workloads: generator(kubectl.workloads, after("/")),
  kubectl_containers: generator(kubectl.containers),
  apt_packages: generator(system.aptPackages, { trigger: (term, old) => term[0] !== old[0] }),
  apt_installed: generator(system.aptInstalled),
  systemd_units: generator(system.systemdUnits),
  ssh_hosts: generator(sshHosts, { getQueryTerm: "@" }),
  ssh_keys: generator(sshKeys),
  users: generator(system.users),
  groups: generator(system.groups),
  owners: generator(system.owners, after(":")),
  processes: generator(system.processes),
  process_names: generator(system.processNames),
  signals: generator(system.signals),
  man_pages: generator(manPages),
  variables: generator(system.variables),
};

export const builtInGenerator = (name = ""): Fig.Generator | undefined =>
  Object.hasOwn(GENERATORS, name) ? GENERATORS[name as keyof typeof GENERATORS] : undefined;
