export type ShellName = "zsh" | "bash" | "fish";

/** What the live shell knew at its last prompt. */
export interface ShellState {
  shell: ShellName;
  /** The shell's executable, for asking its completion system. */
  executable: string;
  cwd: string;
  /** The exit status of the line that ran last. */
  status?: number;
  /** Exported variables. */
  env: Record<string, string>;
  /** Name and expansion of each alias or fish abbreviation. */
  aliases: [string, string][];
  functions: string[];
  builtins: string[];
  /** Names of all variables, exported or not. */
  variables: string[];
  /** Absent: the shell's default. Empty: the shell keeps no history file. */
  historyFile?: string;
  /** zsh's `fpath`, or fish's `fish_complete_path`. */
  completionPath: string[];
  /** `CDPATH`, which is seldom exported. */
  cdPath?: string;
}
