// What ghostline adds to Fig's types. `ghostline spec new` joins the two into one file beside the spec.
declare namespace Fig {
  interface Subcommand {
    /** At the top of a spec: add to the built-in spec of this name, and do not replace it. */
    extend?: boolean;
  }

  interface BaseSuggestion {
    /** In a spec that extends: delete this item from the built-in spec. */
    remove?: boolean;
  }

  interface Arg {
    /** In a spec that extends: delete this argument from the built-in spec. */
    remove?: boolean;
  }

  interface Generator {
    /** A source that is built into ghostline. */
    type?:
      | "git_branches"
      | "git_remotes"
      | "git_tags"
      | "git_files"
      | "makefile_targets"
      | "npm_scripts"
      | "cargo_workspace_members"
      | "ssh_hosts"
      | "users"
      | "groups"
      | "processes";
  }
}
