// What ghostline adds to Fig's types. `ghostline spec new` joins the two into one file beside the spec.
declare namespace Fig {
  interface Subcommand {
    /** At the top of a spec: add to the next spec of this name, your own or built in, and do not replace it. */
    extend?: boolean;
    /** At the top of a spec: the servers that its generators may reach, or `true` for any. */
    network?: boolean | string[];
  }

  interface BaseSuggestion {
    /** In a spec that extends: delete this item from the built-in spec. */
    remove?: boolean;
  }

  interface Arg {
    /** In a spec that extends: delete this argument from the built-in spec. */
    remove?: boolean;
    /** The word is a list of values with this between them, such as a comma. */
    delimiter?: string;
    /** Offer folders, and only the files that end in one of these, such as `yaml`. */
    extensions?: string[];
  }

  interface Generator {
    /** A built-in generator, such as `git_branches`. docs/specs.md lists them. */
    builtin?: string;
    /** Ghost Complete's name for `builtin`. */
    type?: string;
    /** As `script`, with placeholders such as `{current_token}` and `{--env}`. */
    script_template?: string[];
  }
}
