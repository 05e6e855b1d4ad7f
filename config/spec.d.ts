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
    /** A built-in generator, such as `git_branches`. docs/specs.md lists them. */
    builtin?: string;
    /** Ghost Complete's name for `builtin`. */
    type?: string;
  }
}
