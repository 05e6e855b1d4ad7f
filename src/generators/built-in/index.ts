// The generators that a spec names with `{ "builtin": NAME }`.
import type { BuiltInGenerator } from "../../specs/generator-names.ts";
import * as archives from "./archives.ts";
import * as cargo from "./cargo.ts";
import * as cmake from "./cmake.ts";
import { presets } from "./cmake-presets.ts";
import { cobra } from "./cobra.ts";
import * as compose from "./compose.ts";
import * as docker from "./docker.ts";
import * as gh from "./gh.ts";
import * as git from "./git.ts";
import * as gitFiles from "./git-files.ts";
import { testFunctions } from "./go.ts";
import * as jq from "./jq.ts";
import { titles } from "./js-tests.ts";
import * as just from "./just.ts";
import * as kubectl from "./kubectl.ts";
import { makeTargets } from "./make.ts";
import { manPages } from "./man-pages.ts";
import * as npm from "./npm.ts";
import * as processes from "./processes.ts";
import * as pytest from "./pytest.ts";
import * as python from "./python.ts";
import { type Call, type ListItems, withoutRepeats } from "./source.ts";
import { sshHosts, sshKeys } from "./ssh.ts";
import * as system from "./system.ts";
import { taskfileTasks } from "./taskfile.ts";

/** What a built-in generator is given beside Fig's context. */
export type BuiltInContext = Omit<Call, "term" | "run">;

function generator(list: ListItems, fields: Fig.Generator = {}): Fig.Generator {
  return {
    ...fields,
    async custom(_tokens, execute, context) {
      const given = context as Fig.GeneratorContext & BuiltInContext;
      const run: Call["run"] = async (command = "", ...args) => (await execute({ command, args })).stdout;
      return (await withoutRepeats(list)({ ...given, term: given.searchTerm, run })) as Fig.Suggestion[];
    },
  };
}

/** The last name in `main..topic`, `HEAD:main` or `^main`. */
const lastRevision = (term: string): string => term.replace(/^.*[^./]\.{2,3}|^.*:|^[+^]/, "");
const REVISION = { getQueryTerm: lastRevision, trigger: ":" };
/** What comes before the mark says what to list after it. */
const after = (mark: string): Fig.Generator => ({ getQueryTerm: mark, trigger: mark });

/** The same, where a function finds the term's last part. */
function inParts(last: (term: string) => string): Fig.Generator {
  const head = (term: string): string => term.slice(0, term.length - last(term).length);
  return { getQueryTerm: last, trigger: (term, old) => head(term) !== head(old) };
}
const afterAny = (marks: RegExp): Fig.Generator => inParts((term) => term.split(marks).at(-1) as string);
/** pytest's `-k` and `-m` take an expression, such as `slow and not db`. */
const EXPRESSION = afterAny(/[\s(]/);

/** `commands` is the source of first words, and no generator. */
const GENERATORS: Record<Exclude<BuiltInGenerator, "commands">, Fig.Generator> = {
  git_branches: generator(git.branches, REVISION),
  git_remote_branches: generator(git.remoteBranches, REVISION),
  git_trackable_branches: generator(git.trackableBranches),
  git_tags: generator(git.tags, REVISION),
  git_commits: generator(git.commits, REVISION),
  git_stashes: generator(git.stashes),
  git_tree_paths: generator(gitFiles.treePaths, afterAny(/[:/]/)),
  git_tree_folders: generator(gitFiles.treeFolders, after("/")),
  git_submodules: generator(gitFiles.submodules),
  git_aliases: generator(git.aliases),
  git_remotes: generator(git.remotes),
  git_worktrees: generator(gitFiles.worktrees),
  git_files: generator(gitFiles.files),
  git_changed_files: generator(gitFiles.changedFiles),
  gh_issues: generator(gh.issues),
  gh_runs: generator(gh.runs),
  gh_workflows: generator(gh.workflows),
  makefile_targets: generator(makeTargets),
  just_recipes: generator(just.recipes, afterAny(/::|\//)),
  just_variables: generator(just.variables),
  taskfile_tasks: generator(taskfileTasks),
  cmake_presets: generator(presets),
  cmake_targets: generator(cmake.targets),
  cmake_variables: generator(cmake.variables, after("=")),
  ctest_tests: generator(cmake.tests, after("|")),
  go_tests: generator(testFunctions(/^(Test|Example|Fuzz)/), afterAny(/[|^(]/)),
  go_benchmarks: generator(testFunctions(/^Benchmark/), afterAny(/[|^(]/)),
  go_fuzz_tests: generator(testFunctions(/^Fuzz/)),
  js_tests: generator(titles),
  npm_scripts: generator(npm.scripts),
  npm_dependencies: generator(npm.dependencies),
  npm_workspaces: generator(npm.workspaces),
  cargo_workspace_members: generator(cargo.members),
  cargo_dependencies: generator(cargo.dependencies),
  cargo_features: generator(cargo.features, afterAny(/[, ]/)),
  cargo_profiles: generator(cargo.profiles),
  cargo_tests: generator(cargo.tests),
  cargo_bin_targets: generator(cargo.targets("bin")),
  cargo_example_targets: generator(cargo.targets("example")),
  cargo_test_targets: generator(cargo.targets("test")),
  cargo_bench_targets: generator(cargo.targets("bench")),
  pytest_ids: generator(pytest.ids, after("::")),
  pytest_keywords: generator(pytest.keywords, EXPRESSION),
  pytest_markers: generator(pytest.markers, EXPRESSION),
  python_modules: generator(python.modules, after(".")),
  pip_packages: generator(python.installedPackages),
  pyproject_dependencies: generator(python.dependencies),
  pyproject_groups: generator(python.groups),
  pyproject_extras: generator(python.extras),
  docker_images: generator(docker.images),
  docker_containers: generator(docker.containers),
  docker_networks: generator(docker.networks),
  docker_volumes: generator(docker.volumes),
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
  processes: generator(processes.processes),
  jobs: generator(processes.jobs),
  process_names: generator(processes.processNames),
  signals: generator(system.signals),
  json_keys: generator(jq.keys, {
    getQueryTerm: jq.lastKey,
    trigger: (term, old) => term.replace(/\w*$/, "") !== old.replace(/\w*$/, ""),
  }),
  tar_members: generator(archives.tarMembers, after("/")),
  zip_members: generator(archives.zipMembers, after("/")),
  cobra,
  man_pages: generator(manPages),
  variables: generator(system.variables),
};

export const builtInGenerator = (name = ""): Fig.Generator | undefined =>
  Object.hasOwn(GENERATORS, name) ? GENERATORS[name as keyof typeof GENERATORS] : undefined;
