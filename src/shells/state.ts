import type { ShellName } from "./name.ts";

/** What the live shell hands to the second one, which answers for its completions. */
export interface OwnCompletions {
  /** Holds the completions that were defined in the shell, as a script. */
  file: string;
  /** Grows when the file is written. 0: the shell's Tab has no definitions, and completes only files. */
  version: number;
  /** Its unexported variables and the like, in its own syntax. */
  settings: string;
}

/** What the live shell knew at its last prompt. */
export interface ShellState {
  shell: ShellName;
  /** The shell's executable, for asking its completion system. */
  executable: string;
  cwd: string;
  /** The exit status of the line that ran last. */
  status?: number;
  /** The end of what it printed, as plain text. The popup adds this, as the hooks cannot know it. */
  output?: string;
  /** Exported variables. */
  env: Record<string, string>;
  /** Name and expansion of each alias or fish abbreviation. */
  aliases: [string, string][];
  functions: string[];
  builtins: string[];
  /** Names of all variables, exported or not. */
  variables: string[];
  /** The number and the process group of each job. */
  jobs?: [string, string][];
  /** Absent: the shell's default. Empty: the shell keeps no history file. */
  historyFile?: string;
  /** zsh's `fpath`, or fish's `fish_complete_path`. */
  completionPath: string[];
  /** Absent where there is no live shell. */
  ownCompletions?: OwnCompletions;
  /** In a shell that can list them: the commands for which its Tab knows more than files. "" stands for all. */
  completedCommands?: string[];
  /** `CDPATH`, which is seldom exported. */
  cdPath?: string;
  /** The endings of files that its Tab passes over: bash's `FIGNORE`. */
  ignoredSuffixes?: string[];
  /** A folder's name, typed as a command, changes to that folder. */
  autocd?: boolean;
  /** Name and folder of each `~name` that the shell knows, such as those of zsh's `hash -d`. */
  namedDirectories?: [string, string][];
  /** Name and value of each unexported variable that holds an absolute path. `expandRange` puts them in. */
  pathVariables?: [string, string][];
  /** The shell draws a grey suggestion of its own after the cursor, as fish and zsh-autosuggestions do. */
  drawsGreyText?: boolean;
  /** It could, but the person has turned that off. */
  declinesGreyText?: boolean;
  /** The popup's usual keys that have another job in the shell. Absent: as at the last prompt. */
  reboundKeys?: string[];
  /** The history of earlier windows, where Terminal.app has given this window a `historyFile` of its own. */
  sharedHistoryFile?: string;
  /** All that the shell's history held when the hooks last copied it. It stands in for the files. */
  historyCopy?: { name: string; text: string };
  /** The lines that the shell keeps and may not have saved. Absent: it keeps every line with no space in front. */
  unsavedHistory?: string[];
}

/** What a shell is taken to know when there is no live one to ask. */
export type Assumptions = (env: ShellState["env"]) => Partial<ShellState>;
