// How a second shell is asked for completions. The scripts are in shell/bridge, and the engine's side in src/second-shell.

/** One way in which the shell would finish the word. */
export interface Completion {
  /** The whole word, unquoted. */
  word: string;
  description: string;
  /** `unsaid`: the shell does not tell files from other words. */
  kind: "word" | "file" | "folder" | "unsaid";
  /** `removable`: the word goes on, and the shell takes its last character back if a space is typed next. */
  ending: "space" | "open" | "removable";
}

/** One match as a script reports it. */
export interface RawMatch {
  flags: string;
  text: string;
  description: string;
}

export interface BridgeStart {
  /** The path of `Bridge.script`. */
  script: string;
  executable: string;
  /** The second shell's environment. */
  env: Record<string, string>;
  /** The file in which the live shell saved its own completions, or "". */
  definitions: string;
  /** The folders where the live shell looks for completion scripts. */
  searchPath: string[];
  /** Where the script may keep a cache for this shell and search path. */
  cacheFile: string;
  /** The first of these paths that exists. */
  firstExisting(paths: string[]): Promise<string | undefined>;
}

export interface Bridge {
  /** In shell/bridge: the script that answers, and the part of the hooks that hands it the live shell's own. */
  script: string;
  shareScript: string;
  /** The arguments that make the shell run `script`. */
  arguments(start: BridgeStart): Promise<string[]>;
  /**
   * The arguments that make the shell read the person's rc files, and then print `marker`, the three fields of
   * `shareScript` and its search path, each ended by NUL. `folder` takes the file of definitions.
   */
  shareArguments(shareScript: string, folder: string, marker: string): string[];
  /** Splits the settings that `shareScript` printed into commands, without those that a second shell must not run. */
  settings(text: string): string[];
  readMatch(match: RawMatch): Completion;
  /** An alias is completed by the definition for its own name, and not for the command that it stands for. */
  completesAliasByName: boolean;
}
