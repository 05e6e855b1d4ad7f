/** The generators that a spec may name with `{ "builtin": NAME }`. src/suggest/generators/built-in has their code. */
export const BUILT_IN_GENERATORS = [
  "git_branches",
  "git_remote_branches",
  "git_trackable_branches",
  "git_tags",
  "git_commits",
  "git_tree_paths",
  "git_remotes",
  "git_worktrees",
  "git_files",
  "git_changed_files",
  "makefile_targets",
  "npm_scripts",
  "cargo_workspace_members",
  "pip_packages",
  "kubectl_namespaces",
  "kubectl_pods",
  "kubectl_resources",
  "kubectl_containers",
  "ssh_hosts",
  "users",
  "groups",
  "owners",
  "processes",
  "process_names",
  "signals",
  "variables",
  "commands",
] as const;

export type BuiltInGenerator = (typeof BUILT_IN_GENERATORS)[number];

export const isBuiltInGenerator = (name: string): name is BuiltInGenerator =>
  (BUILT_IN_GENERATORS as readonly string[]).includes(name);
